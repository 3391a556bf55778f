"""The asymptotic outcrossing rate, from the points of a boundary that lie nearest the mean."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, spatial

from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.regions.boundaries import Whitened, gaussian_points

_FARTHEST = 38.0  # standard deviations: beyond it every rate underflows
_RAY_STEP = 0.2
_NEGLIGIBLE = 28.0  # in squared distance beyond the nearest point's: a factor of 1e-6
_MOST_STARTS = 64
_DIFFERENCE = 1e-3
_FLAT = 1e-5  # of 1 - k r: within the error of the differences
_LARGEST_ERROR = 0.25

Margin = Callable[[Real], Real]
"""From whitened points (m, n) to values (m,) that are positive where it is unsafe."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Asymptote:
    """The asymptotic rate of leaving a safe region, as `GaussianVector.asymptote` returns it.

    The arrays have a row for each point of the boundary that lies locally nearest to the mean.

    Attributes
    ----------
    points : ndarray
        The most likely ways to fail, in the responses' own units, with the nearest first.
    distances : ndarray
        Their distances from the mean, in standard deviations.
    curvatures : ndarray
        The principal curvatures times the distance. The formula is infinite where one of them is 1.
    rates : ndarray
        The outcrossings per second near each point.
    reliable : bool
        False if the formula breaks down.
    message : str
        The reason for that verdict.
    """

    points: Real
    distances: Real
    curvatures: Real
    rates: Real
    reliable: bool
    message: str

    @property
    def rate(self) -> float:
        """The outcrossings per second, summed over the points."""
        return float(self.rates.sum())

    def __repr__(self) -> str:
        return (
            f"Asymptote(rate={self.rate:.4g}, {len(self.points)} nearest points from "
            f"{self.distances[0]:.4g} sigma, reliable={self.reliable})"
        )


@dataclass(frozen=True, eq=False)
class _Point:
    z: Real
    distance: float
    curvatures: Real
    rate: float
    error: float
    """A rough size of the terms that the formula leaves out, relative to it."""


def asymptote(space: Whitened, mean: Real, margin: Margin) -> Asymptote:
    if margin(np.zeros((1, mean.size)))[0] >= 0:
        raise InputError("margin must be negative at the mean: it is positive where it is unsafe")
    found: list[_Point] = []
    starts = _starts(margin, mean.size)
    for start in starts[:_MOST_STARTS]:
        z = _descend(margin, start)
        if all(np.linalg.norm(z - point.z) > 0.05 for point in found):
            found.append(_expand(space, margin, z))
    # Where k r > 1 the distance has a saddle, which stands in only if there is nothing else.
    found = [p for p in found if p.curvatures.max(initial=0) < 1 + _FLAT] or found
    found.sort(key=lambda point: point.distance)
    found = [p for p in found if p.distance**2 < found[0].distance ** 2 + _NEGLIGIBLE]
    trouble = _trouble(found)
    if trouble:
        warn(f"the asymptotic formula breaks down: {trouble}; use an exact rate, or simulate")
    return Asymptote(
        points=mean + np.array([point.z for point in found]) @ space.factor.T,
        distances=np.array([point.distance for point in found]),
        curvatures=np.array([point.curvatures for point in found]),
        rates=np.array([point.rate for point in found]),
        reliable=not trouble,
        message=trouble or "the boundary is close to its parabolas at the nearest points",
    )


def _trouble(points: list[_Point]) -> str:
    worst = max(points, key=lambda p: p.error * p.rate if p.rate else 0)
    total = sum(point.rate for point in points)
    if math.isfinite(total) and sum(p.error * p.rate for p in points) <= _LARGEST_ERROR * total:
        return (
            "" if len(points) < _MOST_STARTS else f"there are {len(points)} or more nearest points"
        )
    bend = float(worst.curvatures.max())
    where = f"at the nearest point {worst.distance:.3g} sigma out, where k r is {bend:.3g},"
    if bend > 0.5:
        return f"{where} the boundary follows the sphere about the mean (k r = 1) too closely"
    return f"{where} the boundary has a corner or is far from a parabola"


