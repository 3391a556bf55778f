"""Sea states from a formula."""

import math
from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from dlg import _checks, _core, _design
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.dispersion import GRAVITY
from dlg.linear.spectrum import Spectrum

# Multiples of the peak frequency: close around the peak, and far enough out for m2.
_FINE_KNOTS = np.concatenate([np.linspace(0.3, 2, 340, endpoint=False), np.geomspace(2, 100, 500)])


@dataclass(frozen=True, repr=False)
class Jonswap(Spectrum):
    _hs: float
    _tp: float
    gamma: float

    def __post_init__(self) -> None:
        vars(self).update(hs=self._hs, tp=self._tp)

    @property
    def _family(self) -> tuple[Hashable, float]:
        return (self._tp, self.gamma), self._hs

    def _density(self, omega: Real) -> Real:
        return _core.jonswap(omega, self._hs, self._tp, self.gamma)

    @cached_property
    def _knots(self) -> Real:
        return _design.sea_knots(np.empty(0), self._tp)

    def __repr__(self) -> str:
        if self.gamma == 1:
            return f"bretschneider(hs={self._hs!r}, tp={self._tp!r})"
        return f"jonswap(hs={self._hs!r}, tp={self._tp!r}, gamma={self.gamma!r})"


@dataclass(frozen=True, repr=False)
class Shape(Spectrum):
    """A single peak, scaled by integration to its Hs."""

    _hs: float
    _tp: float

    @abstractmethod
    def _shape(self, x: Real) -> Real:
        """The density, to any scale, at multiples of the peak frequency above 0.2."""

    @cached_property
    def hs(self) -> float:
        return self._hs

    @cached_property
    def _knots(self) -> Real:
        return 2 * math.pi / self._tp * _FINE_KNOTS

    @cached_property
    def _scale(self) -> float:
        return self._hs**2 / 16 / float(np.trapezoid(self._shape(_FINE_KNOTS), self._knots))

    def _density(self, omega: Real) -> Real:
        x = omega * (self._tp / (2 * math.pi))
        return np.where(x > 0.2, self._scale * self._shape(np.clip(x, 0.2, 1e20)), 0)


@dataclass(frozen=True, repr=False)
class Tma(Shape):
    gamma: float
    depth: float

    @property
    def _depths(self) -> tuple[float, ...]:
        return (self.depth,)

    def _shape(self, x: Real) -> Real:
        kh = _core.wave_number(x * (2 * math.pi / self._tp), self.depth) * self.depth
        kh = np.minimum(kh, 50)
        kitaigorodskii = np.tanh(kh) ** 2 / (1 + 2 * kh / np.sinh(2 * kh))
        return np.asarray(_core.jonswap(x, 1.0, 2 * math.pi, self.gamma) * kitaigorodskii)

    def __repr__(self) -> str:
        return f"tma(hs={self._hs!r}, tp={self._tp!r}, depth={self.depth!r}, gamma={self.gamma!r})"


def bretschneider(
    *,
    hs: float,
    tp: float | None = None,
    tz: float | None = None,
    t1: float | None = None,
    te: float | None = None,
) -> Spectrum:
    """Make the two-parameter Bretschneider (ITTC) spectrum.

    Parameters
    ----------
    hs : float
        The significant wave height, in metres.
    tp, tz, t1, te : float, optional
        The peak period, the zero-upcrossing period, the mean period or the energy period, in
        seconds. Give exactly one of them.

    Returns
    -------
    Spectrum
        A long-crested sea.

    Examples
    --------
    >>> round(dlg.bretschneider(hs=6, tz=8).tp, 1)
    11.3
    """
    return jonswap(hs=hs, tp=tp, tz=tz, t1=t1, te=te, gamma=1.0)


def jonswap(
    *,
    hs: float,
    tp: float | None = None,
    tz: float | None = None,
    t1: float | None = None,
    te: float | None = None,
    gamma: float = 3.3,
) -> Spectrum:
    """Make the JONSWAP spectrum, scaled so that 4 sqrt(m0) is `hs` whatever its peakedness.

    Parameters
    ----------
    hs : float
        The significant wave height, in metres.
    tp, tz, t1, te : float, optional
        The peak period, the zero-upcrossing period, the mean period or the energy period, in
        seconds. Give exactly one of them.
    gamma : float, default 3.3
        The peakedness, which is 1 or more.

    Returns
    -------
    Spectrum
        A long-crested sea. Its `spread` makes it short-crested.

    Examples
    --------
    >>> round(dlg.jonswap(hs=10, tp=12).tz, 2)
    9.33
    """
    hs, gamma = _checks.positive("hs", hs), _peakedness(gamma)
    kind, period = _one_period(tp=tp, tz=tz, t1=t1, te=te)
    if kind != "tp":
        period /= getattr(_unit_jonswap(gamma), kind)
    return Jonswap(hs, period, gamma)


