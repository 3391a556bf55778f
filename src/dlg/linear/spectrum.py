"""What every sea state offers, whatever its shape."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real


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

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        """Directions (D,), and the share of each frequency's energy in each: (len(omega), D).

        Directions are of travel, in degrees from the bow, for a ship that meets the sea's mean
        direction at `heading`.
        """
        return np.array([heading]), np.ones((omega.size, 1))

    def _directions(self, omega: Real, heading: float) -> Real:
        """One direction for each component, so that together they follow the spreading."""
        return np.full(omega.size, heading)

    def __call__(self, omega: ArrayLike) -> Real:
        w = _checks.real_array("omega", omega)
        return self._density(w.ravel()).reshape(w.shape)[()]

    def moment(self, order: float) -> float:
        """The spectral moment of that order, in rad/s."""
        omega = self._knots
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
