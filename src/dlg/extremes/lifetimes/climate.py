"""The sea states of a lifetime, and quantities that vary with them."""

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.lifetimes import rules
from dlg.linear.scatter import ScatterDiagram
from dlg.linear.sea_states import SeaStates, condensed, uneven_seasons
from dlg.linear.spectrum import Spectrum
from dlg.linear.standard_spectra import bretschneider, jonswap

OfHs: TypeAlias = ArrayLike | Callable[[float], float]
"""A constant, one value for each sea state, or a function of Hs in metres."""

_HS_CLASSES = 150
_RAREST = 1e-13  # share of the time: one second in 300,000 years
_ALL_HEADINGS = tuple(map(float, range(0, 360, 15)))
_PERIOD_SCORES = np.linspace(-4.5, 4.5, 25)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Climate:
    """The sea states of a lifetime, and the share of the time that each lasts.

    Parameters
    ----------
    seas : list of Spectrum
        The sea states, which may be spectra of any kind.
    weights : array_like, optional
        The hours, count or probability of each. By default they are equally likely.

    Attributes
    ----------
    probability : ndarray
        The weights, scaled to sum to 1.
    headings : tuple of float or None
        The equally likely headings that a class rule prescribes, in degrees.
    """

    seas: tuple[Spectrum, ...]
    probability: Real
    headings: tuple[float, ...] | None
    _years: float | None
    """The length of the series that the states come from, which lacks any rarer storm."""
    _cut_off: bool
    """Whether the states come from a table, which lacks any storm worse than its last row."""

    def __init__(self, seas: Iterable[Spectrum], weights: ArrayLike | None = None) -> None:
        states = tuple(seas) if isinstance(seas, Iterable) else ()
        if not states or not all(isinstance(sea, Spectrum) for sea in states):
            raise InputError("seas must be a list of one or more spectra, such as dlg.jonswap(...)")
        time = np.ones(len(states)) if weights is None else _checks.vector("weights", weights)
        if time.size != len(states):
            raise InputError(f"weights has {time.size} values; give one for each of {len(states)}")
        vars(self).update(seas=states, probability=_checks.frozen(shares("weights", time)))
        vars(self).update(headings=None, _years=None, _cut_off=False)

    @classmethod
    def from_scatter(
        cls, scatter: ScatterDiagram, *, spectrum: Callable[..., Spectrum] = bretschneider
    ) -> "Climate":
        """Make the climate of a scatter diagram.

        Parameters
        ----------
        scatter : ScatterDiagram
            The diagram, as from `dlg.read_scatter`.
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.

        Returns
        -------
        Climate
            One sea for each cell that occurs.
        """
        if not isinstance(scatter, ScatterDiagram):
            raise InputError(f"scatter must be a dlg.ScatterDiagram, not {type(scatter).__name__}")
        climate = cls(*seas_of(scatter, spectrum))
        vars(climate)["_cut_off"] = True
        return climate

    @classmethod
    def from_states(
        cls, states: SeaStates, *, spectrum: Callable[..., Spectrum] = bretschneider
    ) -> "Climate":
        """Make the climate of a series or a list of sea states.

        Parameters
        ----------
        states : SeaStates
            The states, as from `dlg.read_sea_states`. More than 2,000 are merged where they are
            alike.
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.

        Returns
        -------
        Climate
            A climate that has no storm worse than the states' own.
        """
        if not isinstance(states, SeaStates):
            raise InputError(f"states must be a dlg.SeaStates, not {type(states).__name__}")
        if seasons := uneven_seasons(states):
            warn(seasons)
        climate = cls(*seas_of(condensed(states), spectrum))
        vars(climate).update(_years=states.years, _cut_off=states.years is None)
        return climate

    @classmethod
    def iacs_rec34(
        cls, revision: int = 2, *, spectrum: Callable[..., Spectrum] | None = None
    ) -> "Climate":
        """Make the North Atlantic climate of IACS Recommendation 34.

        Parameters
        ----------
        revision : int, default 2
            Revision 1 has Pierson-Moskowitz seas with cos^2 spreading. Revision 2 has JONSWAP seas
            with a gamma of 1.5 and cos^3 spreading.
        spectrum : callable, optional
            A function that makes each sea in place of the rule's. It gets the keywords `hs`, and
            `tz` (revision 1) or `te` (revision 2).

        Returns
        -------
        Climate
            One sea for each cell of the rule's table, which is built from its published model. All
            headings are equally likely.
        """
        if revision not in (1, 2):
            raise InputError(f"revision must be 1 or 2, not {revision!r}")
        return rule_climate(rules.revision_1() if revision == 1 else rules.revision_2(), spectrum)

    @classmethod
    def dnv(
        cls, area: str = "north-atlantic", *, spectrum: Callable[..., Spectrum] | None = None
    ) -> "Climate":
        """Make a climate of DNV-RP-C205.

        Parameters
        ----------
        area : str, default "north-atlantic"
            Either ``"north-atlantic"`` or ``"world-wide"``.
        spectrum : callable, optional
            A function that makes each sea from the keywords `hs` and `tz`. The default is
            Pierson-Moskowitz with cos^2 spreading.

        Returns
        -------
        Climate
            The model's seas in classes of 0.5 m and 0.5 s. All headings are equally likely.
        """
        return rule_climate(rules.dnv(_checks.choice("area", area, rules.DNV_AREAS)), spectrum)

    @classmethod
    def weibull(
        cls,
        *,
        scale: float,
        shape: float,
        location: float = 0.0,
        tp: float | Callable[[float], float] | None = None,
        tp_spread: float | Callable[[float], float] = 0.0,
        spectrum: Callable[..., Spectrum] = bretschneider,
    ) -> "Climate":
        """Make a climate whose Hs exceeds h with probability exp(-((h - location) / scale)^shape).

        Parameters
        ----------
        scale : float
            The scale of the Weibull law, in metres.
        shape : float
            Its shape, from 0.5 to 20. Values from 1 to 2 are usual.
        location : float, default 0.0
            The lowest Hs, in metres.
        tp : float or callable, optional
            The median peak period in seconds, or a function of Hs that gives it. The default is
            that of a fully developed sea, 5.0 sqrt(Hs).
        tp_spread : float or callable, default 0.0
            The standard deviation of ln Tp at a given Hs, or a function of Hs that gives it.
        spectrum : callable, optional
            The function that makes each sea from the keywords `hs` and a period, such as
            `dlg.jonswap`. The default is `dlg.bretschneider`.

        Returns
        -------
        Climate
            The seas in 150 classes of Hs, out to storms far rarer than any design case.
        """
        scale, shape = _checks.positive("scale", scale), _checks.finite("shape", shape)
        if not 0.5 <= shape <= 20:
            raise InputError(f"shape must lie between 0.5 and 20 (1 to 2 is usual), not {shape:g}")
        edges = np.linspace(0, (-math.log(_RAREST)) ** (1 / shape), _HS_CLASSES + 1)
        hs = _checks.not_negative("location", location) + scale * (edges[1:] + edges[:-1]) / 2
        medians = 5.0 * np.sqrt(hs) if tp is None else at_each_hs("tp", tp, hs)
        spreads = at_each_hs("tp_spread", tp_spread, hs)
        if not 0 <= spreads.min() <= spreads.max() <= 1:
            raise InputError("tp_spread, the standard deviation of ln Tp, must lie between 0 and 1")
        scores = _PERIOD_SCORES if spreads.any() else np.zeros(1)
        periods, make = medians[:, None] * np.exp(spreads[:, None] * scores), sea_maker(spectrum)
        seas = [
            make(hs=float(h), tp=float(t)) for h, row in zip(hs, periods, strict=True) for t in row
        ]
        return cls(
            seas, np.outer(-np.diff(np.exp(-(edges**shape))), np.exp(-(scores**2) / 2)).ravel()
        )

    @cached_property
    def hs(self) -> Real:
        """The significant wave height of each sea state, in metres."""
        return _checks.frozen(np.array([sea.hs for sea in self.seas]))

    def _cut(self, omega: float) -> "Climate":
        """With no waves above omega, but that a calm sea which peaks there is cut at its peak."""
        twin = copy.copy(self)
        vars(twin)["seas"] = tuple(sea.cut(max(omega, 2 * math.pi / sea.tp)) for sea in self.seas)
        vars(twin)["hs"] = self.hs  # the states keep their names
        return twin

    def __len__(self) -> int:
        return len(self.seas)

    def __repr__(self) -> str:
        return f"Climate({len(self)} sea states, hs {self.hs.min():.3g} to {self.hs.max():.3g} m)"