def _starts(margin: Margin, n: int) -> Real:
    """Where rays from the mean first meet the boundary sooner than their neighbours do."""
    if n == 2:
        angles = np.radians(np.arange(0.1, 360, 0.5))
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        rays = np.vstack([np.eye(n), -np.eye(n), gaussian_points(n, 4096)[: 4096 * (n > 1)]])
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    reach, radius = np.full(len(rays), np.inf), _RAY_STEP
    while radius < min(_FARTHEST, math.sqrt(reach.min() ** 2 + _NEGLIGIBLE) + 1 + n / 2):
        free = np.flatnonzero(np.isinf(reach))
        if not free.size:
            break
        reach[free[margin(radius * rays[free]) > 0]] = radius
        radius += _RAY_STEP
    hit = np.flatnonzero(np.isfinite(reach))
    if not hit.size:
        raise InputError(
            f"margin is nowhere positive within {_FARTHEST:g} standard deviations of the mean; "
            "check its sign and its units"
        )
    for step in _RAY_STEP / 2.0 ** np.arange(1, 25):
        reach[hit] -= step * (margin((reach[hit, None] - step) * rays[hit]) > 0)
    neighbours = spatial.KDTree(rays).query(rays[hit], k=2 * n - 1)[1].reshape(hit.size, -1)
    lowest = hit[reach[hit] <= reach[neighbours].min(axis=1)]
    lowest = lowest[np.argsort(reach[lowest])]
    return _spread_out(rays[lowest], reach[lowest])


def _spread_out(rays: Real, reach: Real) -> Real:
    """The points, nearest first, except that a new direction goes before a near repeat."""
    crowding = np.triu(rays @ rays.T > 0.7, 1).sum(axis=0)
    return np.asarray((rays * reach[:, None])[np.argsort(crowding, kind="stable")])


def _gradient(margin: Margin, z: Real, step: float = 1e-5) -> Real:
    offsets = step * np.eye(z.size)
    return (margin(z + offsets) - margin(z - offsets)) / (2 * step)


def _descend(margin: Margin, start: Real) -> Real:
    """Slide along the boundary to the nearest point."""
    slope = float(np.linalg.norm(_gradient(margin, start)))
    if not 0 < slope < math.inf:
        raise InputError("margin has no slope on the boundary; give a smooth function, not a flag")
    unsafe = optimize.NonlinearConstraint(
        lambda z: margin(z[None]) / slope, 0, np.inf, lambda z: _gradient(margin, z)[None] / slope
    )

    def half_square(z: Real) -> tuple[float, Real]:
        return float(z @ z) / 2, z.copy()

    z = optimize.minimize(
        half_square,
        start,
        method="SLSQP",
        jac=True,
        constraints=unsafe,
        tol=1e-13,
    ).x
    on_boundary = abs(margin(z[None])[0]) < 1e-5 * slope
    return z if on_boundary and z @ z <= start @ start + 1e-6 else start


def _expand(space: Whitened, margin: Margin, z: Real) -> _Point:
    """The report's formula at one point, in the axes of principal curvature."""
    r = float(np.linalg.norm(z))
    normal = z / r
    slope = float(_gradient(margin, z) @ normal)
    tangents = linalg.null_space(normal[None]).T
    rises = [
        tangents @ (_gradient(margin, z + d, _DIFFERENCE) - _gradient(margin, z - d, _DIFFERENCE))
        for d in _DIFFERENCE * tangents
    ]
    hessian = np.reshape(rises, (z.size - 1, z.size - 1)) / (2 * _DIFFERENCE * slope)
    bends, turn = np.linalg.eigh(hessian)
    axes, gaps = turn.T @ tangents, 1 - bends * r
    if gaps.min(initial=1) < _FLAT:
        return _Point(z, r, bends * r, math.inf, math.inf)
    variance = normal @ space.rho @ normal + gaps @ (normal @ space.tau @ axes.T) ** 2
    rate = math.sqrt(variance / gaps.prod()) * math.exp(-r * r / 2) / (2 * math.pi)
    # One width to either side, the exponent should have risen by 1/2 and the normal turned little.
    widths = np.minimum(gaps**-0.5, r)
    sides = np.array([z + sign * widths[:, None] * axes for sign in (1, -1)]).reshape(-1, z.size)
    sides -= np.tile(bends * widths**2 / 2, 2)[:, None] * normal
    if sides.size:
        sides -= np.clip(margin(sides) / slope, -r, r)[:, None] * normal
    left, right = (((sides**2).sum(axis=1) - r * r - 1) / 2).reshape(2, -1)
    errors = 1.5 * np.abs(left + right) + 1.9 * (left - right) ** 2 + (bends * widths) ** 2 / 2
    return _Point(z, r, bends * r, rate, float(errors.sum()))
