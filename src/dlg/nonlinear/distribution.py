"""An estimated distribution function, with or without a confidence band."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn

_KERNELS = 1000


def share_interval(count: ArrayLike, n: int) -> tuple[Real, Real]:
    """Clopper and Pearson's 95 % interval of a probability, from `count` events in n trials."""
    from scipy.special import betaincinv

    k = np.asarray(count)
    low = np.where(k > 0, betaincinv(np.maximum(k, 1), n - k + 1, 0.025), 0)
    high = np.where(k < n, betaincinv(k + 1, np.maximum(n - k, 1), 0.975), 1)
    return low, high


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Distribution:
    """A distribution function in steps. Failed runs are the probability left at infinity."""

    levels: Real
    """Rising levels in response units, from minus infinity."""
    probability: Real
    """Of staying at or below each level."""
    band: tuple[Real, Real] | None
    """The 95 % interval of that probability, if the method has one."""
    size: int
    """Probabilities are resolved to one part in so many."""

    @staticmethod
    def of_sample(values: Real, *, band: bool = False) -> "Distribution":
        """Make the empirical distribution of a sample.

        Parameters
        ----------
        values : ndarray
            The sample. An infinite value is a failed run.
        band : bool, default False
            Whether to add the 95 % intervals of Clopper and Pearson.

        Returns
        -------
        Distribution
            The distribution, in steps.
        """
        levels = np.append(-np.inf, np.sort(values[values < np.inf]))
        n, below = len(values), np.arange(len(levels))
        bounds = share_interval(below, n) if band else None
        return Distribution(levels=levels, probability=below / n, band=bounds, size=n)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> Real: ...
    def cdf(self, x: ArrayLike) -> Any:
        """Give the probability that the maximum is at most a level.

        Parameters
        ----------
        x : array_like
            Levels, in the response's unit.

        Returns
        -------
        float or ndarray
            The probability, for each level.
        """
        return self._at(self.probability, x)

    def cdf_interval(self, x: ArrayLike) -> tuple[Any, Any]:
        """Give the 95 % interval of `cdf`, if the method has one.

        Parameters
        ----------
        x : array_like
            Levels, in the response's unit.

        Returns
        -------
        pair of float or ndarray
            The lower and upper probabilities, for each level.
        """
        low, high = self._band()
        return self._at(low, x), self._at(high, x)

    @overload
    def quantile(self, q: float) -> float: ...
    @overload
    def quantile(self, q: ArrayLike) -> Real: ...
    def quantile(self, q: ArrayLike) -> Any:
        """Give the level that is not exceeded with a given probability.

        Parameters
        ----------
        q : array_like
            The probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The level, in the response's unit. It is infinite if too many runs failed.
        """
        return self._inverse(self.probability, self._checked(q))

    def interval(self, q: ArrayLike = 0.5) -> tuple[Any, Any]:
        """Give the 95 % interval of `quantile`, if the method has one.

        Parameters
        ----------
        q : array_like, default 0.5
            The quantile's probability. The default is the median.

        Returns
        -------
        pair of float or ndarray
            The lower and upper levels, in the response's unit.
        """
        low, high = self._band()
        shares = self._checked(q)
        return self._inverse(high, shares), self._inverse(low, shares)

    @property
    def median(self) -> float:
        """The level that half of all exposures exceed."""
        return self.quantile(0.5)

    @property
    def failure_probability(self) -> float:
        """The probability that a run fails, as by capsizing, within the exposure."""
        return 1 - float(self.probability[-1] - self.probability[0])  # the first is a minimum's

    def pdf(self, x: ArrayLike) -> Real:
        """Estimate the probability density of the maximum, with Gaussian kernels.

        Parameters
        ----------
        x : array_like
            Levels, in the response's unit.

        Returns
        -------
        ndarray
            The density at each level, per unit of response.
        """
        levels, (points, width) = _checks.real_array("x", x), self._kernels
        total = np.zeros(levels.shape)
        for chunk in np.array_split(points, 1 + levels.size * points.size // 2**20):
            total += np.exp(-0.5 * ((levels[..., None] - chunk) / width) ** 2).sum(axis=-1)
        return total / (min(self.size, _KERNELS) * width * math.sqrt(2 * math.pi))

    @cached_property
    def mode(self) -> float:
        """The level at which `pdf` is highest."""
        points = self._kernels[0]
        return float(points[np.argmax(self.pdf(points))]) if points.size else math.inf

    @property
    def _independent(self) -> int:
        return self.size

    @property
    def _resolved(self) -> int:
        return self.size

    @cached_property
    def _kernels(self) -> tuple[Real, float]:
        n = min(self.size, _KERNELS)
        points = self._inverse(self.probability, (np.arange(n) + 0.5) / n)
        points = points[np.isfinite(points)]
        if points.size < 2:
            return points, 1.0
        # Silverman's rule, with the spread taken from the densest quarter of the points: the
        # standard deviation would blur two attractors into one.
        k = max(1, points.size // 4)
        spread = float((points[k:] - points[:-k]).min()) / 0.6 or float(points.std())
        return points, 1.06 * self._independent**-0.2 * spread or 1e-9 * (abs(points[0]) or 1)

    def _checked(self, q: ArrayLike) -> Real:
        shares = _checks.real_array("q", q)
        for share in (shares.min(initial=0.5), shares.max(initial=0.5)):
            _checks.probability("q", share)
            if min(share, 1 - share) * self._resolved < 1 - 1e-9 and share != 0.5:
                warn(
                    f"q = {share:g} lies beyond what this estimate resolves, which is about "
                    f"{1 / self._resolved:.2g} from either end; ask for more runs or a smaller risk"
                )
        return shares

    def _band(self) -> tuple[Real, Real]:
        if self.band is None:
            raise InputError('this method gives no interval; use method="subset" or "screening"')
        return self.band

    def _at(self, curve: Real, x: ArrayLike) -> Any:
        values = curve[np.searchsorted(self.levels, _checks.real_array("x", x), side="right") - 1]
        return values if values.ndim else float(values)

    def _inverse(self, curve: Real, q: Real) -> Any:
        values = np.append(self.levels, np.inf)[np.searchsorted(curve, q - 1e-12)]
        return values if values.ndim else float(values)

    def __repr__(self) -> str:
        return f"Distribution(median={self.quantile(0.5):.4g}, size={self.size})"