def pierson_moskowitz(
    *,
    hs: float | None = None,
    tp: float | None = None,
    tz: float | None = None,
    t1: float | None = None,
    te: float | None = None,
    wind_speed: float | None = None,
) -> Spectrum:
    """Make the fully developed sea of Pierson and Moskowitz (1964), which has one parameter.

    Give the height, one period or the wind speed. With both a height and a period it is the
    two-parameter form, which is the same as `bretschneider`.

    Parameters
    ----------
    hs : float, optional
        The significant wave height, in metres.
    tp, tz, t1, te : float, optional
        The peak period, the zero-upcrossing period, the mean period or the energy period, in
        seconds.
    wind_speed : float, optional
        The wind speed at 19.5 m above the sea, in m/s.

    Returns
    -------
    Spectrum
        A long-crested sea.
    """
    periods = {"tp": tp, "tz": tz, "t1": t1, "te": te}
    has_period = any(period is not None for period in periods.values())
    if (wind_speed is None) != (hs is not None or has_period):
        raise InputError("give either wind_speed, or hs, a period or both of those")
    if hs is not None and has_period:
        return bretschneider(hs=hs, **periods)
    # Phillips's constant 0.0081 ties the height to the period.
    steepness = 4 * math.sqrt(0.0081 / 5) * GRAVITY / (2 * math.pi) ** 2
    if wind_speed is not None:
        tp = 2 * math.pi * _checks.positive("wind_speed", wind_speed) / GRAVITY / 0.592**0.25
    elif hs is not None:
        tp = math.sqrt(_checks.positive("hs", hs) / steepness)
    else:
        tp = bretschneider(hs=1, **periods).tp
    return bretschneider(hs=steepness * tp * tp, tp=tp)


def tma(
    *,
    hs: float,
    depth: float,
    tp: float | None = None,
    tz: float | None = None,
    t1: float | None = None,
    te: float | None = None,
    gamma: float = 3.3,
) -> Spectrum:
    """Make the TMA spectrum, which is JONSWAP in shallow water (Bouws et al. 1985).

    It is scaled so that 4 sqrt(m0) is `hs`.

    Parameters
    ----------
    hs : float
        The significant wave height, in metres.
    depth : float
        The water depth, in metres. Give the same depth to `generate`.
    tp, tz, t1, te : float, optional
        The peak period, the zero-upcrossing period, the mean period or the energy period, in
        seconds. Give exactly one of them. The peak period is that of the JONSWAP factor, and the
        others are those of the result.
    gamma : float, default 3.3
        The peakedness, which is 1 or more.

    Returns
    -------
    Spectrum
        A long-crested sea.
    """
    hs, gamma = _checks.positive("hs", hs), _peakedness(gamma)
    depth = _checks.positive("depth", depth)
    kind, period = _one_period(tp=tp, tz=tz, t1=t1, te=te)
    sea = Tma(hs, period, gamma, depth)
    # The ratio of two periods changes slowly with either, so this converges in a few rounds.
    for _ in range(0 if kind == "tp" else 12):
        sea = Tma(hs, sea._tp * period / getattr(sea, kind), gamma, depth)
    return sea


@lru_cache(maxsize=64)
def _unit_jonswap(gamma: float) -> Jonswap:
    return Jonswap(1.0, 1.0, gamma)


def _peakedness(gamma: float) -> float:
    gamma = _checks.finite("gamma", gamma)
    if gamma < 1:
        raise InputError(f"gamma must be at least 1 (3.3 is usual), not {gamma:g}")
    return gamma


def _one_period(**periods: float | None) -> tuple[str, float]:
    given = [kind for kind, period in periods.items() if period is not None]
    if len(given) != 1:
        raise InputError(
            f"give exactly one of {', '.join(periods)} as the period, not "
            f"{' and '.join(given) or 'none'}"
        )
    return given[0], _checks.positive(given[0], periods[given[0]])
