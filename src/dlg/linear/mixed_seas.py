"""Seas made from other seas: spread, turned and summed."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.interpolation import merge_knots
from dlg.linear.spectrum import Spectrum

_WIDEST_STEP = 5.0  # degrees between the directions of a spread sea
_NEGLIGIBLE = 1e-7  # of the mean direction's energy: an RAO need not cover such directions


@dataclass(frozen=True, repr=False)
class _Redirected(Spectrum):
    """A sea with another's density over frequency."""

    sea: Spectrum

    def _density(self, omega: Real) -> Real:
        return self.sea._density(omega)

    @property
    def _knots(self) -> Real:
        return self.sea._knots

    @property
    def _depths(self) -> tuple[float, ...]:
        return self.sea._depths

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
    """The cos-2s law of Longuet-Higgins, Cartwright and Smith (1963), over the whole circle."""

    s: float

    def __post_init__(self) -> None:
        if self.sea._spreading(self.sea._knots[-1:], 0.0)[0].size > 1:
            raise InputError(
                f"{self.sea!r} already has several directions; spread each part before adding them"
            )

    @cached_property
    def _fan(self) -> tuple[Real, Real]:
        """Angles from the mean direction, and the share of the energy at each."""
        width = math.degrees(math.sqrt(2 / (self.s + 1)))
        step = _WIDEST_STEP / math.ceil(4 * _WIDEST_STEP / width)
        count = math.floor(min(180 - step / 2, 7 * width) / step)
        angles = step * np.arange(-count, count + 1.0)
        weights = np.cos(np.radians(angles / 2)) ** (2 * self.s)
        kept = weights > _NEGLIGIBLE
        return angles[kept], weights[kept] / weights[kept].sum()

    def _spreading(self, omega: Real, heading: float) -> tuple[Real, Real]:
        angles, shares = self._fan
        mean = self.sea._spreading(omega[:1], heading)[0]
        return mean + angles, np.broadcast_to(shares, (omega.size, shares.size))

    def __repr__(self) -> str:
        return f"{self.sea!r}.spread(s={self.s!r})"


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
