"""Sea states from a formula."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from dlg import _checks, _core
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.spectrum import Spectrum

# Multiples of the peak frequency: close around the peak, and far enough out for m2.
_KNOTS = np.concatenate([np.linspace(0.4, 2, 160, endpoint=False), np.geomspace(2, 100, 200)])


@dataclass(frozen=True, repr=False)
class Jonswap(Spectrum):
    _hs: float
    _tp: float
    gamma: float

    @cached_property
    def hs(self) -> float:
        return self._hs

    @cached_property
    def tp(self) -> float:
        return self._tp

    def _density(self, omega: Real) -> Real:
        return _core.jonswap(omega, self._hs, self._tp, self.gamma)

    @property
    def _knots(self) -> Real:
        return 2 * math.pi / self._tp * _KNOTS

    def __repr__(self) -> str:
        if self.gamma == 1:
            return f"bretschneider(hs={self._hs!r}, tp={self._tp!r})"
        return f"jonswap(hs={self._hs!r}, tp={self._tp!r}, gamma={self.gamma!r})"


def bretschneider(
    *,
    hs: float,
    tp: float | None = None,
    tz: float | None = None,
    t1: float | None = None,
    te: float | None = None,
) -> Spectrum:
    """The Bretschneider (ITTC) spectrum, from Hs in metres and one period in seconds.

    The period is the peak's (`tp`), the zero-upcrossing (`tz`), mean (`t1`) or energy one (`te`).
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
    """The JONSWAP spectrum, scaled so that 4 sqrt(m0) is `hs` whatever the peakedness `gamma`.

    Give one period in seconds, as for `bretschneider`.
    """
    hs, gamma = _checks.positive("hs", hs), _peakedness(gamma)
    kind, period = _one_period(tp=tp, tz=tz, t1=t1, te=te)
    if kind != "tp":
        period /= getattr(_unit_jonswap(gamma), kind)
    return Jonswap(hs, period, gamma)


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
