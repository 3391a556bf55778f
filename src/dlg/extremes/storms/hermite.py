"""Winterstein's Hermite model: a non-Gaussian response as a rising function of a Gaussian one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn

# A skewed response whose kurtosis is barely 3 has no softening cubic. Up to this skewness the
# hardening one has much the same tail; beyond it, it would cut a heavy tail short.
_MILD_SKEWNESS = 0.5
_TYPICAL_EXTREME = 4.0  # in Gaussian sigmas
_MOST_SKEWED = 0.2  # the c3 near which a monotone softening cubic reaches its largest skewness
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)  # exact for a cubic's fourth moment
_GRID = np.linspace(-30, 30, 1501)

_Moments = tuple[float, float, float, float]


class _Cubic(NamedTuple):
    """y + c2 (y^2 - 1) + c3 (y^3 - 3 y)."""

    c2: float
    c3: float

    def __call__(self, y: Real) -> Real:
        return _cubic(self.c2, self.c3, y)

    def slope(self, y: Real) -> Real:
        return 1 + 2 * self.c2 * y + 3 * self.c3 * (y * y - 1)

    @property
    def rises(self) -> bool:
        return self.c2**2 <= 3 * self.c3 * (1 - 3 * self.c3)


def _cubic(c2: Real | float, c3: Real | float, y: Real) -> Real:
    return ((c3 * y + c2) * y + 1 - 3 * c3) * y - c2


def _root(c2: Real | float, c3: Real | float, value: Real) -> Real:
    """Where each rising cubic has the value. The hyperbolic form does not cancel near c3 = 0."""
    curved = np.greater(c3, 1e-14)
    c3 = np.where(curved, c3, 0.1)
    inflection = -c2 / (3 * c3)
    slope = np.maximum(1 - 3 * c3 + c2 * inflection, 1e-30)
    width = np.sqrt(slope / (3 * c3))
    angle = np.arcsinh(1.5 * (value - _cubic(c2, c3, inflection)) / (slope * width))
    return np.where(curved, inflection + 2 * width * np.sinh(angle / 3), value)


class _Transform(NamedTuple):
    """Softening: x = (cubic(u) - shift) / scale. Hardening: u = cubic(shift + scale x)."""

    cubic: _Cubic
    hardening: bool
    shift: float
    scale: float


@dataclass(frozen=True, kw_only=True)
class Hermite:
    """Winterstein's Hermite model: a non-Gaussian response as a rising function of a Gaussian one.

    It turns a standard Gaussian u into a response x of zero mean and unit variance.

    Parameters
    ----------
    skewness : float, default 0.0
        The response's skewness. A Gaussian response has 0.
    kurtosis : float, default 3.0
        The response's kurtosis. A Gaussian response has 3.
    method : {"exact", "published"}, default "exact"
        ``"exact"`` solves for the coefficients that give these moments. ``"published"`` takes
        Winterstein's formulas, which come close to them for a mildly non-Gaussian response.
    """

    skewness: float = 0.0
    kurtosis: float = 3.0
    method: Literal["exact", "published"] = "exact"
    _transform: _Transform = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        skewness = _checks.finite("skewness", self.skewness)
        kurtosis = _checks.finite("kurtosis", self.kurtosis)
        method = _checks.choice("method", self.method, ("exact", "published"))
        if kurtosis <= 1 + skewness * skewness:
            raise InputError(
                f"no response has skewness {skewness:g} and kurtosis {kurtosis:g}: kurtosis must "
                "exceed 1 + skewness^2 (it is 3 for a Gaussian response; add 3 to an excess)"
            )
        transform = (_matched if method == "exact" else _published)(skewness, kurtosis)
        if transform is None:
            raise InputError(_refusal(skewness, kurtosis, method))
        vars(self).update(skewness=skewness, kurtosis=kurtosis, _transform=transform)

    @property
    def hardening(self) -> bool:
        """Whether the cubic gives u from x (light tails), not x from u (heavy tails)."""
        return self._transform.hardening

    @property
    def c2(self) -> float:
        """The coefficient of y^2 - 1 in the cubic."""
        return self._transform.cubic.c2

    @property
    def c3(self) -> float:
        """The coefficient of y^3 - 3 y in the cubic."""
        return self._transform.cubic.c3

    def __call__(self, u: ArrayLike) -> Real:
        """Turn a Gaussian level into the level of the response that is crossed as often.

        Parameters
        ----------
        u : array_like
            Gaussian levels, in standard deviations.

        Returns
        -------
        ndarray
            The response's levels, in standard deviations from its mean.
        """
        cubic, hardening, shift, scale = self._transform
        gaussian = _checks.real_array("u", u)
        return ((_root(*cubic, gaussian) if hardening else cubic(gaussian)) - shift) / scale

    def inverse(self, x: ArrayLike) -> Real:
        """Turn a level of the response into the Gaussian level that is crossed as often.

        Parameters
        ----------
        x : array_like
            The response's levels, in standard deviations from its mean.

        Returns
        -------
        ndarray
            The Gaussian levels, in standard deviations.
        """
        cubic, hardening, shift, scale = self._transform
        y = shift + scale * _checks.real_array("x", x)
        return (cubic(y) if hardening else _root(*cubic, y))[()]

    def mirrored(self) -> "Hermite":
        """Give the model of minus the response.

        Returns
        -------
        Hermite
            A model with the opposite skewness.
        """
        return Hermite(skewness=0.0 - self.skewness, kurtosis=self.kurtosis, method=self.method)


class HermiteTable:
    """Many models side by side, so that one call inverts them all."""

    def __init__(self, models: Sequence[Hermite], which: NDArray[np.intp]) -> None:
        rows = [(*cubic, *rest) for cubic, *rest in (model._transform for model in models)]
        self._c2, self._c3, self._hardening, self._shift, self._scale = np.array(rows)[which].T

    def inverse(self, x: Real) -> Real:
        """`x` has one value for each entry of `which`."""
        if not self._c3.any():
            return x
        y = self._shift + self._scale * x
        return np.where(
            self._hardening, _cubic(self._c2, self._c3, y), _root(self._c2, self._c3, y)
        )


def least_kurtosis(skewness: float) -> float:
    """The kurtosis from which up the softening cubic is monotone; infinite if it never is."""

    def barely_rising(c3: float) -> _Moments:
        return _moments(_Cubic(math.sqrt(3 * c3 * (1 - 3 * c3)), c3)(_NODES), _WEIGHTS)

    if abs(skewness) >= barely_rising(_MOST_SKEWED)[2]:
        return math.inf
    if abs(skewness) < 1e-8:
        return 3.0
    c3 = optimize.brentq(lambda c3: barely_rising(c3)[2] - abs(skewness), 0, _MOST_SKEWED)
    return barely_rising(c3)[3]


def check_long_tail(model: Hermite) -> None:
    """Warn of a skewed model whose kurtosis, perhaps left at 3, cuts its long tail short."""
    if not model.hardening or model.kurtosis < 3:
        return
    least = math.ceil(100 * least_kurtosis(model.skewness) + 0.1) / 100
    u = math.copysign(_TYPICAL_EXTREME, model.skewness)
    short, full = (abs(float(m(u))) for m in (model, replace(model, kurtosis=least)))
    if short < 0.95 * full:
        warn(
            f"a kurtosis of {model.kurtosis:.3g} cuts short the long tail of a skewness of "
            f"{model.skewness:.3g}: a typical extreme is {short:.2f} sigma, and {full:.2f} with a "
            f"kurtosis of {least:g}; give the response's own kurtosis"
        )


def _refusal(skewness: float, kurtosis: float, method: str) -> str:
    least = least_kurtosis(skewness)
    if method == "published" and _matched(skewness, kurtosis):
        remedy = "the default, method='exact', has one"
    elif skewness and kurtosis < least < math.inf:
        remedy = f"with that skewness, raise the kurtosis to {math.ceil(100 * least) / 100:g}"
    else:
        remedy = "the response is too far from Gaussian, so fit its peaks with fit_pot instead"
    return (
        f"skewness {skewness:g} and kurtosis {kurtosis:g} have no monotone Hermite transform; "
        + remedy
    )


def _published(skewness: float, kurtosis: float) -> _Transform | None:
    excess = kurtosis - 3
    if excess < 0:  # Winterstein (1988)
        cubic = _Cubic(-skewness / 6, -excess / 24)
        return _Transform(cubic, True, 0.0, 1.0) if cubic.rises else None
    if skewness and 1.43 * skewness**2 >= excess:
        return None
    # Winterstein, Ude and Marthinsen (1994)
    c4 = (1 - 1.43 * skewness**2 / excess) ** (1 - 0.1 * kurtosis**0.8) if skewness else 1.0
    c3 = 0.1 * c4 * ((1 + 1.25 * excess) ** (1 / 3) - 1)
    c2 = skewness / 6 * (1 - 0.015 * abs(skewness) + 0.3 * skewness**2) / (1 + 0.2 * excess)
    return _softened(_Cubic(c2, c3))


@lru_cache(maxsize=1024)
def _matched(skewness: float, kurtosis: float) -> _Transform | None:
    if abs(skewness) < 1e-8 and abs(kurtosis - 3) < 1e-8:
        return _softened(_Cubic(0.0, 0.0))
    found = _softening(skewness, kurtosis) if kurtosis > 3 else None
    if found is None and (kurtosis < 3 or abs(skewness) <= _MILD_SKEWNESS):
        start = _Cubic(-skewness / 6, min(0.25, (3 - kurtosis + 2.7 * skewness**2) / 24))
        cubic = _solved(_hardening_moments, start, skewness, kurtosis)
        return cubic and _Transform(cubic, True, *_hardening_moments(cubic)[:2])
    return found


def _softening(skewness: float, kurtosis: float) -> _Transform | None:
    c3 = min(0.3, (math.sqrt(1 + 1.5 * max(0, kurtosis - 3 - 1.3 * skewness**2)) - 1) / 18)
    start = _Cubic(skewness / (6 + 36 * c3), c3)
    cubic = _solved(lambda c: _moments(c(_NODES), _WEIGHTS), start, skewness, kurtosis)
    return cubic and _softened(cubic)


def _softened(cubic: _Cubic) -> _Transform | None:
    scale = math.sqrt(1 + 2 * cubic.c2**2 + 6 * cubic.c3**2)
    return _Transform(cubic, False, 0.0, scale) if cubic.rises else None


def _solved(
    moments: Callable[[_Cubic], _Moments], start: _Cubic, skewness: float, kurtosis: float
) -> _Cubic | None:
    """The rising cubic with these moments, if the search finds one."""

    # The offset of 1 gives the solver's relative steps a size where a coefficient is near zero.
    def error(c: Real) -> Real:
        return np.subtract(moments(_Cubic(*(c - 1)))[2:], (skewness, kurtosis))

    with np.errstate(all="ignore"):  # a trial cubic that is not monotone has no true moments
        found = optimize.root(error, np.add(start, 1), tol=1e-14, options={"factor": 0.02})
    cubic = _Cubic(float(found.x[0] - 1) if skewness else 0.0, float(found.x[1] - 1))
    return cubic if np.abs(found.fun).max() < 1e-9 and cubic.rises else None


def _hardening_moments(cubic: _Cubic) -> _Moments:
    return _moments(_GRID, np.exp(-(cubic(_GRID) ** 2) / 2) * cubic.slope(_GRID))


def _moments(values: Real, weights: Real) -> _Moments:
    """Mean, standard deviation, skewness and kurtosis."""
    weights = weights / weights.sum()
    mean = weights @ values
    offset = values - mean
    square = offset * offset
    variance = weights @ square
    std = np.sqrt(variance)
    third, fourth = weights @ (square * offset), weights @ (square * square)
    return float(mean), float(std), float(third / (variance * std)), float(fourth / variance**2)
