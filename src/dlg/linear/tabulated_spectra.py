"""Sea states from a table: a buoy, a hindcast or a record."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _design
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.spectrum import Spectrum

_WIDEST_STEP = 5.0  # degrees between the directions that stand for a sector


@dataclass(frozen=True, eq=False, repr=False, init=False)
class TabulatedSpectrum(Spectrum):
    """A long-crested sea from a table, linear between its points and zero outside them.

    Parameters
    ----------
    omega : array_like
        Rising frequencies in rad/s, on any grid.
    density : array_like
        The one-sided density in m^2 s/rad. For a table in Hz, multiply the frequencies by 2 pi and
        divide the density by 2 pi.
    name : str, default ""
        Where the table came from, for labels.
    """

    omega: Real
    density: Real
    name: str

    def __init__(self, omega: ArrayLike, density: ArrayLike, *, name: str = "") -> None:
        w = _checks.frequencies("omega", omega)
        vars(self).update(omega=w, density=_checked_density(density, w.shape), name=str(name))
        if not self.density[w > 0].any():
            raise InputError("density is zero at every frequency above zero; give a sea with waves")

    def _density(self, omega: Real) -> Real:
        return np.interp(omega, self.omega, self.density, left=0, right=0)

    @cached_property
    def _knots(self) -> Real:
        return _design.sea_knots(self.omega, 0)

    def __repr__(self) -> str:
        label = f"{self.name!r}, " if self.name else ""
        return (
            f"{type(self).__name__}({label}{self.omega.size} frequencies, hs={self.hs:.4g}, "
            f"tp={self.tp:.4g})"
        )


@dataclass(frozen=True, eq=False, repr=False, init=False)
class DirectionalSpectrum(TabulatedSpectrum):
    """A short-crested sea from a table over frequency and direction.

    The sea is turned as a whole, so that its `mean_direction` meets the ship at the RAO's heading.
    `heading_for` gives the heading that belongs to a compass course.

    Parameters
    ----------
    omega : array_like
        Rising frequencies in rad/s, on any grid.
    directions : array_like
        The directions of travel, in degrees counter-clockwise from east and in any order. This is
        270 minus the compass bearing that the waves come from. Each stands for the sector half-way
        to its neighbours, except that a gap much wider than the others holds no energy.
    density : array_like
        The density in m^2 s/rad per radian of direction, shaped (frequencies, directions).
    name : str, default ""
        Where the table came from, for labels.

    Attributes
    ----------
    directions : ndarray
        The directions in rising order, from 0 up to 360 degrees.
    directional_density : ndarray
        The table in the order of `directions`.
    density : ndarray
        The table's integral over direction, in m^2 s/rad.
    """

    directions: Real
    directional_density: Real

    def __init__(
        self, omega: ArrayLike, directions: ArrayLike, density: ArrayLike, *, name: str = ""
    ) -> None:
        w = _checks.frequencies("omega", omega)
        given = _checks.vector("directions", directions, least=2)
        table = _checked_density(density, (w.size, given.size))
        if given.size > 7 and np.ptp(given) > math.pi and np.abs(given).max() < 6.3:
            warn(f"directions reach only {given.max():.3g}, which looks like radians; give degrees")
        angles, first, which = np.unique(
            np.round(given, 9) % 360, return_index=True, return_inverse=True
        )
        if angles.size < 2 or not np.allclose(table[:, first][:, which], table, rtol=1e-6, atol=0):
            raise InputError("directions holds one direction twice (0 is 360); keep one of them")
        vars(self).update(
            directions=_checks.frozen(angles), directional_density=_checks.frozen(table[:, first])
        )
        widths = np.radians(np.add(*self._half_sectors))
        super().__init__(w, self.directional_density @ widths, name=name)

    @cached_property
    def _half_sectors(self) -> tuple[Real, Real]:
        """Degrees that each direction's sector reaches clockwise and counter-clockwise."""
        gaps = np.diff(self.directions, append=self.directions[0] + 360)
        widest = int(np.argmax(gaps))
        if gaps[widest] > 1.5 * np.delete(gaps, widest).max():  # a table for part of the circle
            ahead, behind = gaps.copy(), np.roll(gaps, 1)
            after = (widest + 1) % gaps.size
            ahead[widest], behind[after] = behind[widest], ahead[after]
            return behind / 2, ahead / 2
        return np.roll(gaps, 1) / 2, gaps / 2

    @cached_property
    def _fan(self) -> tuple[Real, Real]:
        """Directions that fill the sectors with energy, and the density that each carries."""
        behind, ahead = self._half_sectors
        width = behind + ahead
        parts = math.ceil(width.max() / _WIDEST_STEP - 1e-6)
        start = self.directions - behind
        angles = (start[:, None] + width[:, None] * (np.arange(parts) + 0.5) / parts).ravel()
        energy = np.repeat(self.directional_density * np.radians(width) / parts, parts, axis=1)
        kept = energy.any(axis=0)
        return angles[kept], energy[:, kept]

    @cached_property
    def mean_direction(self) -> float:
        """The mean direction of the energy's travel, in degrees counter-clockwise from east."""
        angles, energy = self._fan
        pull = np.trapezoid(energy, self.omega, axis=0) @ np.exp(1j * np.radians(angles))
        return round(float(np.angle(pull, deg=True)), 9) % 360

    def heading_for(self, *, course: float) -> float:
        """Give the heading at which a ship on a compass course meets this sea.

        Parameters
        ----------
        course : float
            The compass bearing that the bow points at, in degrees clockwise from north.

        Returns
        -------
        float
            The mean heading of the waves in degrees, where 180 is head seas.
        """
        return (self.mean_direction - 90 + _checks.finite("course", course)) % 360

    def long_crested(self) -> TabulatedSpectrum:
        """Put all the energy in one direction.

        Returns
        -------
        TabulatedSpectrum
            A long-crested sea with the same density over frequency.
        """
        return TabulatedSpectrum(self.omega, self.density, name=self.name)

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        angles, table = self._fan
        place = np.interp(omega, self.omega, np.arange(self.omega.size))
        row = np.minimum(place.astype(int), self.omega.size - 2)
        weight = (place - row)[:, None]
        # The floor gives the shares a meaning where there is no energy.
        energy = (1 - weight) * table[row] + weight * table[row + 1] + 1e-200
        return angles - self.mean_direction + heading, energy / energy.sum(axis=1, keepdims=True)


def _checked_density(density: ArrayLike, shape: tuple[int, ...]) -> Real:
    table = _checks.real_array("density", density)
    if table.shape != shape:
        axes = "omega" if len(shape) == 1 else "omega and direction"
        raise InputError(f"density is shaped {table.shape}; give {shape}, one for each {axes}")
    if table.min() < 0:
        raise InputError(f"density holds the negative value {table.min():g}; replace it with zero")
    return _checks.frozen(table.copy())
