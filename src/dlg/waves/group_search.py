"""The highest wave groups in a record, found as peaks of its derived process."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.record import Record
from dlg.waves.group_design import group_size

_SAMPLES_PER_PERIOD = 60


@dataclass(frozen=True, eq=False, repr=False)
class WaveGroups:
    """The highest groups of waves in a record, as `find_groups` returns them, highest first.

    Attributes
    ----------
    record : Record
        The record that was searched.
    k : int
        The number of waves in each group.
    period : float
        The time between crests, in seconds.
    start : ndarray
        The time of each group's first crest, in seconds.
    height : ndarray
        Each group's mean crest height above the record's mean, in the record's unit.
    sigmas : ndarray
        How rare each group is: the sum of its crests, in standard deviations of such sums.
    """

    record: Record
    k: int
    period: float
    start: Real
    height: Real
    sigmas: Real

    def __len__(self) -> int:
        return self.start.size

    def elevation(self, t: ArrayLike) -> Real:
        """Give the record around each group, less the record's mean.

        Parameters
        ----------
        t : array_like
            Times, in seconds after each group's first crest.

        Returns
        -------
        ndarray
            The values in the record's unit, shaped (groups, len(t)). They are NaN beyond the
            record's ends.
        """
        after = _checks.vector("t", np.atleast_1d(_checks.real_array("t", t)), least=0)
        return _about_mean(self.record, self.start[:, None] + after)

    def __repr__(self) -> str:
        groups = f"{len(self)} groups of {self.k} waves of {self.period:.4g} s"
        if not len(self):
            return f"WaveGroups({groups})"
        return (
            f"WaveGroups({groups}, the highest at t = {self.start[0]:.1f} s with crests of "
            f"{self.height[0]:.3g} {self.record.unit})"
        )


def find_groups(record: Record, k: int, *, period: float | None = None, n: int = 10) -> WaveGroups:
    """Find the highest groups of k waves in a record that share no crest.

    Parameters
    ----------
    record : Record
        The measured wave elevation.
    k : int
        The number of waves in the group.
    period : float, optional
        The time between crests, in seconds. The default is the peak period of the record's
        spectrum.
    n : int, default 10
        The most groups to return.

    Returns
    -------
    WaveGroups
        The groups, with the highest first.
    """
    from scipy.signal import find_peaks

    if not isinstance(record, Record):
        raise InputError(f"record must be a dlg.Record(time, values), not {type(record).__name__}")
    k, n = group_size(k), _checks.count("n", n)
    period = record.spectrum().tp if period is None else _checks.positive("period", period)
    if not 2 * record.dt < period <= record.duration / (k + 1):
        raise InputError(
            f"a period of {period:g} s must be over two time steps of {record.dt:g} s, and "
            f"{k + 1} of them must fit in the record's {record.duration:g} s; change period or k"
        )
    stride = max(_SAMPLES_PER_PERIOD, math.ceil(period / record.dt))
    t = np.arange(record.time[0], record.time[-1], period / stride)
    elevation = _about_mean(record, np.minimum(t, record.time[-1]))
    size = t.size - (k - 1) * stride
    derived = sum((elevation[p * stride :][:size] for p in range(k)), np.zeros(size))
    peaks = find_peaks(derived, height=0, distance=(k - 0.5) * stride)[0]
    peaks = peaks[np.argsort(-derived[peaks])[:n]]
    found = t[peaks], derived[peaks] / k, derived[peaks] / (derived.std() or 1.0)
    return WaveGroups(record, k, period, *map(_checks.frozen, found))


def _about_mean(record: Record, t: Real) -> Real:
    from scipy.interpolate import CubicSpline

    return CubicSpline(record.time, record.values - record.values.mean(), extrapolate=False)(t)
