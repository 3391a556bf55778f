"""The displacement of a piston or a flap."""

import math

import numpy as np

from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.synthesis import synthesize
from dlg.solvers.scene import Scene, Wave
from dlg.solvers.tank.delivery import rise
from dlg.solvers.writer import Writer, rows


class BeyondPaddle(InputError):
    """A wave that needs more stroke or speed than the paddle has."""

    wave = need = ""


class Paddle(Writer):
    title = "a wavemaker's paddle"
    suffix = ".csv"
    directional = False
    tank = True

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        assert scene.tank is not None
        scene.warn_if_aliased()
        self.basin, self._times = scene.tank, scene.times()
        self._window = rise(scene, self._times) * rise(scene, self._times[-1] - self._times)
        self._gain = 1 / self.basin.transfer(scene.omega, scene.depth)

    def displacement(self, wave: Wave) -> Real:
        """At the still-water level, in metres."""
        scene = self.scene
        whole = synthesize(scene.omega, wave.amplitude, scene.phase(wave), self._times, self._gain)
        return np.asarray(whole[0] * self._window)

    def demands(self, wave: Wave, name: str) -> tuple[float, float]:
        """The largest stroke and speed, which must be within the paddle's limits."""
        signal, basin = self.displacement(wave), self.basin
        needs = []
        for what, series, limit, unit in (
            ("stroke", signal, basin.max_stroke, "m"),
            ("speed", np.diff(signal) / self.scene.dt, basin.max_speed, "m/s"),
        ):
            at = int(np.abs(series).argmax())
            needs.append(need := abs(float(series[at])))
            if limit is not None and need > limit:
                told = (
                    f"{name} needs a {what} of {need:.3g} {unit} at {self._times[at]:.1f} s, and "
                    f"the paddle's limit is {limit:g} {unit}"
                )
                error = BeyondPaddle(f"{told}; use a smaller model, or leave that wave out")
                error.wave, error.need = name, told
                raise error
        return needs[0], needs[1]

    def content(self, wave: Wave) -> str:
        signal, hinge = self.displacement(wave), self.basin.hinge
        columns = {"time [s]": self._times, "displacement [m]": signal}
        if hinge is not None:
            columns["angle [deg]"] = np.degrees(np.arctan(signal / (self.scene.depth - hinge)))
        return ",".join(columns) + "\n" + rows(list(columns.values()), ",", digits=10)

    def settings(self, file: str) -> dict[str, str]:
        basin = self.basin
        hinge = "" if basin.hinge is None else f", hinged {basin.hinge:g} m above the floor"
        return {
            "paddle": f"{basin.paddle}{hinge}, at x = 0",
            "displacement": "at the still-water level, positive "
            + ("away from the model" if basin.reverse else "towards the model"),
            "sampling rate": f"{1 / self.scene.dt:.6g} Hz",
        }

    def notes(self) -> list[str]:
        return [
            "The signal starts and ends at rest. Start the record of every probe with it, and "
            "leave the tank to settle between runs.",
            "The signal follows linear theory, and steep waves travel faster. Run it with a probe "
            "at the event, and give that record to dlg correct.",
        ]


def require_paddle_scene(scene: Scene) -> None:
    if math.isinf(scene.depth):
        raise InputError(
            "the waves are for deep water; give the tank's own depth (--depth, or "
            "--tank-depth in dlg screen)"
        )
    if scene.x <= 0:
        raise InputError("give x, the distance in the tank's own metres from paddle to event")
    if scene.direction:
        raise InputError("a paddle's waves travel along x; leave the direction out")
    if not scene.ramp:
        raise InputError("a paddle cannot start with a jump; give a ramp above zero")
    if not scene.omega[0]:
        raise InputError("a paddle cannot make a component of zero frequency; leave it out")
