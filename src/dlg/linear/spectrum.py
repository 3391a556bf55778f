"""What every sea state offers, and seas that are spread, turned, cut or summed."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _design
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.interpolation import merge_knots


class Spectrum(ABC):
    """A sea state, as `jonswap`, `read_spectrum` and the like return it.

    A sea never changes once it is made. Independent seas, such as a wind sea and a swell, are added
    with ``+``.

    Examples
    --------
    >>> sea = dlg.jonswap(hs=4, tp=8) + dlg.jonswap(hs=3, tp=15).turned(60)
    >>> sea.hs
    5.0
    """

    @abstractmethod
    def _density(self, omega: Real) -> Real:
        """The density at a vector of checked frequencies, summed over directions."""

    @property
    @abstractmethod
    def _knots(self) -> Real:
        """See `sea_knots`."""

    @property
    def _depths(self) -> tuple[float, ...]:
        """The water depths, in metres, that went into the shape."""
        return ()

    @property
    def _cutoff(self) -> float:
        return math.inf

    @property
    def _family(self) -> tuple[Hashable, float]:
        """See `sea_family`."""
        return id(self), 1.0

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        return np.array([heading]), np.ones((omega.size, 1))

    def __call__(self, omega: ArrayLike) -> Real:
        """Give the spectral density, summed over all directions.

        Parameters
        ----------
        omega : array_like
            Wave frequencies, in rad/s.

        Returns
        -------
        ndarray
            The one-sided density in m^2 s/rad, shaped like `omega`.
        """
        w = _checks.real_array("omega", omega)
        return self._density(w.ravel()).reshape(w.shape)[()]

    def moment(self, order: float) -> float:
        """Give a spectral moment: the integral of omega^order times the density.

        Parameters
        ----------
        order : float
            The power of the wave frequency.

        Returns
        -------
        float
            The moment, in m^2 (rad/s)^order.
        """
        order = _checks.finite("order", order)
        omega = self._knots[self._knots > 0] if order < 0 else self._knots
        return float(np.trapezoid(omega**order * self._density(omega), omega))

    @cached_property
    def hs(self) -> float:
        """The significant wave height 4 sqrt(m0), in metres."""
        return 4 * math.sqrt(self.moment(0))

    @cached_property
    def tp(self) -> float:
        """The period of the spectral peak, in seconds."""
        omega = self._knots[self._knots > 0]
        return float(2 * math.pi / omega[np.argmax(self._density(omega))])

    @cached_property
    def tz(self) -> float:
        """The mean zero-upcrossing period 2 pi sqrt(m0 / m2), in seconds."""
        return 2 * math.pi * math.sqrt(self.moment(0) / self.moment(2))

    @cached_property
    def t1(self) -> float:
        """The mean period 2 pi m0 / m1, in seconds."""
        return 2 * math.pi * self.moment(0) / self.moment(1)

    @cached_property
    def te(self) -> float:
        """The energy period 2 pi m(-1) / m0, in seconds."""
        return 2 * math.pi * self.moment(-1) / self.moment(0)

    def spread(self, *, s: float | None = None, n: float | None = None) -> "Spectrum":
        """Make this sea short-crested, by one of two laws of the angle from its mean direction.

        Parameters
        ----------
        s : float, optional
            The energy is in proportion to cos^2s of half the angle, over the whole circle.
        n : float, optional
            The energy is in proportion to cos^n of the whole angle, within 90 degrees, as class
            rules have it. Give either `s` or `n`.

        Returns
        -------
        Spectrum
            A sea with the same density over frequency.
        """
        if (s is None) == (n is None):
            raise InputError("give one of s, for cos^2s of half the angle, and n, for cos^n")
        if n is None:
            return Spread(self, _checks.positive("s", s))
        return Spread(self, _checks.positive("n", n), half_circle=True)

    def turned(self, angle: float) -> "Spectrum":
        """Turn this sea away from the heading, as a swell that crosses a wind sea is turned.

        Parameters
        ----------
        angle : float
            The angle in degrees, counter-clockwise from the RAO's heading.

        Returns
        -------
        Spectrum
            A sea with the same density over frequency.
        """
        return Turned(self, _checks.finite("angle", angle))

    def cut(self, omega: float) -> "Spectrum":
        """Leave out all the waves above a frequency.

        Parameters
        ----------
        omega : float
            The highest wave frequency (not encounter frequency), in rad/s.

        Returns
        -------
        Spectrum
            A sea with the same density below `omega`. It is not scaled up, so its Hs is a little
            less.
        """
        sea = Cut(self, _checks.positive("cutoff", omega))
        if sea.tp > self.tp:
            _design.check_cutoff(sea.omega, self.tp, self.hs, sea.hs)
        return sea

    def __add__(self, other: "Spectrum") -> "Spectrum":
        return Sum((self, other)) if isinstance(other, Spectrum) else NotImplemented

    def __radd__(self, other: int) -> "Spectrum":
        return self if isinstance(other, int) and other == 0 else NotImplemented  # for sum()


def require_sea(sea: object) -> None:
    if not isinstance(sea, Spectrum):
        raise InputError(f"sea must be a spectrum such as dlg.jonswap(...), not {sea!r}")


def spreading(sea: Spectrum, omega: Real, heading: float) -> tuple[Real, Real]:
    """Directions (D,), and the share of each frequency's energy in each: (len(omega), D).

    Directions are of travel, in degrees from the bow, for a ship that meets the sea's mean
    direction at `heading`.
    """
    return sea._spreading(omega, heading)


def sea_cutoff(sea: Spectrum) -> float:
    """The frequency at which the sea was cut, in rad/s; infinite if it was not."""
    return sea._cutoff


def sea_family(sea: Spectrum) -> tuple[Hashable, float]:
    """A key that is shared by seas which differ only in height, and this one's relative height."""
    return sea._family


