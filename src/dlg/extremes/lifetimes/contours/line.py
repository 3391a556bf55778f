"""A contour of Hs and period, with the seas on it and the one that governs a response."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, held_warnings, warn
from dlg.extremes.lifetimes.climate import Climate, sea_maker, seas_of
from dlg.extremes.lifetimes.contours.joint import POINTS, JointLaw
from dlg.extremes.lifetimes.operation import long_term
from dlg.extremes.storms.short_term import short_term
from dlg.linear.dispersion import GRAVITY
from dlg.linear.rao import RAO, require_rao
from dlg.linear.sea_states import SeaStates
from dlg.linear.spectrum import Spectrum
from dlg.linear.standard_spectra import bretschneider

# The steepest seas, 2 pi Hs / (g T^2), between two periods and constant beyond them.
_STEEPEST = {"tz": ((6, 12), (1 / 10, 1 / 15)), "tp": ((8, 15), (1 / 15, 1 / 25))}
SEAS = 19  # by default: one for every ten degrees of the circle in normal space
_UNCONSERVATIVE = 0.95


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GoverningSea:
    """The sea on a contour that gives a response its highest extreme.

    `Contour.governing` returns it. Its levels are in the response's unit.

    Attributes
    ----------
    sea : Spectrum
        The sea state, ready for `dlg.generate`.
    hs : float
        Its significant wave height, in metres.
    period : float
        Its period in seconds, of the contour's kind.
    too_steep : bool
        Whether such a sea would have broken.
    exposure : float
        How long the sea lasts, in seconds.
    quantile : float
        The quantile of the largest response that is taken as the design value.
    level : float
        That quantile of the largest response in this sea, which is the contour method's design
        value.
    median : float
        The median of the largest response in this sea.
    long_term : float
        The level that is upcrossed once in the return period, summed over all the seas of the
        model.
    matching_quantile : float
        The quantile that would make `level` equal to `long_term`.
    """

    sea: Spectrum
    hs: float
    period: float
    too_steep: bool
    exposure: float
    quantile: float
    level: float
    median: float
    long_term: float
    matching_quantile: float

    def __repr__(self) -> str:
        return (
            f"GoverningSea(hs={self.hs:.4g}, period={self.period:.4g}: {self.quantile:.0%} maximum "
            f"{self.level:.4g}, against {self.long_term:.4g} from the long-term sum)"
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Contour:
    """A closed line of equally rare sea states, as `contour` returns it.

    Its points run from the top toward longer periods, and so on round.

    Attributes
    ----------
    hs : ndarray
        The significant wave height of each point, in metres.
    period : ndarray
        The period of each point in seconds, of the kind `period_kind`.
    years : float
        The return period, in years.
    duration : float
        The length of one sea state, in seconds.
    method, model : str
        The options that it was made with.
    beta : float
        The contour's radius in standard normal space.
    states : SeaStates
        The series that it was fitted to.
    interval : pair of float or None
        The 95 % limits on the top Hs in metres, from resampling whole years. It is None for a
        series of under three years.
    storm_hs : float or None
        The Hs of that return period in metres, from storm peaks over a threshold. It is None if
        there are few storms.
    storm_interval : pair of float or None
        The 95 % limits on `storm_hs`, in metres.
    warnings : tuple of str
        What its checks found.
    """

    hs: Real
    period: Real
    years: float
    duration: float
    method: str
    model: str
    beta: float
    states: SeaStates
    interval: tuple[float, float] | None
    storm_hs: float | None
    storm_interval: tuple[float, float] | None
    warnings: tuple[str, ...] = ()
    _law: JointLaw

    @property
    def period_kind(self) -> str:
        """The kind of period: ``"tp"``, ``"tz"``, ``"t1"`` or ``"te"``."""
        return self.states.period_kind

    @cached_property
    def too_steep(self) -> NDArray[np.bool_]:
        """For each point, whether such a sea would have broken."""
        return _checks.frozen(self.hs > steepest_hs(self.period, self.period_kind))

    @property
    def outside_share(self) -> float:
        """The share of all seas that should lie outside, if the model is right."""
        return math.exp(-(self.beta**2) / 2)

    def outside(self, states: SeaStates | None = None) -> NDArray[np.bool_]:
        """Tell which sea states lie outside the contour.

        Parameters
        ----------
        states : SeaStates, optional
            The states to test. The default is the fitted ones; other years of the site make a
            harder test.

        Returns
        -------
        ndarray
            True or False for each state. About `outside_share` of them should be true.
        """
        states = self.states if states is None else states
        if not isinstance(states, SeaStates) or states.period_kind != self.period_kind:
            raise InputError(f"states must be sea states with the period {self.period_kind}")
        return self._law.radius(states.hs, states.period) > self.beta

    def seas(
        self, count: int = SEAS, *, spectrum: Callable[..., Spectrum] = bretschneider
    ) -> list[Spectrum]:
        """Give seas along the upper half of the contour, from short periods to long.

        Parameters
        ----------
        count : int, optional
            The number of seas, at most 181. The default is 19, and an odd number includes the top.
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.

        Returns
        -------
        list of Spectrum
            Seas for `dlg.generate`, each of which lasts `duration`.
        """
        make, at = sea_maker(spectrum), upper_points(count)
        return [make(hs=float(self.hs[i]), **{self.period_kind: float(self.period[i])}) for i in at]

    def climate(self, *, spectrum: Callable[..., Spectrum] = bretschneider) -> Climate:
        """Give the fitted model as a climate, which unlike the series has storms not yet seen.

        Parameters
        ----------
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.

        Returns
        -------
        Climate
            A climate for `long_term`.
        """
        return Climate(*seas_of(self._law.states(), spectrum))

    def governing(
        self,
        rao: RAO,
        *,
        quantile: float = 0.9,
        spectrum: Callable[..., Spectrum] = bretschneider,
        depth: float | None = None,
        cutoff: float | None = None,
    ) -> GoverningSea:
        """Find the sea that gives the highest extreme, and compare it with the long-term answer.

        Parameters
        ----------
        rao : RAO
            The response, on its own heading and at its own speed.
        quantile : float, default 0.9
            The quantile of the largest response in one sea to take as the design value. It lies
            above the median to make up for the scatter of maxima, which a contour leaves out.
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.
        depth : float, optional
            The water depth in metres. The default is the RAO's depth, or else deep water.
        cutoff : float, optional
            The highest wave frequency of the sea, in rad/s. All shorter waves are left out.

        Returns
        -------
        GoverningSea
            The sea, its design value and the long-term level.
        """
        rao, quantile = require_rao("rao", rao), _checks.probability("quantile", quantile)
        points = upper_points(POINTS // 2 + 1)
        seas = self.seas(points.size, spectrum=spectrum)
        with held_warnings():  # those of the sea that matters come below
            along = long_term(seas, rao, depth=depth, cutoff=cutoff)
        cycles = np.maximum(along.zero_rate * self.duration / -math.log(quantile), 1)
        worst = int(along.state[np.argmax(along.sigma**2 * np.log(cycles))])
        sea = seas[worst] if cutoff is None else seas[worst].cut(cutoff)
        largest = short_term(sea, rao, depth=depth).maximum(self.duration)
        life = long_term(self.climate(spectrum=spectrum), rao, depth=depth, cutoff=cutoff)
        full = life.return_level(self.years)
        found = GoverningSea(
            sea=sea,
            hs=float(self.hs[points[worst]]),
            period=float(self.period[points[worst]]),
            too_steep=bool(self.too_steep[points[worst]]),
            exposure=self.duration,
            quantile=quantile,
            level=float(largest.quantile(quantile)),
            median=largest.median,
            long_term=full,
            matching_quantile=float(largest.cdf(full)),
        )
        _check_governing(found, rao.name)
        return found

    def __getstate__(self) -> dict[str, Any]:
        """virocon's models hold local functions, which cannot be pickled; the fit is repeated."""
        return {name: value for name, value in vars(self).items() if name != "_law"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _law=JointLaw.fit(state["states"], state["model"]))

    def __repr__(self) -> str:
        return (
            f"Contour({self.years:g} years, {self.method.upper()}, top hs {self.hs[0]:.4g} m at "
            f"{self.period_kind} {self.period[0]:.4g} s; {self.outside().sum():,} seas outside, "
            f"for {self.outside_share * len(self.states):.3g} expected)"
        )


