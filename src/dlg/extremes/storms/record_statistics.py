"""Statistics of a measured or simulated record."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.storms.fits import Fit, fit_gev, fit_gumbel, fit_pot, fit_weibull
from dlg.extremes.storms.hermite import Hermite
from dlg.extremes.storms.storm import ShortTerm
from dlg.extremes.storms.tail import RecordTail
from dlg.linear.record import Record

_CYCLES_IN_BLOCK = 20  # by default: enough for neighbouring blocks to be independent
_CYCLES_IN_GROUP = 3
_THRESHOLD_QUANTILE = 0.8


@dataclass(frozen=True, eq=False, repr=False)
class RecordStatistics:
    """The statistics of one measured or simulated record, and the laws that can be fitted to it.

    Its levels are in the record's unit, and include the record's mean.

    Parameters
    ----------
    record : Record
        A stationary and evenly sampled record. Any gaps in it are closed up, with a warning.
    """

    record: Record

    def __post_init__(self) -> None:
        if not isinstance(self.record, Record):
            raise InputError(
                f"record must be a dlg.Record(time, values), not {type(self.record).__name__}"
            )
        vars(self)["record"] = self.record.joined()
        _ = self.record.dt  # uneven steps would weigh the samples wrongly
        if self._starts.size < 3:
            raise InputError(
                f"the record of {self.record.name} crosses its mean upward {self._starts.size} "
                "times, too few for statistics; give a longer one, or remove its trend"
            )

    @cached_property
    def mean(self) -> float:
        """The mean, in the record's unit."""
        return float(self.record.values.mean())

    @cached_property
    def sigma(self) -> float:
        """The standard deviation, in the record's unit."""
        return float(self.record.values.std())

    @cached_property
    def skewness(self) -> float:
        """The skewness, which is 0 for a Gaussian record."""
        return float(stats.skew(self.record.values))

    @cached_property
    def kurtosis(self) -> float:
        """The kurtosis, which is 3 for a Gaussian record."""
        return float(stats.kurtosis(self.record.values, fisher=False))

    @property
    def tz(self) -> float:
        """The mean time between upcrossings of the mean, in seconds."""
        return self.record.duration / self._starts.size

    @cached_property
    def crests(self) -> Real:
        """The largest sample between each two upcrossings of the mean."""
        return _checks.frozen(np.maximum.reduceat(self.record.values, self._starts)[:-1])

    def upcrossings(self, level: ArrayLike) -> NDArray[np.intp]:
        """Count how many times the record rises through a level.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            The count, for each level.
        """
        x = _checks.real_array("level", level)
        feet, heads = self._rises
        return np.asarray(np.searchsorted(feet, x, "right") - np.searchsorted(heads, x, "right"))[
            ()
        ]

    def block_maxima(self, block: float) -> Real:
        """Give the largest sample in each block of the record.

        Parameters
        ----------
        block : float
            The length of one block, in seconds.

        Returns
        -------
        ndarray
            One value for each whole block.
        """
        values, size = self.record.values, self._block_size(block)
        return np.asarray(values[: values.size // size * size].reshape(-1, size).max(axis=1))

    def peaks(self, threshold: float, *, separation: float | None = None) -> Real:
        """Give the largest sample of each group of exceedances of a threshold.

        Parameters
        ----------
        threshold : float
            The threshold, in the record's unit.
        separation : float, optional
            The seconds below the threshold that end a group. The default is three cycles.

        Returns
        -------
        ndarray
            One value for each group.
        """
        gap = _CYCLES_IN_GROUP * self.tz if separation is None else separation
        steps = max(1.0, _checks.not_negative("separation", gap) / self.record.dt)
        above = np.flatnonzero(self.record.values > _checks.finite("threshold", threshold))
        starts = np.flatnonzero(np.diff(above, prepend=-np.inf) > steps)
        return np.maximum.reduceat(self.record.values[above], starts)

    def gaussian(self) -> ShortTerm:
        """Give Rice's model of a Gaussian response.

        Returns
        -------
        ShortTerm
            A model with the record's mean, variance and number of cycles.
        """
        return self._model(Hermite())

    def hermite(self) -> ShortTerm:
        """Give Winterstein's model of a non-Gaussian response.

        Returns
        -------
        ShortTerm
            A model that also has the record's skewness and kurtosis.
        """
        return self._model(Hermite(skewness=self.skewness, kurtosis=self.kurtosis))

    def weibull(self, above: float | None = None) -> Fit:
        """Fit a Weibull law to the crests, which is Method 1 of Mao and Rychlik (2010).

        Parameters
        ----------
        above : float, optional
            If it is given, only the heights of the crests above this level shape the law.

        Returns
        -------
        Fit
            The fitted law, whose `maximum` extrapolates it to any exposure.
        """
        length = self.crests.size * self.tz
        return self._own(fit_weibull(self.crests, duration=length, location=self.mean, above=above))

    def gumbel(self, block: float | None = None) -> Fit:
        """Fit Gumbel's law to the maxima of blocks.

        Parameters
        ----------
        block : float, optional
            The length of one block, in seconds. The default is 20 cycles.

        Returns
        -------
        Fit
            The fitted law, whose `maximum` extrapolates it to any exposure.
        """
        length = self._block_size(block) * self.record.dt
        return self._own(fit_gumbel(self.block_maxima(length), block=length))

    def gev(self, block: float | None = None) -> Fit:
        """Fit the generalized extreme value (GEV) law to the maxima of blocks.

        Parameters
        ----------
        block : float, optional
            The length of one block, in seconds. The default is 20 cycles.

        Returns
        -------
        Fit
            The fitted law, whose `maximum` extrapolates it to any exposure.
        """
        length = self._block_size(block) * self.record.dt
        return self._own(fit_gev(self.block_maxima(length), block=length))

    def pot(self, threshold: float | None = None, *, separation: float | None = None) -> Fit:
        """Fit the generalized Pareto law to the peaks over a threshold.

        Parameters
        ----------
        threshold : float, optional
            The threshold, in the record's unit. By default a fifth of the crests pass it.
        separation : float, optional
            The seconds below the threshold that end a group. The default is three cycles.

        Returns
        -------
        Fit
            The fitted law, whose `maximum` extrapolates it to any exposure.
        """
        if threshold is None:
            threshold = float(np.quantile(self.crests, _THRESHOLD_QUANTILE))
        peaks = self.peaks(threshold, separation=separation)
        return self._own(fit_pot(peaks, threshold=threshold, duration=self.record.duration))

    def _own(self, fit: Fit) -> Fit:
        return replace(fit, _tail=self._tail)

    @cached_property
    def _tail(self) -> RecordTail:
        """Twice the root of the number of crests: more as the record grows, but ever higher."""
        heights = np.unique(self.crests)
        count = min(2 * math.sqrt(self.crests.size), self.crests.size / 3)
        level = float(np.quantile(self.crests, 1 - count / self.crests.size))
        level = min(level, heights[-2] if heights.size > 1 else (self.mean + level) / 2)  # clipped
        return RecordTail(self.peaks(level), level, self.mean, self.record.values, self.record.dt)

    def _model(self, hermite: Hermite) -> ShortTerm:
        return ShortTerm(
            m0=self.sigma**2,
            m2=(2 * math.pi * self.sigma / self.tz) ** 2,
            mean=self.mean,
            hermite=hermite,
            name=self.record.name,
            unit=self.record.unit,
        )

    def _block_size(self, block: float | None) -> int:
        length = _CYCLES_IN_BLOCK * self.tz if block is None else _checks.positive("block", block)
        if not self.tz <= length <= self.record.duration + self.record.dt:
            raise InputError(
                f"block must lie between one cycle ({self.tz:.3g} s) and the record's length "
                f"({self.record.duration:.6g} s), not {length:.6g} s"
            )
        return round(length / self.record.dt)

    @cached_property
    def _starts(self) -> NDArray[np.intp]:
        """The first sample of each cycle."""
        above = self.record.values > self.mean
        return np.flatnonzero(above[1:] & ~above[:-1]) + 1

    @cached_property
    def _rises(self) -> tuple[Real, Real]:
        """Where each run of rising samples starts and ends, sorted for counting."""
        x = self.record.values
        turns = np.diff((x[1:] > x[:-1]).astype(np.int8), prepend=0, append=0)
        return np.sort(x[turns > 0]), np.sort(x[turns < 0])

    def __repr__(self) -> str:
        return (
            f"RecordStatistics({self.record.name!r}, {self.crests.size} crests, "
            f"sigma={self.sigma:.4g}, tz={self.tz:.4g}, skewness={self.skewness:.3f}, "
            f"kurtosis={self.kurtosis:.3f})"
        )
