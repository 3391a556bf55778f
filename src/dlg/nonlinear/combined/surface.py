"""Where a failure surface comes closest to calm water. No waves are simulated here.

Only the sign of the margin is used, so its units, corners and jumps do not matter.
"""

import math
from dataclasses import dataclass

import numpy as np

from dlg._types import Real
from dlg.errors import warn
from dlg.nonlinear.combined.margin import Margin

_SPREADS = (1.0, 1.4, 2.0, 2.7, 3.6, 5.0)
_TRIALS = 100_000
_ENOUGH_HITS = 1000
_POINTS = 4000
_MOVES = 8
_SLACK = 0.35  # a surrogate's waves still find a failure this many sigmas below its own
_NEGLIGIBLE = 0.004


@dataclass(frozen=True, eq=False)
class FailureRegion:
    """The failure region, as the sea visits it."""

    points: Real
    """(rank, n): states at random moments of failure. There are none if nothing fails."""
    probability: float
    """The share of the time spent in failure."""

    @property
    def distance(self) -> float:
        """From calm water to the nearest failure, in sigmas."""
        return float(np.linalg.norm(self.points, axis=0).min(initial=math.inf))


def explore(margin: Margin, rng: np.random.Generator) -> FailureRegion:
    """Sample the failure region: inflate the loads until it is hit often, then deflate them."""
    if margin(np.zeros((margin.loads.rank, 1)))[0] > 0:
        warn("the margin is positive with no load at all; it must be positive only for failure")
    trials = rng.standard_normal((margin.loads.rank, _TRIALS))
    points, spread = trials[:, :0], 1.0
    for scale in _SPREADS:
        failed = (margin if scale == 1 else margin.unchecked)(scale * trials) > 0
        if failed.sum() > points.shape[1]:
            points, spread = scale * trials[:, failed], scale
        if points.shape[1] >= _ENOUGH_HITS:
            break
    probability = points.shape[1] / _TRIALS
    if not probability:
        warn("the margin is nowhere positive within about 20 sigmas of the loads; check its units")
    while spread > 1:
        points, spread, ratio = _deflate(points, spread, rng)
        points = _scatter(margin, points, spread, rng)
        probability *= ratio
    return FailureRegion(points[:, :_POINTS], probability)


def _deflate(points: Real, spread: float, rng: np.random.Generator) -> tuple[Real, float, float]:
    """Resample for a smaller spread. Also returns it, and the factor on the probability."""
    half_square = (points**2).sum(axis=0) / 2
    precision = min(1.0, spread**-2 + 0.8 / max(float(half_square.std()), 0.1 * spread**2))
    weight = np.exp(-(precision - spread**-2) * half_square)
    ratio = float(weight.mean()) * (precision * spread**2) ** (len(points) / 2)
    chosen = rng.choice(weight.size, _POINTS, p=weight / weight.sum())
    return points[:, chosen], precision**-0.5, ratio


def _scatter(margin: Margin, points: Real, spread: float, rng: np.random.Generator) -> Real:
    """Markov moves of mixed sizes that keep the law of the points and part the duplicates."""
    for _ in range(_MOVES):
        size = np.exp(rng.uniform(-3.5, -0.2, points.shape[1]))
        moved = np.sqrt(1 - size**2) * points + size * spread * rng.standard_normal(points.shape)
        points = np.where(margin.unchecked(moved) > 0, moved, points)
    return points


def design_points(
    margin: Margin, region: FailureRegion, most: int, rng: np.random.Generator
) -> list[Real]:
    """The most probable failure point of each mode, nearest first.

    Where the surface bends around calm water, further points on it cover what those leave out.
    """
    found: list[Real] = []
    left = region.points
    if margin(np.zeros((margin.loads.rank, 1)))[0] > 0:
        return found
    while len(found) < most and left.shape[1] > _NEGLIGIBLE * region.points.shape[1]:
        starts = _to_surface(margin, left[:, :100])
        start = starts[:, _covers(starts, left).sum(axis=1).argmax()]
        point = _slide_inward(margin, start, rng)
        if found and _covers(np.column_stack(found), point[:, None]).any():
            point = start
        found.append(point)
        left = left[:, ~_covers(point[:, None], left)[0]]
    return sorted(found, key=lambda point: float(point @ point))


def _covers(centres: Real, points: Real) -> np.typing.NDArray[np.bool_]:
    """(centres, points): whether the point lies near or beyond the centre's tangent plane."""
    distance = np.maximum(np.linalg.norm(centres, axis=0), 1e-300)
    return np.asarray((centres / distance).T @ points > distance[:, None] - _SLACK)


def _to_surface(margin: Margin, points: Real) -> Real:
    """Bisect between calm water and points that fail."""
    scale = np.ones(points.shape[1])
    for halving in range(1, 17):
        nearer = scale - 0.5**halving
        scale = np.where(margin.unchecked(nearer * points) > 0, nearer, scale)
    return scale * points


def _slide_inward(margin: Margin, point: Real, rng: np.random.Generator) -> Real:
    """Follow the surface to the locally nearest point, by random turns of shrinking size."""
    turn = 0.2
    for _ in range(40 * len(point)):
        distance = float(np.linalg.norm(point))
        if distance < 1e-3:
            break
        trials = point[:, None] + turn * distance * rng.standard_normal((len(point), 200))
        trials *= distance * (1 - 4e-5) / np.linalg.norm(trials, axis=0)
        better = trials[:, margin.unchecked(trials) > 0]
        if better.size:
            better = _to_surface(margin, better)
            point = better[:, np.linalg.norm(better, axis=0).argmin()]
        elif (turn := turn / 2) < 3e-4:
            break
    return point
