"""From the rate at which high levels are crossed to the law of the largest value.

Every model here, whether spectral, fitted or summed over a lifetime, comes down to one falling
curve: rare, independent exceedances per second. The rest follows from Poisson's law.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from dlg import _checks
from dlg._types import Real
from dlg.errors import warn
from dlg.linear.units import YEAR as YEAR
from dlg.linear.units import seconds

_FEWEST_CYCLES = 5
_COUNTS = (25.0, 1e-11)  # expected upcrossings of the lowest and highest maxima that matter
_CLASSES = 160  # between those two: the density is so smooth that they leave about 1e-7


class Crossings(ABC):
    """A model of how often a response exceeds each level.

    `ShortTerm`, `LongTerm`, `Fit` and the combined loads are all such models, and share these
    methods.
    """

    @abstractmethod
    def _log_rate(self, level: Real) -> Real:
        """The logarithm of the rate, at a vector of checked levels."""

    @property
    @abstractmethod
    def _floor(self) -> float:
        """The level above which the rate falls."""

    @property
    @abstractmethod
    def _spread(self) -> float:
        """A typical distance between levels."""

    def _level(self, log_rate: float) -> float:
        """The level with that rate, or the floor if no level is crossed so often."""

        @cache  # the search asks again for the ends of its bracket
        def excess(steps: float) -> float:
            at = np.array([self._floor + steps * self._spread])
            return max(float(self._log_rate(at)[0]) - log_rate, -1e4)

        low, high = 0.0, 4.0
        if excess(low) <= 0:
            return self._floor
        while excess(high) > 0:
            low, high = high, 2 * high
        return self._floor + self._spread * optimize.brentq(excess, low, high, xtol=1e-11)

    def _moments(self, exposure: float) -> tuple[float, float]:
        """Mean and standard deviation of the largest value."""
        low, high = (self._level(math.log(count / exposure)) for count in _COUNTS)
        edges, step = np.linspace(low, high, _CLASSES + 1, retstep=True)
        weights = np.diff(np.exp(-exposure * self.rate(edges)), prepend=0)
        levels = np.maximum(edges - step / 2, low)
        mean = float(np.average(levels, weights=weights))
        variance = np.average((levels - mean) ** 2, weights=weights) - step**2 / 12  # Sheppard
        return mean, math.sqrt(max(variance, 0))

    def rate(self, level: ArrayLike) -> Real:
        """Give the mean rate at which the response rises through a level.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            The upcrossings per second, for each level.
        """
        x = _checks.real_array("level", level)
        with np.errstate(over="ignore"):
            return np.exp(self._log_rate(x.ravel())).reshape(x.shape)[()]

    def maximum(self, exposure: float | str) -> "ExposureMaximum":
        """Give the law of the largest value in an exposure.

        Parameters
        ----------
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.

        Returns
        -------
        ExposureMaximum
            The law, with its median, quantiles and risks.
        """
        exposure = seconds("exposure", exposure)
        cycles = exposure * float(self.rate(self._floor))
        if cycles < _FEWEST_CYCLES:
            warn(
                f"an exposure of {exposure:g} s holds only {cycles:.2g} upcrossings of "
                f"{self._floor:.4g}, too few for extreme-value theory; exposure is in seconds"
            )
        return ExposureMaximum(self, exposure)

    def probability(self, level: ArrayLike, *, exposure: float | str) -> Real:
        """Give the probability that a level is exceeded within an exposure.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.

        Returns
        -------
        ndarray
            The probability, for each level.
        """
        return self.maximum(exposure).risk(level)

    def level(self, probability: ArrayLike, *, exposure: float | str) -> Real:
        """Give the level that is exceeded with a given probability within an exposure.

        Parameters
        ----------
        probability : array_like
            The probability of exceedance, above 0 and below 1.
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.

        Returns
        -------
        ndarray
            The level in the response's unit, for each probability.
        """
        return self.maximum(exposure)._levels(-np.log1p(-_odds("probability", probability)))


@dataclass(frozen=True, eq=False, repr=False)
class ExposureMaximum:
    """The law of the largest value in an exposure: P(maximum <= x) = exp(-exposure * rate(x)).

    Its levels are in the response's unit.

    Attributes
    ----------
    model : Crossings
        The model that gives the rate of upcrossings.
    exposure : float
        The exposure, in seconds.
    """

    model: Crossings
    exposure: float

    def cdf(self, level: ArrayLike) -> Real:
        """Give the probability that a level is not exceeded.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            The probability, for each level.
        """
        return np.asarray(np.exp(-self._count(level)))[()]

    def risk(self, level: ArrayLike) -> Real:
        """Give the probability that a level is exceeded.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            The probability for each level, which is accurate however small it is.
        """
        return np.asarray(-np.expm1(-self._count(level)))[()]

    def pdf(self, level: ArrayLike) -> Real:
        """Give the probability density of the largest value.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            The density at each level, per unit of response.
        """
        x, step = _checks.real_array("level", level), 1e-4 * self.model._spread
        above, below = self._count(x + step), self._count(x - step)
        with np.errstate(invalid="ignore"):  # both counts are infinite below a lower bound
            change = np.exp(-above) * -np.expm1(above - below)
        return np.asarray(np.nan_to_num(change) / (2 * step))[()]

    def quantile(self, q: ArrayLike) -> Real:
        """Give the level that is not exceeded with a given probability.

        Parameters
        ----------
        q : array_like
            The probability, above 0 and below 1.

        Returns
        -------
        ndarray
            The level in the response's unit, for each probability.
        """
        return self._levels(-np.log(_odds("q", q)))

    @cached_property
    def characteristic(self) -> float:
        """The level crossed once on average: sigma sqrt(2 ln cycles) for a Gaussian response.

        Design rules call it the most probable maximum. It is exceeded with probability 0.632.
        """
        return self.model._level(-math.log(self.exposure))

    @cached_property
    def mode(self) -> float:
        """The level at which the density peaks."""
        low, high = self.quantile([1e-3, 0.99])
        if low == high:
            return float(low)
        best = optimize.minimize_scalar(
            lambda share: -float(self.pdf(low + share * (high - low))), bounds=(0, 1)
        )
        return float(low + best.x * (high - low))

    @property
    def median(self) -> float:
        """The level that half of all exposures exceed."""
        return float(self.quantile(0.5))

    @property
    def mean(self) -> float:
        """The mean of the largest value."""
        return self._moments[0]

    @property
    def std(self) -> float:
        """The standard deviation of the largest value."""
        return self._moments[1]

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self.model._moments(self.exposure)

    def _count(self, level: ArrayLike) -> Real:
        """Expected exceedances. No maximum lies below the floor."""
        x = _checks.real_array("level", level)
        with np.errstate(over="ignore"):
            return np.where(x < self.model._floor, np.inf, self.exposure * self.model.rate(x))

    def _levels(self, counts: Real) -> Real:
        log_rates = np.log(counts.ravel()) - math.log(self.exposure)
        return np.reshape([self.model._level(float(r)) for r in log_rates], counts.shape)[()]

    def __repr__(self) -> str:
        low, median, high = self.quantile([0.05, 0.5, 0.95])
        return (
            f"ExposureMaximum(in {span(self.exposure)}: median {median:.4g}, "
            f"90 % between {low:.4g} and {high:.4g})"
        )


def span(seconds: float) -> str:
    """A length of time in its natural unit."""
    for size, word in ((YEAR, "year"), (86400, "day"), (3600, "hour"), (60, "minute")):
        if seconds >= size:
            return f"{float(f'{seconds / size:.3g}'):g} {word}{'s' * (seconds != size)}"
    return f"{seconds:.3g} s"


def _odds(name: str, values: ArrayLike) -> Real:
    odds = _checks.real_array(name, values)
    for extreme in (odds.min(initial=0.5), odds.max(initial=0.5)):
        _checks.probability(name, extreme)
    return odds


def floor_of(model: Crossings) -> float:
    """The level below which no maximum lies."""
    return model._floor
