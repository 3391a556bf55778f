"""Long-term statistics by expected upcrossings (Mao and Rychlik 2010)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.lifetimes.climate import Climate
from dlg.extremes.lifetimes.sweep import HsRelation
from dlg.extremes.storms.crossings import YEAR, Crossings, span
from dlg.extremes.storms.fits import Fit, WeibullFit
from dlg.extremes.storms.hermite import Hermite, HermiteTable
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.quadratic.response import QuadraticResponse

_SAME_LENGTH = (
    1.2  # a series with its gaps taken out is a little short of its round number of years
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DesignCondition:
    """A sea state, heading and speed, with its part in the upcrossings of a lifetime level.

    Attributes
    ----------
    sea : Spectrum
        The sea state.
    heading : float
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float
        The forward speed, in m/s.
    probability : float
        Its share of the time at sea.
    share : float
        Its share of the upcrossings of `level`.
    level : float
        The lifetime level, in the response's unit.
    sigma : float
        The response's standard deviation in this condition.
    tz : float
        The response's zero-upcrossing period in this condition, in seconds.
    tev : float
        The Gaussian level, in standard deviations, that is as rare here as `level`.
    rao : RAO or QuadraticResponse or None
        The response on that heading and at that speed. It is None for an `HsRelation`.
    """

    sea: Spectrum
    heading: float
    speed: float
    probability: float
    share: float
    level: float
    sigma: float
    tz: float
    tev: float
    rao: RAO | QuadraticResponse | None

    @property
    def exposure(self) -> float:
        """The seconds in this condition alone that give one expected upcrossing of the level."""
        return self.tz * math.exp(min(self.tev**2 / 2, 700))

    def __repr__(self) -> str:
        return (
            f"DesignCondition(hs={self.sea.hs:.4g}, tp={self.sea.tp:.4g}, "
            f"heading={self.heading:g}, speed={self.speed:g}, sigma={self.sigma:.4g}, "
            f"tev={self.tev:.4g}: {self.share:.1%} of the upcrossings of {self.level:.4g})"
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LongTerm(Crossings):
    """The statistics of a response over a lifetime, as `long_term` returns them.

    The arrays hold one entry for each case, which is a sea state on a heading at a speed. Rates,
    exposures and years are of calendar time, of which the share `at_sea` is spent in the climate.

    Attributes
    ----------
    climate : Climate
        The sea states.
    response : RAO or QuadraticResponse or HsRelation
        The response.
    state : ndarray
        The index of each case's sea in the climate.
    heading, speed : ndarray
        Each case's heading in degrees, and its speed in m/s.
    weight : ndarray
        Each case's share of the time at sea.
    sigma : ndarray
        The response's standard deviation in each case.
    zero_rate : ndarray
        The upcrossings of the mean per second in each case.
    hermite : tuple of Hermite
        The non-Gaussian model of each sea state.
    mean : float
        The steady part of the response, in its unit.
    at_sea : float
        The share of calendar time that is spent in the climate.
    depth : float
        The water depth, in metres.
    storm : float or None
        If it is given, the upcrossings within one sea state of so many seconds count as one.
    """

    climate: Climate
    response: RAO | QuadraticResponse | HsRelation
    state: NDArray[np.intp]
    heading: Real
    speed: Real
    weight: Real
    sigma: Real
    zero_rate: Real
    hermite: tuple[Hermite, ...]
    mean: float
    at_sea: float
    depth: float
    storm: float | None = None

    def upcrossings(self, level: ArrayLike, *, years: float) -> Real:
        """Give the expected number of upcrossings of a level.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.
        years : float
            The length of the life, in years.

        Returns
        -------
        ndarray
            The number for each level.
        """
        return self.rate(level) * _checks.positive("years", years) * YEAR

    def exceedance(self, level: ArrayLike) -> Real:
        """Give the long-term probability that one crest exceeds a level.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            An upper bound on the probability, which is close at high levels.
        """
        above = np.maximum(_checks.real_array("level", level), self._floor)
        return np.minimum(self._every_crest.rate(above) / self._cycle_rate, 1)

    def return_period(self, *, per_cycle: float) -> float:
        """Turn a probability for each crest, as class rules state it, into a return period.

        Parameters
        ----------
        per_cycle : float
            The probability that one crest exceeds the level, such as 1e-8.

        Returns
        -------
        float
            The years to give to `return_level` or `dlg.lifetime_waves` for that level.
        """
        if self.storm is not None:
            raise InputError("a probability for each cycle counts every crest; leave storm out")
        return 1 / (_checks.probability("per_cycle", per_cycle) * self._cycle_rate * YEAR)

    def return_level(self, years: float) -> float:
        """Give the level that is upcrossed once on average in a return period.

        This is Method 2 of Mao and Rychlik (2010).

        Parameters
        ----------
        years : float
            The return period, in years.

        Returns
        -------
        float
            The level, in the response's unit.
        """
        level = self.maximum(_checks.positive("years", years) * YEAR).characteristic
        hs = self.climate.hs[self.state]
        if self.climate._cut_off and np.unique(hs).size > 2:
            top = self.contributions(level)[hs == hs.max()].sum()
            if top > 0.5:
                warn(
                    f"{top:.0%} of the upcrossings of the {years:g}-year level come from the "
                    f"scatter diagram's highest seas, Hs {hs.max():g} m, so rarer storms would "
                    "raise it; extend the diagram, or use a Weibull law of Hs"
                )
        if (seen := self.climate._years) is not None and years > _SAME_LENGTH * seen:
            warn(
                f"{span(seen * YEAR)} of sea states hold no storm as rare as {years:.3g} years, so "
                "that level leans low; use the fitted climate of a contour (dlg contour --rao)"
            )
        return level

    def weibull(self, *, between: tuple[float, float] = (1e-1, 1e-6)) -> Fit:
        """Fit a straight line on Weibull paper through the long-term law of crests.

        This is Method 1 of Mao and Rychlik (2010).

        Parameters
        ----------
        between : pair of float, default (0.1, 1e-06)
            The two probabilities of exceedance between which the line is fitted. The default is
            what half a year of measurements would span.

        Returns
        -------
        Fit
            The fitted law. Its level for a return period is
            ``fit.maximum(years * YEAR).characteristic``.
        """
        ends = [_checks.probability("between", p) for p in _checks.vector("between", between)]
        if len(set(ends)) != 2:
            raise InputError(f"between must be two different probabilities, not {between!r}")
        log_share = np.linspace(math.log(ends[0]), math.log(ends[-1]), 11)
        levels = np.array(
            [self._every_crest._level(s + math.log(self._cycle_rate)) for s in log_share]
        )
        if levels.min() <= self.mean:
            raise InputError(f"between = {between!r} reaches down to the mean; use smaller values")
        slope, intercept = np.polyfit(np.log(-log_share), np.log(levels - self.mean), 1)
        return WeibullFit(
            law="weibull",
            location=self.mean,
            scale=math.exp(intercept),
            shape=float(1 / slope),
            frequency=self._cycle_rate,
        )

    def contributions(self, level: float) -> Real:
        """Give each case's share of the upcrossings of a level.

        Parameters
        ----------
        level : float
            A level of the response, in its own unit.

        Returns
        -------
        ndarray
            One share for each case. They sum to 1.
        """
        terms = self._log_terms(_checks.finite("level", level))
        parts = np.exp(terms - terms.max())
        return np.asarray(parts / parts.sum())

    def conditions(self, level: float, *, count: int = 5) -> list[DesignCondition]:
        """List the cases that contribute most to the upcrossings of a level.

        Parameters
        ----------
        level : float
            A level of the response, in its own unit.
        count : int, default 5
            The number of cases.

        Returns
        -------
        list of DesignCondition
            The cases, with the largest share first.
        """
        shares, gaussian = self.contributions(level), self._gaussian(level)
        # Rounding makes the choice between mirror-image headings the same on every machine.
        order = np.argsort(-shares.round(12), kind="stable")[: _checks.count("count", count)]
        return [
            DesignCondition(
                sea=self.climate.seas[self.state[i]],
                heading=float(self.heading[i]),
                speed=float(self.speed[i]),
                probability=float(self.weight[i]),
                share=float(shares[i]),
                level=float(level),
                sigma=float(self.sigma[i]),
                tz=float(1 / self.zero_rate[i]),
                tev=float(gaussian[i]),
                rao=self._rao(i),
            )
            for i in order.tolist()
        ]

    def design_condition(self, years: float) -> DesignCondition:
        """Give the case that contributes most at the level of a return period.

        Parameters
        ----------
        years : float
            The return period, in years.

        Returns
        -------
        DesignCondition
            The sea, heading and speed in which to make design waves.
        """
        return self.conditions(self.return_level(years), count=1)[0]

    def mirrored(self) -> "LongTerm":
        """Give the statistics of minus the response.

        Returns
        -------
        LongTerm
            A model whose maxima are this one's minima, with their sign changed.
        """
        models = {model: model.mirrored() for model in set(self.hermite)}
        return replace(
            self, mean=0.0 - self.mean, hermite=tuple(map(models.__getitem__, self.hermite))
        )

    def _rao(self, case: int) -> RAO | QuadraticResponse | None:
        if isinstance(self.response, HsRelation):
            return None
        return self.response.at(heading=self.heading[case], speed=self.speed[case])

    @cached_property
    def _every_crest(self) -> "LongTerm":
        return self if self.storm is None else replace(self, storm=None)

    @cached_property
    def _cycle_rate(self) -> float:
        return self.at_sea * float(self.weight @ self.zero_rate)

    @property
    def _rule_level(self) -> float:
        """That of one crest in 1e8, or about 25 years, at which the governing case is checked."""
        return self._level(math.log(1e-8 * self._cycle_rate))

    @cached_property
    def _log_cycle_rates(self) -> Real:
        return np.log(self.at_sea * self.zero_rate) + np.log(self.weight)

    @cached_property
    def _models(self) -> HermiteTable:
        return HermiteTable(self.hermite, self.state)

    def _gaussian(self, level: float) -> Real:
        # The limit keeps a cubic finite in seas where the response is all but zero.
        excess = level - self.mean
        return self._models.inverse(excess / np.maximum(self.sigma, 1e-30 * abs(excess)))

    def _log_terms(self, level: float) -> Real:
        terms = self._log_cycle_rates - self._gaussian(level) ** 2 / 2
        if self.storm is None:
            return terms
        # A sea state with c upcrossings on average has one or more with probability 1 - exp(-c).
        count = self.storm * self.zero_rate * np.exp(-(self._gaussian(level) ** 2) / 2)
        return np.asarray(terms + np.log(special.exprel(-count)))

    def _log_rate(self, level: Real) -> Real:
        def log_sum(terms: Real) -> float:
            top = float(terms.max())
            return top + math.log(np.exp(np.maximum(terms - top, -100)).sum())

        return np.array([log_sum(self._log_terms(x)) for x in level])

    @property
    def _floor(self) -> float:
        return self.mean

    @cached_property
    def _spread(self) -> float:
        return math.sqrt(self.weight @ self.sigma**2)

    def __repr__(self) -> str:
        return (
            f"LongTerm({self.response.name!r}, {len(self.climate)} sea states, "
            f"{np.unique(self.heading).size} headings, {np.unique(self.speed).size} speeds, "
            f"{self._cycle_rate * YEAR:.3g} cycles a year)"
        )
