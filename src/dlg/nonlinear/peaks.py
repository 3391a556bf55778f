"""The protocol of a system, and the largest response of a run as a score."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg._types import Real
from dlg.errors import InputError
from dlg.nonlinear.resolution import missed_share
from dlg.waves.ensemble import Ensemble

PEAK, EARLIER, TIME, FIRST_POWER, LAST_POWER, MISSED = range(6)
CLIP = slice(6, None)
_CLIP_SIDE = 200  # samples kept on each side of a peak


class System(Protocol):
    """The form of a nonlinear model: any function from a batch of waves to their responses.

    A system may also have ``time_step(sea)`` and ``warm_up``, both in seconds, which become the
    defaults. Its ``batch`` is the most waves to give it at once, and its ``unit`` is for labels.

    Examples
    --------
    >>> def drag(waves, t):
    ...     eta = waves.elevation(t)
    ...     return eta * abs(eta)
    >>> drag(dlg.newwave(dlg.jonswap(hs=6, tp=11), level=5), [0.0]).round(3).tolist()
    [[25.0]]
    """

    def __call__(self, waves: Ensemble, t: Real, /) -> ArrayLike:
        """Run the model in each wave.

        Parameters
        ----------
        waves : Ensemble
            The waves.
        t : ndarray
            Evenly spaced times, in seconds. The run starts at the first.

        Returns
        -------
        array_like
            The response, shaped (len(waves), len(t)). NaN marks a run that has failed, as by
            capsizing.
        """


def respond(system: System, waves: Ensemble, t: Real) -> Real:
    """Run a system, and check the form of its answer."""
    return checked_response(system(waves, t), len(waves), t)


def checked_response(given: object, waves: int, t: Real) -> Real:
    answer = np.asanyarray(given)
    if answer.shape != (waves, t.size) or answer.dtype.kind not in "biuf":
        raise InputError(
            f"the system returned {answer.dtype} values shaped {answer.shape}; for "
            f"{waves} waves and {t.size} times it must return real numbers shaped "
            f"({waves}, {t.size})"
        )
    return np.asarray(np.ma.filled(answer.astype(float, copy=False), np.nan))


@dataclass(frozen=True)
class Run:
    """A warm-up, and then a window that is centred on t = 0."""

    system: System
    dt: float
    warm_up: float
    window: float

    @cached_property
    def first(self) -> int:
        """The index in `t` at which the window opens."""
        return math.ceil(self.warm_up / self.dt - 1e-9)

    @cached_property
    def steps(self) -> int:
        """In the window."""
        return max(1, round(self.window / self.dt))

    @property
    def t(self) -> Real:
        t = self.dt * (np.arange(-self.first, self.steps + 1, dtype=float) - self.steps // 2)
        t.flags.writeable = False
        return t

    @property
    def duration(self) -> float:
        return (self.first + self.steps) * self.dt


@dataclass(frozen=True)
class WindowPeak(Run):
    """The score of a run: a row of these columns.

    PEAK is the largest response in the window, or NaN if the run failed, and TIME is when.
    EARLIER is the largest in the second half of the warm-up, or infinite if the run failed in the
    warm-up. FIRST_POWER and LAST_POWER are mean squares of the window's first and last quarters.
    MISSED is the share of such a peak that the time step misses, if no parabola makes up for it.
    CLIP is the series around the peak, at the times `clip_t`.
    """

    reach: float
    """Seconds on each side of the peak to keep."""

    @property
    def _clip(self) -> NDArray[np.intp]:
        stride = max(1, math.ceil(self.reach / self.dt / _CLIP_SIDE))
        side = int(self.reach / self.dt / stride)
        return stride * np.arange(-side, side + 1)

    @property
    def clip_t(self) -> Real:
        return np.asarray(self.dt * self._clip, float)

    def __call__(self, waves: Ensemble) -> Real:
        return self.rows(respond(self.system, waves, self.t))

    def rows(self, series: Real) -> Real:
        t, first = self.t, self.first
        row = np.full((len(series), CLIP.start + self._clip.size), np.nan)
        at = first + series[:, first:].argmax(axis=1)
        with np.errstate(invalid="ignore", over="ignore"):
            mean = series.mean(axis=1)
            row[:, PEAK], smooth = self._crest(series, at)
            row[:, MISSED] = np.where(smooth, 0, missed_share(series, at, mean))
            row[:, EARLIER] = -np.inf
            if first > 1:
                lead = first // 2 + series[:, first // 2 : first].argmax(axis=1)
                row[:, EARLIER] = self._crest(series, lead)[0]
            quarter = min(max(1, self.steps // 4), 8192)
            for column, part in (
                (FIRST_POWER, series[:, first : first + quarter]),
                (LAST_POWER, series[:, -quarter:]),
            ):
                row[:, column] = np.einsum("ij,ij->i", part, part) / quarter
            suspects = np.flatnonzero(~np.isfinite(mean))
        for i in suspects:
            at[i] = np.argmin(np.isfinite(series[i]))
            # A run with no series at all counts against the window, so that it is never excused.
            row[i, [PEAK, EARLIER]] = np.nan, np.inf if 0 < at[i] < first else -np.inf
        row[:, TIME] = t[at]
        row[:, CLIP] = _around(series, at, self._clip)
        return row

    def _crest(self, series: Real, at: NDArray[np.intp]) -> tuple[Real, NDArray[np.bool_]]:
        """A smooth peak's top by a parabola, else its sample, as at a jump; and which it is."""
        near = _around(series, at, np.arange(-2, 3))
        before, top, after = near[:, 1:4].T
        bends = np.diff(near, 2, axis=1)
        smooth = (bends.max(axis=1) < 0.5 * bends.min(axis=1)) & (top >= np.maximum(before, after))
        if getattr(self.system, "exact_peaks", False):
            return top, smooth
        rise = np.divide((after - before) ** 2, -8 * bends[:, 1], np.zeros(len(top)), where=smooth)
        return top + rise, smooth


def _around(series: Real, at: NDArray[np.intp], offsets: NDArray[np.intp]) -> Real:
    """Samples at these offsets from each row's index, and NaN beyond the ends."""
    index = at[:, None] + offsets
    inside = np.clip(index, 0, series.shape[1] - 1)
    return np.where(index == inside, np.take_along_axis(series, inside, axis=1), np.nan)
