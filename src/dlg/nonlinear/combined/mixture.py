"""The law of the state at t = 0 in the NL-DLG waves, and its ratio to the sea's own law."""

import math
from dataclasses import dataclass

import numpy as np

from dlg._types import Real
from dlg.nonlinear.combined.surface import FailureRegion

_AT_FAILURE, _AT_TEV = 0.55, 0.3  # shares of the waves; the rest are the safety net
_ANY_DIRECTION, _ORDINARY = 0.06, 0.03
_TEV_SPREAD = 0.55  # wider than the law of the maximum, so that other designs find their level


@dataclass(frozen=True, eq=False)
class Height:
    """A surrogate at a normally distributed height. The rest of the state is left as it comes."""

    direction: Real
    mean: float
    spread: float

    def impose(self, states: Real, rng: np.random.Generator) -> Real:
        height = rng.normal(self.mean, self.spread, states.shape[1])
        return states + np.outer(self.direction, height - self.direction @ states)

    def ratio(self, states: Real) -> Real:
        z = np.tensordot(self.direction, states, 1)
        return np.asarray(np.exp((z**2 - ((z - self.mean) / self.spread) ** 2) / 2) / self.spread)


@dataclass(frozen=True, eq=False)
class Radius:
    """The state far out in any direction, its squared length following a gamma law."""

    mean: float
    spread: float

    @property
    def _gamma(self) -> tuple[float, float]:
        shape = (self.mean / (2 * self.spread)) ** 2
        return shape, self.mean**2 / shape

    def impose(self, states: Real, rng: np.random.Generator) -> Real:
        square = rng.gamma(*self._gamma, states.shape[1])
        return np.asarray(states * np.sqrt(square / (states**2).sum(axis=0)))

    def ratio(self, states: Real) -> Real:
        (shape, scale), half = self._gamma, len(states) / 2
        square = np.maximum(np.einsum("d...,d...->...", states, states), 1e-30)
        constant = math.lgamma(half) + half * math.log(2)
        constant -= math.lgamma(shape) + shape * math.log(scale)
        exponent = (shape - half) * np.log(square) + square * (0.5 - 1 / scale) + constant
        return np.asarray(np.exp(exponent))


@dataclass(frozen=True, eq=False)
class Mixture:
    laws: tuple[Height | Radius, ...]
    shares: Real
    """The first is that of ordinary waves, on which nothing is imposed."""

    def impose(self, states: Real, rng: np.random.Generator) -> Real:
        """Turn standard normal states (rank, n) into draws from the mixture."""
        which = rng.choice(len(self.laws), states.shape[1], p=self.shares)
        drawn = np.empty_like(states)
        for index, law in enumerate(self.laws):
            drawn[:, which == index] = law.impose(states[:, which == index], rng)
        return drawn

    def ratio(self, states: Real) -> Real:
        """How much more often the mixture gives these states than the sea does."""
        total = np.full(states.shape[1:], self.shares[0])
        for share, law in zip(self.shares[1:], self.laws[1:], strict=True):
            total += share * law.ratio(states)
        return total


def aim(directions: Real, tevs: Real, region: FailureRegion) -> Mixture:
    """Waves for each surrogate at its exposure maximum, and at the height where it meets failure.

    A few more go out in every direction, and find the failures that the surrogates miss.
    """
    # Where failure is an everyday event, it is survival that must be counted.
    ordinary = _ORDINARY + min(1.0, 20 * region.probability)
    parts: list[tuple[Height | Radius, float]] = [(Height(directions[0], 0.0, 1.0), ordinary)]
    for direction, tev in zip(directions, tevs, strict=True):
        parts.append((Height(direction, tev + 0.1, _TEV_SPREAD), _AT_TEV / len(tevs)))
    parts.append((Radius(tevs.mean() + 0.6, 0.7), _ANY_DIRECTION))
    if region.points.size:
        parts += _at_failure(directions, region.points)
    laws, shares = zip(*parts, strict=True)
    return Mixture(laws, np.array(shares) / sum(shares))


def _at_failure(directions: Real, points: Real) -> list[tuple[Height | Radius, float]]:
    heights, radius = directions @ points, np.linalg.norm(points, axis=0)
    owner, top = heights.argmax(axis=0), heights.max(axis=0)
    # The rest of a covered point's length is no more than chance gives it.
    others = len(points) - 1
    stray = float(np.mean(radius**2 - top**2 > others + 3 * math.sqrt(2 * others) + 1))
    stray = min(0.8, 3 * stray)
    around = Radius(max(radius.mean(), 1.5), max(1.3 * radius.std(), 0.3))
    parts: list[tuple[Height | Radius, float]] = [(around, _ANY_DIRECTION + _AT_FAILURE * stray)]
    owned = np.bincount(owner, minlength=len(directions)) ** 0.7
    for index in np.flatnonzero(owned):
        own = top[owner == index]
        law = Height(directions[index], own.mean(), max(1.2 * own.std(), 0.25))
        parts.append((law, _AT_FAILURE * (1 - stray) * owned[index] / owned.sum()))
    return parts
