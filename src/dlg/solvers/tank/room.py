"""Whether a run fits its basin: the paddle's near field, the beach's echo and the carriage."""

import math
from dataclasses import dataclass

from dlg.errors import InputError, warn
from dlg.solvers.scene import Scene
from dlg.solvers.tank.basin import Tank
from dlg.solvers.tank.delivery import group_speed

_NEAR_FIELD = 2  # depths, over which the paddle's standing waves die away
_FASTEST = 0.02  # of the energy lies in waves that are faster still
_RUN_UP, _LEAST_RUN_UP = 10, 3  # mean periods


@dataclass(frozen=True)
class Carriage:
    """When and where the carriage starts, on the paddle's clock and in the tank's metres."""

    time: float
    x: float
    y: float
    speed: float
    steady: float
    """The time from which it holds that speed."""

    def __str__(self) -> str:
        start = f"starts at t = {self.time:.2f} s from x = {self.x:.3f} m, y = {self.y:.3f} m"
        if self.steady == self.time:
            return f"{start}, already at {self.speed:.4g} m/s, since no acceleration was given"
        return f"{start}, and reaches {self.speed:.4g} m/s at t = {self.steady:.2f} s"


def check_place(scene: Scene, tank: Tank) -> None:
    if tank.length is not None and scene.x >= tank.length:
        raise InputError(f"x = {scene.x:g} m lies beyond a tank that is {tank.length:g} m long")
    if scene.x < _NEAR_FIELD * scene.depth:
        warn(
            f"the event is {scene.x:g} m from the paddle, whose near field reaches some "
            f"{_NEAR_FIELD * scene.depth:.3g} m; move it further away, or correct it from a probe"
        )


def reflection_time(scene: Scene, tank: Tank) -> float | None:
    """When the fastest waves are back from the beach at the event's place."""
    if tank.length is None:
        return None
    omega = scene.sea.quantile(_FASTEST)
    back = scene.ramp / 2 + (2 * tank.length - scene.x) / group_speed(omega, scene.depth)
    if back < scene.time:
        warn(
            f"waves of {2 * math.pi / omega:.3g} s are back from the beach at {back:.1f} s, "
            f"{scene.time - back:.1f} s before the event; shorten the run with a tolerance, cut "
            "the slow short waves, or move the event nearer to the paddle"
        )
    return back


def carriage(scene: Scene, tank: Tank) -> Carriage | None:
    if not (speed := abs(scene.speed)):
        return None
    bow = math.radians(scene.bow + 180 * (scene.speed < 0))
    ahead = math.cos(bow), math.sin(bow)
    gaining = speed / tank.acceleration if tank.acceleration else 0.0
    # Behind the model lies the paddle in following seas, and the beach in head seas.
    behind = scene.x if ahead[0] > 0 else (tank.length or math.inf) - scene.x
    most = behind / max(abs(ahead[0]), 1e-12) / speed - gaining / 2
    period = scene.sea.period
    steady = tank.run_up or min(_RUN_UP * period, 0.9 * most, max(scene.time - gaining, period))
    if not 0 < steady <= most:
        raise InputError(
            f"at {speed:.3g} m/s the carriage needs "
            f"{speed * (max(steady, period) + gaining / 2):.3g} m before the event, and has "
            f"{behind:.3g} m; move the event, or shorten the run-up"
        )
    if tank.run_up is None and steady < _LEAST_RUN_UP * period:
        warn(
            f"the model is at speed for only {steady:.3g} s before the event, which is "
            f"{steady / period:.1f} wave periods; give it more room or a later event"
        )
    way = speed * (steady + gaining / 2)
    x, y = (
        round(at - way * part, 9) + 0.0 for at, part in zip((scene.x, scene.y), ahead, strict=True)
    )
    return Carriage(scene.time - steady - gaining, x, y, speed, scene.time - steady)
