"""Short-term statistics of a quadratic response, which is not Gaussian and comes in long groups."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.storms.crossings import Crossings, ExposureMaximum
from dlg.extremes.storms.storm import Clumps, ShortTerm
from dlg.quadratic.crests import HighCrests, group_reach
from dlg.quadratic.form import Form

_UNGROUPED = 10.0  # a bandwidth at which Vanmarcke's formula counts every upcrossing


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class QuadraticStorm(ShortTerm):
    """Its `mean` includes the mean drift, and m0 and m2 are those of both orders."""

    form: Form

    @classmethod
    def of(
        cls, form: Form, steady: float = 0.0, name: str = "", unit: str = ""
    ) -> "QuadraticStorm":
        mean = _checks.finite("mean", steady) + form.mean
        return cls(
            m0=form.variance, m2=form.rate().variance, mean=mean, name=name, unit=unit, form=form
        )

    @property
    def skewness(self) -> float:
        return float(self.form.cumulants(np.zeros(1))[3, 0]) / self.sigma**3

    @property
    def kurtosis(self) -> float:
        return 3 + float(self.form.cumulants(np.zeros(1))[4, 0]) / self.sigma**4

    @property
    def cutoff(self) -> float:
        """The highest wave frequency that enters the second order, in rad/s."""
        return float(self.form.components.omega[self.form.pairs.band][-1])

    def maximum(self, exposure: float | str, *, clumping: bool = True) -> ExposureMaximum:
        """The law of the largest value. A group of upcrossings counts once, unless told not to."""
        independent = Crossings.maximum(self, exposure)
        if not clumping:
            return independent
        return replace(independent, model=self.in_groups(independent.exposure)[0])

    def in_groups(self, exposure: float, level: float | None = None) -> tuple[Clumps, HighCrests]:
        """Groups of upcrossings, whose size is simulated at a level: by default the median maximum.

        Vanmarcke's formula carries that size to the other levels.
        """
        reach = group_reach(self.form, exposure / 4)
        if reach > 0.499 * (period := self.form.components.encounter_repeat_period):
            warn(
                f"the groups of high crests outlast the record of {period:.0f} s, as in following "
                "seas, so the second-order extremes are a few per cent too high"
            )
        if level is None:
            level = self._level(math.log(min(0.7 / exposure, 0.15 / reach)))
        crests = HighCrests(self.form, level - self._steady, reach)
        # Two groups within reach of each other have been counted as one.
        near = 2 * reach * float(self.rate(level))
        share = -math.log1p(-min(near * crests.groups_per_upcrossing, 0.5)) / near if near else 1
        u = max(float(self._gaussian(np.array(level))), 0.1)
        rest = 1 + share * math.expm1(-(u**2) / 2)
        width = -math.log(rest) / (math.sqrt(2 * math.pi) * u) if rest > 0 else _UNGROUPED
        return Clumps(self, exposure, width), crests

    def maxima_cdf(self, level: ArrayLike, *, positive: bool = True) -> Real:
        raise InputError("the law of local maxima is that of a Gaussian response; use rate(level)")

    def mirrored(self) -> "QuadraticStorm":
        return replace(self, mean=0.0 - self.mean, form=self.form.mirrored())

    def _moment(self, name: str) -> float:
        raise InputError(f"this figure needs the moment {name}, which only a linear response has")

    @property
    def _steady(self) -> float:
        return self.mean - self.form.mean

    @cached_property
    def _curve(self) -> PchipInterpolator:
        return PchipInterpolator(self.form.rates.level + self._steady, self.form.rates.log_rate)

    def _log_rate(self, level: Real) -> Real:
        inside = np.clip(level, *self._curve.x[[0, -1]])
        return np.asarray(self._curve(inside) + self._curve(inside, 1) * (level - inside))

    def _gaussian(self, level: Real) -> Real:
        drop = self.form.rates.log_rate.max() - self._log_rate(level)
        return np.asarray(np.sign(level - self._floor) * np.sqrt(2 * np.maximum(drop, 0)))

    def _level(self, log_rate: float) -> float:
        return Crossings._level(self, log_rate)

    @property
    def _floor(self) -> float:
        return float(self._curve.x[self.form.rates.log_rate.argmax()])

    def __repr__(self) -> str:
        return (
            f"ShortTerm({self.name!r}, mean={self.mean:.4g}, sigma={self.sigma:.4g}, "
            f"tz={self.tz:.4g}, second order up to {self.cutoff:.3g} rad/s)"
        )


def refuse_moments(skewness: object, kurtosis: object) -> None:
    if np.any(skewness != 0) or np.any(kurtosis != 3):
        raise InputError("a quadratic response has a skewness and a kurtosis of its own; give none")
