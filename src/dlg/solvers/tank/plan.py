"""An export's runs as a tank needs them: how long they last, what they lose, what they demand."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, held_warnings, warn
from dlg.solvers.scene import Scene, Wave
from dlg.solvers.tank import room
from dlg.solvers.tank.basin import Tank
from dlg.solvers.tank.crests import HALF_WINDOW, Crests
from dlg.solvers.tank.delivery import Delivery
from dlg.solvers.tank.economy import judged_linearly, mesh
from dlg.solvers.tank.paddle import Paddle, require_paddle_scene
from dlg.solvers.writer import Writer
from dlg.waves.ensemble import Ensemble

_USUAL_TOLERANCE = 0.005
_LARGE_ERRORS = (0.01, 0.05)  # of the response and of the surface


@dataclass(frozen=True, eq=False, kw_only=True)
class TankRuns:
    """What an export's runs demand and deliver, in the tank's own units. None does not apply.

    Attributes
    ----------
    loss : the share of each wave's event that was cut away with its short components.
    error, surface_error : what the start from rest leaves in the worst wave's response and
        surface around the event, by linear theory, as shares of their largest values there.
    stroke, speed : each wave's greatest displacement of the paddle in m, and speed in m/s.
    reflection : when reflections from the beach reach the event's place, in seconds.
    carriage : the `time`, `x` and `y` of its start, its `speed`, and when that is `steady`.
    cell_length, cell_height, time_step : suggested for CFD, in metres and seconds.
    """

    loss: Real | None = None
    error: float | None = None
    surface_error: float | None = None
    stroke: Real | None = None
    speed: Real | None = None
    reflection: float | None = None
    carriage: room.Carriage | None = None
    cell_length: float | None = None
    cell_height: float | None = None
    time_step: float | None = None

    def facts(self) -> dict[str, str]:
        """The same in words, by their labels."""
        facts = {}
        if self.loss is not None:
            facts["Cut"] = f"changes the event by up to {np.abs(self.loss).max():.1%}"
        if self.error is not None:
            facts["Start"] = (
                f"leaves an error of up to {self.error:.1%} in the response at the event, and "
                f"{self.surface_error:.1%} in the surface"
            )
        if self.stroke is not None and self.speed is not None:
            facts["Paddle"] = (
                f"moves up to {self.stroke.max():.3g} m from rest, at up to "
                f"{self.speed.max():.3g} m/s"
            )
            facts["Beach"] = "give the tank's length to learn when reflections arrive"
        if self.reflection is not None:
            facts["Beach"] = f"reflections reach the event's place from t = {self.reflection:.1f} s"
        if self.carriage is not None:
            facts["Carriage"] = str(self.carriage)
        if self.cell_length is not None:
            facts["Mesh"] = (
                f"start from cells {self.cell_length:g} m long and {self.cell_height:g} m high at "
                f"the surface, and a time step of {self.time_step:g} s"
            )
        return facts

    def columns(self) -> dict[str, Real]:
        """For index.csv."""
        named = {"loss": self.loss, "stroke [m]": self.stroke, "paddle speed [m/s]": self.speed}
        return {name: values for name, values in named.items() if values is not None}


def checked_step(
    format: str, kind: type[Writer], tank: Tank | None, tolerance: float | None, dt: float | None
) -> float | None:
    """The step of the series, once it is plain that these options go with the format."""
    if kind is Paddle and not isinstance(tank, Tank):
        raise InputError('the paddle format needs a tank, such as dlg.Tank(paddle="piston")')
    if kind is not Paddle and tank is not None:
        raise InputError(f"a tank goes with the paddle format, not with {format}")
    if tolerance is not None and not kind.tank:
        raise InputError(f"a tolerance is for a paddle or a tank's inlet; give {format} a time")
    if tank is None or tank.rate is None:
        return dt
    if dt is not None:
        raise InputError("the paddle's rate sets the step of its signal; leave dt out")
    return 1 / tank.rate


def timed(
    placed: "partial[Scene]", waves: Ensemble, tank: Tank | None, tolerance: float | None
) -> tuple[Scene, TankRuns]:
    """The scene of a paddle or of a shortest run. `placed` has what the user gave."""
    time, duration = placed.keywords["time"], placed.keywords["duration"]
    with held_warnings():  # of the usual times, which are only a start
        draft = replace(placed(duration=None if time is None else duration), tank=tank)
    if duration is not None:
        duration = _checks.positive("duration", duration)
    if tank is not None:
        require_paddle_scene(draft)
    if tolerance is not None and time is not None:
        raise InputError("a tolerance chooses the time of the event; give one of the two")
    if not draft.sea.long_crested:
        raise InputError("the shortest run is found for long-crested waves only; give the time")
    least = HALF_WINDOW * draft.sea.period + (draft.ramp if draft.tank else 0.0)
    after = least + HALF_WINDOW * draft.sea.period * (tolerance is None)
    if time is not None and duration is not None:
        after = duration - time
    if waves.pairs and tolerance is not None and waves.provenance.order != 2:
        warn(
            f"the tolerance holds for the surface, not for the second-order part of {waves.name}, "
            "which may need a far longer run"
        )
    waves = judged_linearly(waves)
    way = Delivery(draft, waves, after)
    if tolerance is not None:
        time = way.shortest(_checks.probability("tolerance", tolerance))
        if time is None:
            raise InputError(
                f"no run gives the event within {tolerance:.2%}; the longest leaves "
                f"{way.errors(way.longest)[0]:.2%}, so give a wider tolerance"
            )
    elif time is None:
        enough = way.shortest(_USUAL_TOLERANCE, surface=True) or way.shortest(_LARGE_ERRORS[0])
        time = max(draft.time, math.ceil(enough or 0))
    end = math.ceil(10 * (time + after) - 1e-9) / 10 if duration is None else duration
    scene = placed(time=time, duration=end, ramp=draft.ramp, ramped=False)
    if end < time + after - 1e-9:
        way = Delivery(draft, waves, end - time)
    error, surface = way.errors(time).tolist()
    if tolerance is None and (error > _LARGE_ERRORS[0] or surface > _LARGE_ERRORS[1]):
        warn(
            f"with the event at {time:g} s of {end:g} s, the paddle's start and stop leave an "
            f"error of {error:.1%} in the response and {surface:.1%} in the surface; give a later "
            "time and a longer run, or a tolerance in their place"
        )
    return replace(scene, tank=draft.tank), TankRuns(error=error, surface_error=surface)


def reviewed(
    runs: TankRuns, writer: Writer, waves: Ensemble, crests: Crests, names: list[str]
) -> TankRuns:
    """With what the runs demand. It refuses or warns where the tank cannot give that."""
    scene = writer.scene
    if not writer.tank:
        return runs
    names = [name.partition("/")[0].partition(".")[0] for name in names]
    crests.warn_if_breaking(names)
    if not isinstance(writer, Paddle):
        length, height, step = mesh(scene, float(np.median(crests.height)))
        return replace(runs, cell_length=length, cell_height=height, time_step=step)
    if waves.provenance.order == 2:
        warn(
            "the waves were made for second order, and a paddle's signal is linear; the tank adds "
            "the rest by itself, and dlg correct aims at the second-order wave"
        )
    room.check_place(scene, writer.basin)
    stroke, speed = np.transpose(list(map(writer.demands, each_wave(waves), names)))
    return replace(
        runs,
        stroke=stroke,
        speed=speed,
        carriage=room.carriage(scene, writer.basin),
        reflection=room.reflection_time(scene, writer.basin),
    )


def each_wave(waves: Ensemble) -> Iterator[Wave]:
    return map(Wave, np.broadcast_to(waves.amplitude, waves.phase.shape), waves.phase)