def upper_points(count: int) -> NDArray[np.intp]:
    """Evenly spaced points of a contour's upper half, from short periods to long."""
    if _checks.count("count", count) > POINTS // 2 + 1:
        raise InputError(f"the upper half has {POINTS // 2 + 1} points, fewer than {count}")
    reach = POINTS // 4 * (count > 1)
    return np.asarray(np.linspace(-reach, reach, count).round().astype(np.intp) % POINTS)


def steepest_hs(period: Real, kind: str) -> Real:
    """The highest sea that can exist at each period."""
    if kind not in _STEEPEST:
        unit = bretschneider(hs=1, tp=1)
        period, kind = period * unit.tz / getattr(unit, kind), "tz"
    return np.asarray(np.interp(period, *_STEEPEST[kind]) * GRAVITY * period**2 / (2 * math.pi))


def _check_governing(found: GoverningSea, name: str) -> None:
    if found.too_steep:
        warn(
            f"the governing sea, Hs {found.hs:.3g} m at {found.period:.3g} s, is steeper than seas "
            f"can be, so it overstates {name}"
        )
    if found.level < _UNCONSERVATIVE * found.long_term:
        warn(
            f"the governing sea's {found.quantile:.0%} maximum of {name}, {found.level:.4g}, is "
            f"{1 - found.level / found.long_term:.0%} under the long-term level of "
            f"{found.long_term:.4g}; design to that, which is the quantile "
            f"{found.matching_quantile:.4g}"
        )