def sea_knots(sea: Spectrum) -> Real:
    """Rising frequencies that span the energy, close enough for the trapezoid rule."""
    return sea._knots


@dataclass(frozen=True, repr=False)
class _Redirected(Spectrum):
    """A sea made from one other, by default with its density over frequency."""

    sea: Spectrum

    def _density(self, omega: Real) -> Real:
        return self.sea._density(omega)

    @property
    def _knots(self) -> Real:
        return self.sea._knots

    @property
    def _depths(self) -> tuple[float, ...]:
        return self.sea._depths

    @property
    def _cutoff(self) -> float:
        return self.sea._cutoff

    @property
    def _family(self) -> tuple[Hashable, float]:
        key, height = self.sea._family
        own = [getattr(self, field.name) for field in fields(self)[1:]]
        return (type(self), key, *own), height

    @cached_property
    def hs(self) -> float:
        return self.sea.hs

    @cached_property
    def tp(self) -> float:
        return self.sea.tp


@dataclass(frozen=True, repr=False)
class Turned(_Redirected):
    angle: float

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        return self.sea._spreading(omega, heading + self.angle)

    def __repr__(self) -> str:
        return f"{self.sea!r}.turned({self.angle!r})"


@dataclass(frozen=True, repr=False)
class Spread(_Redirected):
    """The cos-2s law of Longuet-Higgins, Cartwright and Smith (1963), or else the cos^n law."""

    exponent: float
    """s, or n if the law covers half the circle."""
    half_circle: bool = False

    def __post_init__(self) -> None:
        if self.sea._spreading(self.sea._knots[-1:], 0.0)[0].size > 1:
            raise InputError(
                f"{self.sea!r} already has several directions; spread each part before adding them"
            )

    @cached_property
    def _fan(self) -> tuple[Real, Real]:
        """Angles from the mean direction, and the share of the energy at each."""
        power, reach = (self.exponent, 90) if self.half_circle else (2 * self.exponent, 180)
        return _design.fan(power, reach)

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        angles, shares = self._fan
        mean = self.sea._spreading(omega[:1], heading)[0]
        return mean + angles, np.broadcast_to(shares, (omega.size, shares.size))

    def __repr__(self) -> str:
        return f"{self.sea!r}.spread({'n' if self.half_circle else 's'}={self.exponent!r})"


@dataclass(frozen=True, repr=False)
class Cut(_Redirected):
    omega: float

    @cached_property
    def _knots(self) -> Real:
        return _design.cut_knots(self.sea._knots, self.omega)

    def _density(self, omega: Real) -> Real:
        return np.where(omega <= self.omega, self.sea._density(omega), 0.0)

    @property
    def _cutoff(self) -> float:
        return min(self.omega, self.sea._cutoff)

    @cached_property
    def hs(self) -> float:
        return self.sea.hs * math.sqrt(self.moment(0) / self.sea.moment(0))

    @cached_property
    def tp(self) -> float:
        return max(self.sea.tp, 2 * math.pi / self.omega)

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        return self.sea._spreading(omega, heading)

    def __repr__(self) -> str:
        return f"{self.sea!r}.cut({self.omega!r})"


@dataclass(frozen=True, repr=False)
class Sum(Spectrum):
    """Independent wave systems, such as a wind sea and a swell."""

    parts: tuple[Spectrum, ...]

    def _density(self, omega: Real) -> Real:
        return np.asarray(np.sum([part._density(omega) for part in self.parts], axis=0))

    @cached_property
    def _knots(self) -> Real:
        return merge_knots([part._knots for part in self.parts])

    @property
    def _depths(self) -> tuple[float, ...]:
        return tuple(depth for part in self.parts for depth in part._depths)

    @property
    def _cutoff(self) -> float:
        return max(part._cutoff for part in self.parts)

    @cached_property
    def hs(self) -> float:
        return math.hypot(*(part.hs for part in self.parts))

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        fans = [part._spreading(omega, heading) for part in self.parts]
        directions = np.unique(np.concatenate([angles for angles, _ in fans]))
        energy = np.zeros((omega.size, directions.size))
        for part, (angles, shares) in zip(self.parts, fans, strict=True):
            # The floor gives the shares a meaning where no part has energy.
            density = np.maximum(part._density(omega), 1e-200)
            energy[:, np.searchsorted(directions, angles)] += density[:, None] * shares
        return directions, energy / energy.sum(axis=1, keepdims=True)

    def __repr__(self) -> str:
        return f"({' + '.join(map(repr, self.parts))})"
