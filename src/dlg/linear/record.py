"""A measured time series."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.tabulated_spectra import TabulatedSpectrum
from dlg.linear.units import METRES

_JITTER = 0.1  # of a step: times printed with few digits are still even
_MOST_GAPS = 0.02  # of the steps: more make a record with a varying step
_SHORTEST_SEGMENT = 16


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Record:
    """A time series of the wave elevation, or of a response.

    Parameters
    ----------
    time : array_like
        Rising times, in seconds.
    values : array_like
        One value for each time, in `unit`.
    name : str, default "elevation"
        The name of the response, for labels.
    unit : str, default "m"
        The unit of the response, for labels.
    """

    time: Real
    values: Real
    name: str
    unit: str

    def __init__(
        self, time: ArrayLike, values: ArrayLike, *, name: str = "elevation", unit: str = "m"
    ) -> None:
        t, x = _checks.vector("time", time, least=2), _checks.vector("values", values)
        if x.size != t.size:
            raise InputError(f"values has {x.size} entries; give one for each of {t.size} times")
        rising = t[1:] > t[:-1]
        if not rising.all():
            at = int(np.argmin(rising)) + 1
            raise InputError(
                f"time must rise, but {t[at]:g} follows {t[at - 1]:g} at index {at}; sort it, and "
                "remove repeats"
            )
        t, x = _checks.frozen(t.copy()), _checks.frozen(x.copy())
        vars(self).update(time=t, values=x, name=str(name), unit=str(unit))

    def __len__(self) -> int:
        return self.time.size

    @property
    def duration(self) -> float:
        """The time from the first sample to the last, in seconds."""
        return float(self.time[-1] - self.time[0])

    @cached_property
    def dt(self) -> float:
        """The time step in seconds. A record with gaps or uneven steps has none."""
        steps = np.diff(self.time)
        step = self.duration / steps.size
        at = int(np.argmax(np.abs(steps - step)))
        if abs(steps[at] - step) > _JITTER * step:
            raise InputError(
                f"the record's time steps are uneven: {steps[at]:g} s after t = "
                f"{self.time[at]:g} s, against {step:g} s on average; resample it, or take a part"
            )
        return step

    def between(self, start: float | None = None, end: float | None = None) -> "Record":
        """Take a part of the record, such as what follows a solver's starting transient.

        Parameters
        ----------
        start, end : float, optional
            The first and last times to keep, in the record's own seconds. By default the record's
            own ends are kept.

        Returns
        -------
        Record
            That part, with its times unchanged.
        """
        first = -math.inf if start is None else _checks.finite("start", start)
        last = math.inf if end is None else _checks.finite("end", end)
        kept = (self.time >= first) & (self.time <= last)
        if np.count_nonzero(kept) < 2:
            raise InputError(
                f"start and end leave nothing of {self.name}, which runs from {self.time[0]:g} to "
                f"{self.time[-1]:g} s; give times between those, the earlier as start"
            )
        return Record(self.time[kept], self.values[kept], name=self.name, unit=self.unit)

    def joined(self) -> "Record":
        """Close up the record's gaps, for statistics that need even steps.

        Each part is cut at upcrossings of the mean, so that no wave is made of two.

        Returns
        -------
        Record
            The record itself if it has no gaps. Otherwise it is a record whose times no longer
            match the clock.
        """
        steps = np.diff(self.time)
        step = float(np.median(steps))
        gaps = np.abs(steps - step) > _JITTER * step
        if not gaps.any() or gaps.mean() > _MOST_GAPS or steps[gaps].min() < 1.5 * step:
            return self
        parts, mean = np.split(self.values, np.flatnonzero(gaps) + 1), self.values.mean()
        for at, part in enumerate(parts):
            rises = np.flatnonzero((part[:-1] < mean) & (part[1:] >= mean)) + 1
            first, last = (rises[0], rises[-1]) if rises.size else (0, 0)
            parts[at] = part[first if at else 0 : last if at < len(parts) - 1 else None]
        values = np.concatenate(parts)
        if values.size < 2:
            return self
        warn(
            f"the record of {self.name} has gaps ({gaps.sum():,}); its parts are joined at "
            f"upcrossings, which leaves {values.size * step:.6g} s of its {self.duration:.6g} s"
        )
        time = self.time[0] + steps[~gaps].mean() * np.arange(values.size)
        return Record(time, values, name=self.name, unit=self.unit)

    def spectrum(self, *, segment: float | None = None) -> TabulatedSpectrum:
        """Estimate the spectrum by Welch's method, scaled to the variance about the record's trend.

        Values in cm, mm, ft or in are converted to metres, and a record with gaps is first
        `joined`.

        Parameters
        ----------
        segment : float, optional
            The length of the half-overlapping Hann windows, in seconds. Longer ones give a finer
            and noisier estimate. The default is 32 mean periods, but at most a quarter of the
            record.

        Returns
        -------
        TabulatedSpectrum
            The one-sided spectrum over frequency in rad/s.
        """
        from scipy.signal import detrend, welch

        if (whole := self.joined()) is not self:
            return whole.spectrum(segment=segment)
        x, dt = detrend(self.values), self.dt
        if not x.std() > 1e-12 * np.abs(self.values).max():
            raise InputError("the record is a straight line, which has no spectrum")
        if segment is None:
            upcrossings = max(1, int(np.count_nonzero((x[:-1] < 0) & (x[1:] >= 0))))
            segment = self.duration * min(32 / upcrossings, 0.25)
        size = round(min(_checks.positive("segment", segment) / dt, x.size + 1))
        if not _SHORTEST_SEGMENT <= size <= x.size:
            raise InputError(
                f"a segment of {segment:g} s must hold at least {_SHORTEST_SEGMENT} samples and "
                f"fit in the record's {self.duration:g} s; change segment, or give a longer record"
            )
        hertz, density = welch(x, fs=1 / dt, nperseg=size)
        omega = 2 * math.pi * hertz
        density[0] = 0  # the mean level is no wave
        density *= x.var() * METRES.get(self.unit, 1.0) ** 2 / np.trapezoid(density, omega)
        return TabulatedSpectrum(omega, density, name=self.name)

    def __repr__(self) -> str:
        return f"Record({self.name!r}, {len(self)} samples over {self.duration:.6g} s)"
