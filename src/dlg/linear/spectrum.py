"""What every sea state offers, whatever its shape."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.interpolation import running_area

_GOLDEN = (math.sqrt(5) - 1) / 2


class Spectrum(ABC):
    """A sea state. ``sea(omega)`` is its one-sided density in m^2 s/rad, at omega in rad/s.

    Spectra never change once made, so results may be cached on them.
    """

    @abstractmethod
    def _density(self, omega: Real) -> Real:
        """The density at a vector of checked frequencies, summed over directions."""

    @property
    @abstractmethod
    def _knots(self) -> Real:
        """Rising frequencies that span the energy, close enough for the trapezoid rule."""

    @cached_property
    def _area(self) -> Real:
        """The variance below each knot."""
        return running_area(self._knots, self._density(self._knots))

    @property
    def _depths(self) -> tuple[float, ...]:
        """The water depths, in metres, that went into the shape."""
        return ()

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        """Directions (D,), and the share of each frequency's energy in each: (len(omega), D).

        Directions are of travel, in degrees from the bow, for a ship that meets the sea's mean
        direction at `heading`.
        """
        return np.array([heading]), np.ones((omega.size, 1))

    def _directions(self, omega: Real, heading: float) -> Real:
        """One direction for each component, so that together they follow the spreading."""
        directions, shares = self._spreading(omega, heading)
        if directions.size == 1:
            return np.full(omega.size, directions[0])
        return np.asarray(draw_directions(directions, shares, heading, np.array([0.5]))[0])

    def __call__(self, omega: ArrayLike) -> Real:
        w = _checks.real_array("omega", omega)
        return self._density(w.ravel()).reshape(w.shape)[()]

    def moment(self, order: float) -> float:
        """The spectral moment of that order, in rad/s."""
        order = _checks.finite("order", order)
        omega = self._knots[self._knots > 0] if order < 0 else self._knots
        return float(np.trapezoid(omega**order * self._density(omega), omega))

    @cached_property
    def hs(self) -> float:
        """Significant wave height 4 sqrt(m0), in metres."""
        return 4 * math.sqrt(self.moment(0))

    @cached_property
    def tp(self) -> float:
        """Period of the spectral peak, in seconds."""
        omega = self._knots[self._knots > 0]
        return float(2 * math.pi / omega[np.argmax(self._density(omega))])

    @cached_property
    def tz(self) -> float:
        """Mean zero-upcrossing period 2 pi sqrt(m0 / m2), in seconds."""
        return 2 * math.pi * math.sqrt(self.moment(0) / self.moment(2))

    @cached_property
    def t1(self) -> float:
        """Mean period 2 pi m0 / m1, in seconds."""
        return 2 * math.pi * self.moment(0) / self.moment(1)

    @cached_property
    def te(self) -> float:
        """Energy period 2 pi m_-1 / m0, in seconds."""
        return 2 * math.pi * self.moment(-1) / self.moment(0)

    def spread(self, *, s: float) -> "Spectrum":
        """This sea made short-crested, with energy in proportion to cos^2s of half the angle."""
        from dlg.linear.mixed_seas import Spread

        return Spread(self, _checks.positive("s", s))

    def turned(self, angle: float) -> "Spectrum":
        """This sea travelling `angle` degrees counter-clockwise of the heading."""
        from dlg.linear.mixed_seas import Turned

        return Turned(self, _checks.finite("angle", angle))

    def __add__(self, other: "Spectrum") -> "Spectrum":
        from dlg.linear.mixed_seas import Sum

        return Sum((self, other)) if isinstance(other, Spectrum) else NotImplemented

    def __radd__(self, other: int) -> "Spectrum":
        return self if isinstance(other, int) and other == 0 else NotImplemented  # for sum()


def require_sea(sea: object) -> None:
    if not isinstance(sea, Spectrum):
        raise InputError(f"sea must be a spectrum such as dlg.jonswap(...), not {sea!r}")


def draw_directions(directions: Real, shares: Real, heading: float, starts: Real) -> Real:
    """For each of `starts`, one of `directions` for each row of `shares`.

    Quantiles that step by the golden ratio from the start cover the spreading evenly within any
    run of neighbouring frequencies.
    """
    order = np.argsort((directions - heading + 180) % 360, kind="stable")
    below = np.cumsum(shares[:, order], axis=1)
    quantiles = (starts[:, None] + _GOLDEN * np.arange(len(shares))) % 1 * below[:, -1]
    return np.asarray(directions[order][[(below < q[:, None]).sum(axis=1) for q in quantiles]])
