"""The target: how rare the extreme is, and the law that it follows. Laws are in sigmas."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core, _design
from dlg._types import Complex, Real, Side
from dlg.errors import InputError
from dlg.linear.units import seconds

_LARGEST_TEV = 30.0


def checked_tev(tev: float, source: str = "tev") -> float:
    tev = _checks.positive(source, tev)
    if tev > _LARGEST_TEV:
        raise InputError(
            f"{source} asks for {tev:.4g} sigma, beyond any sea (a lifetime is about 6, and the "
            f"limit {_LARGEST_TEV:g}); check its value and its unit"
        )
    return tev


def tev_from_exposure(
    exposure: float | str, *, m0: float, m2: float, risk: float | None = None
) -> float:
    """Give the target extreme value (TEV) of an exposure: its extreme in standard deviations.

    Parameters
    ----------
    exposure : float or str
        The time spent in the sea, in seconds or as text such as ``"3h"``.
    m0, m2 : float
        The response's spectral moments in encounter frequency, in rad/s.
    risk : float, optional
        The probability that the extreme is exceeded in the exposure. The default is the most
        probable largest value, which is upcrossed once on average.

    Returns
    -------
    float
        The extreme, in standard deviations of the response.

    Examples
    --------
    >>> round(dlg.extremes.tev_from_exposure("3h", m0=1.0, m2=0.36), 2)
    3.73
    """
    exposure = seconds("exposure", exposure)
    m0, m2 = _checks.positive("m0", m0), _checks.not_negative("m2", m2)
    chance = 0.0 if risk is None else _checks.probability("risk", risk)
    return _design.target({"exposure": exposure, "risk": chance}, m0, m2)


@dataclass(frozen=True)
class Target:
    """One of an exposure, a TEV or a level, and the side that it lies on."""

    exposure: float | None = None
    risk: float | None = None
    tev: float | None = None
    level: float | None = None
    side: Side | None = None

    def __post_init__(self) -> None:
        given = [name for name in ("exposure", "tev", "level") if vars(self)[name] is not None]
        if len(given) != 1:
            raise InputError(
                "give exactly one of exposure (such as 3h), tev (in sigmas) and level (in the "
                f"response's unit); got {' and '.join(given) or 'none'}"
            )
        if self.risk is not None and self.exposure is None:
            raise InputError(f"risk needs an exposure; give one in place of {given[0]}")
        if self.level == 0:
            raise InputError("level must be positive for a crest or negative for a trough, not 0")
        trough = self.level is not None and self.level < 0
        if self.side is None:
            vars(self)["side"] = "min" if trough else "max"
        if _checks.choice("side", self.side, ("max", "min")) == "max" and trough:
            raise InputError(f"a level of {self.level:g} is a trough; leave the side out")

    def in_sigmas(self, m0: float, m2: float) -> float:
        """The TEV of a response with these moments."""
        return _design.target(self.for_core(), m0, m2)

    def for_core(self) -> dict[str, float | None]:
        return {name: vars(self)[name] for name in ("exposure", "risk", "tev", "level")}


@dataclass(frozen=True)
class LargestOfM:
    """Alford's law of the response at t = 0: the largest of m Gaussian values, Phi(x)^m.

    Its values are in standard deviations of the response.

    Parameters
    ----------
    tev : float
        The target extreme value, in standard deviations. It sets m = 1 / (1 - Phi(tev)).
    """

    tev: float

    def __post_init__(self) -> None:
        vars(self)["tev"] = checked_tev(self.tev)

    @property
    def m(self) -> float:
        """The number of independent Gaussian values."""
        return 2 / math.erfc(self.tev / math.sqrt(2))

    @property
    def mean(self) -> float:
        """The mean of the law, in standard deviations of the response."""
        return _core.target_moments(self.tev)[0]

    @property
    def std(self) -> float:
        """The standard deviation of the law, in standard deviations of the response."""
        return _core.target_moments(self.tev)[1]

    def pdf(self, x: ArrayLike) -> Real:
        """Give the probability density.

        Parameters
        ----------
        x : array_like
            Levels, in standard deviations of the response.

        Returns
        -------
        ndarray
            The density at each level, per standard deviation.
        """
        return self._law(x, 0)

    def cdf(self, x: ArrayLike) -> Real:
        """Give the probability that a level is not exceeded.

        Parameters
        ----------
        x : array_like
            Levels, in standard deviations of the response.

        Returns
        -------
        ndarray
            The probability, for each level.
        """
        return self._law(x, 1)

    def cf(self, s: ArrayLike) -> Complex:
        """Give the characteristic function, which is the expected exp(i s x).

        Parameters
        ----------
        s : array_like
            Its arguments, per standard deviation of the response.

        Returns
        -------
        ndarray
            The complex value at each argument.
        """
        points = _checks.real_array("s", s)
        return _core.target_cf(self.tev, points.ravel()).reshape(points.shape)[()]

    def _law(self, x: ArrayLike, row: int) -> Real:
        points = _checks.real_array("x", x)
        return _core.target_law(self.tev, points.ravel())[row, :].reshape(points.shape)[()]


@dataclass(frozen=True)
class LargestCrest:
    """The law of the largest crest in an exposure, exp(-n exp(-x^2 / 2)) for x above 0.

    Its values are in standard deviations of the response.

    Parameters
    ----------
    tev : float
        The target extreme value, in standard deviations. It sets the number of cycles, n =
        exp(tev^2 / 2).
    """

    tev: float

    def __post_init__(self) -> None:
        vars(self)["tev"] = checked_tev(self.tev)

    @property
    def mean(self) -> float:
        """The mean of the law, in standard deviations of the response."""
        return self._moment(0.0, 1)

    @property
    def std(self) -> float:
        """The standard deviation of the law, in standard deviations of the response."""
        return math.sqrt(self._moment(self.mean, 2))

    def pdf(self, x: ArrayLike) -> Real:
        """Give the probability density.

        Parameters
        ----------
        x : array_like
            Levels, in standard deviations of the response.

        Returns
        -------
        ndarray
            The density at each level, per standard deviation.
        """
        above = self._crests_above(x)
        return np.asarray(np.maximum(x, 0) * above * np.exp(-above) / (1 - self._no_crest))[()]

    def cdf(self, x: ArrayLike) -> Real:
        """Give the probability that a level is not exceeded.

        Parameters
        ----------
        x : array_like
            Levels, in standard deviations of the response.

        Returns
        -------
        ndarray
            The probability, for each level.
        """
        return (np.exp(-self._crests_above(x)) - self._no_crest) / (1 - self._no_crest)

    def cf(self, s: ArrayLike) -> Complex:
        """Give the characteristic function, which is the expected exp(i s x).

        Parameters
        ----------
        s : array_like
            Its arguments, per standard deviation of the response.

        Returns
        -------
        ndarray
            The complex value at each argument.
        """
        x = self._heights[::4]
        turns = np.exp(1j * _checks.real_array("s", s)[..., None] * x)
        return np.asarray(np.trapezoid(turns * self.pdf(x), x), complex)[()]

    @property
    def _no_crest(self) -> float:
        return math.exp(-math.exp(self.tev**2 / 2))

    def _crests_above(self, x: ArrayLike) -> Real:
        height = np.maximum(_checks.real_array("x", x), 0)
        return np.asarray(np.exp((self.tev**2 - height**2) / 2))

    def _moment(self, about: float, order: int) -> float:
        x = self._heights
        return float(np.trapezoid((x - about) ** order * self.pdf(x), x))

    @property
    def _heights(self) -> Real:
        return np.linspace(math.sqrt(max(self.tev**2 - 8, 0)), math.sqrt(self.tev**2 + 70), 4001)


@dataclass(frozen=True, eq=False)
class TabulatedLargest:
    """The law exp(-count(x)) of the largest crest, from the expected counts above rising levels."""

    levels: Real
    counts: Real

    @classmethod
    def of(cls, stored: Mapping[str, Any] | None) -> "TabulatedLargest | None":
        """None unless a file's notes hold a table."""
        try:
            levels, counts = np.array([(stored or {})[key] for key in ("levels", "counts")], float)
        except (KeyError, TypeError, ValueError):
            return None
        return cls(levels, counts) if levels.ndim == 1 and levels.size > 1 else None

    @property
    def mean(self) -> float:
        return float(np.trapezoid(self.levels * self.pdf(self.levels), self.levels))

    @property
    def std(self) -> float:
        squares = (self.levels - self.mean) ** 2
        return math.sqrt(np.trapezoid(squares * self.pdf(self.levels), self.levels))

    def cdf(self, x: ArrayLike) -> Real:
        return np.exp(
            -np.exp(np.interp(_checks.real_array("x", x), self.levels, np.log(self.counts)))
        )

    def pdf(self, x: ArrayLike) -> Real:
        at, step = _checks.real_array("x", x), 5e-3 * np.ptp(self.levels)
        return np.asarray((self.cdf(at + step) - self.cdf(at - step)) / (2 * step))
