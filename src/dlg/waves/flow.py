"""The flow of an ensemble's waves at points in the water."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks, _flow
from dlg._types import Real
from dlg.errors import InputError
from dlg.waves.wave_set import WaveSet

Stretching = Literal["vertical", "wheeler"]


@dataclass(frozen=True, eq=False, repr=False)
class Flow:
    """The incident flow at some points, as `Ensemble.flow` returns it.

    Each result is computed when it is first read. It is shaped (waves, times) for one point, and
    (waves, times, points) for several. A vector has a last axis of three, for x, y and z.

    Attributes
    ----------
    t : ndarray
        The times, in seconds.
    """

    t: Real
    _waves: WaveSet
    _speed: float
    _rho: float
    _points: Real
    """(1 or times, 3, points)."""
    _shape: tuple[int, ...]
    _stretching: Stretching | None
    _ramp: Real

    @cached_property
    def elevation(self) -> Real:
        """The elevation of the surface above or below each point, in metres."""
        return self._result("elevation")

    @cached_property
    def velocity(self) -> Real:
        """The water's velocity over the ground, in m/s."""
        return self._result("velocity", 3)

    @cached_property
    def acceleration(self) -> Real:
        """The water's acceleration, in m/s^2."""
        return self._result("acceleration", 3)

    @cached_property
    def potential(self) -> Real:
        """The velocity potential, in m^2/s. Its gradient is the velocity."""
        return self._result("potential")

    @cached_property
    def pressure(self) -> Real:
        """The dynamic part of the pressure, in Pa."""
        return self._result("pressure")

    @cached_property
    def total_pressure(self) -> Real:
        """The dynamic and hydrostatic parts together, in Pa. It is zero at dry points."""
        return self._result("total_pressure")

    @cached_property
    def wet(self) -> NDArray[np.bool_]:
        """Whether each point is at or under the surface."""
        return _checks.frozen(self._result("wet") > 0)

    def _result(self, name: str, *axes: int) -> Real:
        shape = (len(self._waves), self.t.size, *self._shape, *axes)
        _checks.fits_memory(
            f"the {name} of {shape[0]:,} waves at {shape[1]:,} times",
            math.prod(shape),
            "take fewer waves at a time, as in waves[:10], or fewer times or points",
        )
        out = np.empty((*shape[:2], math.prod(shape[2:])))
        sea, rows = self._waves.components, np.atleast_2d(self._waves.amplitude, self._waves.phase)
        amplitude, phase = (np.ascontiguousarray(values, float) for values in rows)
        waves = sea.omega, amplitude, phase, sea.direction, self._speed, sea.depth
        _flow.flow(*waves, self._rho, self.t, self._points, self._stretching, self._ramp, name, out)
        return _checks.frozen(out.reshape(shape))

    def __repr__(self) -> str:
        return (
            f"Flow(waves={len(self._waves)}, times={self.t.size}, points={self._points.shape[2]}, "
            f"stretching={self._stretching!r})"
        )


def flow_at(
    waves: WaveSet,
    t: Real,
    points: tuple[ArrayLike, ArrayLike, ArrayLike],
    moving: bool,
    stretching: Stretching | None,
    ramp: tuple[float, float] | None,
    rho: float,
) -> Flow:
    """Check the arguments of `Ensemble.flow`."""
    if stretching is not None:
        _checks.choice("stretching", stretching, ("vertical", "wheeler"))
    times = np.zeros(2) if ramp is None else _checks.real_array("ramp", ramp).copy()
    if ramp is not None and not (times.shape == (2,) and times[0] < times[1]):
        raise InputError(
            f"ramp must be the times at which it starts and ends, as in (-120, -100), not {ramp!r}"
        )
    xyz, shape = _stacked(points, t.size)
    lowest, components = xyz[:, 2].min(initial=0), waves.components
    if lowest < -components.depth * (1 + 1e-6):
        raise InputError(
            f"z reaches {lowest:g} m, under the bed at {-components.depth:g} m; z is measured up "
            "from still water"
        )
    speed, rho = components.speed * moving, _checks.positive("rho", rho)
    t = _checks.frozen(t.copy())
    return Flow(t, waves, speed, rho, xyz, shape, stretching, times)


def _stacked(points: tuple[ArrayLike, ...], steps: int) -> tuple[Real, tuple[int, ...]]:
    """x, y and z as (1 or times, 3, points), and the axis that the points add to a result."""
    given = [_checks.real_array(name, values) for name, values in zip("xyz", points, strict=True)]
    try:
        shape = np.broadcast_shapes(*(values.shape for values in given))
    except ValueError:
        shape = None
    if shape is None or len(shape) > 2 or (len(shape) == 2 and shape[0] not in (1, steps)):
        raise InputError(
            f"x, y and z are shaped {', '.join(str(values.shape) for values in given)}; give "
            f"numbers, arrays of points, or arrays shaped ({steps} times, points) if they move"
        )
    rows = [np.atleast_2d(np.broadcast_to(values, shape)) for values in given]
    return np.ascontiguousarray(np.stack(rows, axis=1)), shape[-1:]