def rule_climate(rule: rules.RuleClimate, spectrum: Callable[..., Spectrum] | None) -> Climate:
    def own(**state: float) -> Spectrum:
        return jonswap(gamma=rule.gamma, **state).spread(n=rule.cos_power)

    climate = Climate.from_scatter(rule.scatter, spectrum=own if spectrum is None else spectrum)
    vars(climate)["headings"] = _ALL_HEADINGS
    return climate


def seas_of(
    states: ScatterDiagram | SeaStates, spectrum: Callable[..., Spectrum]
) -> tuple[list[Spectrum], list[float]]:
    """A spectrum and a probability for each state that occurs."""
    make, cells = sea_maker(spectrum), list(states)
    seas = [make(hs=hs, **{states.period_kind: period}) for hs, period, _ in cells]
    return seas, [probability for _, _, probability in cells]


def sea_maker(spectrum: Callable[..., Spectrum]) -> Callable[..., Spectrum]:
    if isinstance(spectrum, Spectrum) or not callable(spectrum):
        raise InputError(f"spectrum must be a function such as dlg.jonswap, not {spectrum!r}")
    return spectrum


def regress_on_hs(
    hs: ArrayLike, values: ArrayLike, *, above: float = 4.0, degree: int = 1
) -> np.polynomial.Polynomial:
    """Fit a polynomial in Hs by least squares, to give to `long_term` as a skewness or kurtosis.

    Parameters
    ----------
    hs : array_like
        The significant wave height of each measurement, in metres.
    values : array_like
        The measured value in each of those seas.
    above : float, default 4.0
        The lowest Hs that counts, in metres, since the extremes come from the high seas.
    degree : int, default 1
        The degree of the polynomial.

    Returns
    -------
    numpy.polynomial.Polynomial
        A function of Hs in metres.
    """
    heights, measured = _checks.vector("hs", hs), _checks.vector("values", values)
    if heights.size != measured.size:
        raise InputError(f"values has {measured.size} entries; give one for each of {heights.size}")
    heavy, degree = heights >= _checks.finite("above", above), _checks.count("degree", degree, 0)
    if np.unique(heights[heavy]).size <= degree:
        raise InputError(
            f"degree {degree} needs {degree + 1} different hs of {above:g} m or more; add seas, "
            "or lower `above`"
        )
    fitted = np.polynomial.polynomial.polyfit(heights[heavy], measured[heavy], degree)
    return np.polynomial.Polynomial(fitted, symbol="hs")


def at_each_hs(name: str, quantity: OfHs, hs: Real) -> Real:
    """One checked number for each sea state."""
    if callable(quantity):
        heights, which = np.unique(hs, return_inverse=True)
        found = [quantity(float(h)) for h in heights]
        numbers = [int(value) if isinstance(value, bool) else value for value in found]
        return np.array([_checks.finite(f"{name} at each Hs", value) for value in numbers])[which]
    values = _checks.real_array(name, quantity)
    if values.shape not in ((), hs.shape):
        raise InputError(
            f"{name} is shaped {values.shape}; give a number, a function of Hs, or one value for "
            f"each of {hs.size} sea states"
        )
    return np.broadcast_to(values, hs.shape)


def shares(name: str, weights: Real) -> Real:
    """Weights scaled to sum to 1 along the last axis."""
    if weights.min() < 0 or not weights.any(axis=-1).all():
        raise InputError(f"{name} must be zero or more, and not all zero")
    scaled = weights / weights.max(axis=-1, keepdims=True)
    return np.asarray(scaled / scaled.sum(axis=-1, keepdims=True))
