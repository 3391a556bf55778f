"""Plain CSV files."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from dlg._types import Real
from dlg.linear.synthesis import synthesize
from dlg.quadratic.pairs import response_series
from dlg.quadratic.series import bound_waves
from dlg.solvers.scene import Scene, Wave
from dlg.solvers.writer import Writer, rows, with_unit


class Series(Writer):
    title = "CSV time series"
    suffix = ".csv"
    ramped = False
    second_order = "series"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        scene.warn_if_aliased()
        self._times = scene.times()

    def content(self, wave: Wave) -> str:
        scene, t = self.scene, self._times
        met, since = scene.sea.components.omega_e, t - scene.time
        columns = {
            "time [s]": t,
            "elevation [m]": synthesize(scene.omega, wave.amplitude, wave.phase, since)[0],
            with_unit("response", scene.unit): response_series(
                met, wave.amplitude, wave.phase[None], since, scene.transfer, scene.pairs
            )[0],
        }
        if scene.speed:
            columns["elevation at ship [m]"] = synthesize(met, wave.amplitude, wave.phase, since)[0]
        if scene.x or scene.y:
            columns["elevation at origin [m]"] = scene.elevation_at_origin(wave, t)
        if scene.cutoff:
            columns["first-order part [m]"] = columns["elevation [m]"]
            columns |= {
                name: columns[name] + part for name, part in self._bound(wave, scene.cutoff)
            }
        return ",".join(columns) + "\n" + rows(list(columns.values()), ",", digits=12)

    def _bound(self, wave: Wave, cutoff: float) -> Iterator[tuple[str, Real]]:
        """The second-order part of each column of elevation."""
        scene, t = self.scene, self._times
        sea = replace(scene.sea.components, depth=scene.depth)
        part = partial(bound_waves, sea, wave.amplitude, cutoff=cutoff)
        yield "elevation [m]", part(wave.phase, t - scene.time, moving=False)[0]
        if scene.speed:
            yield "elevation at ship [m]", part(wave.phase, t - scene.time)[0]
        if scene.x or scene.y:
            yield "elevation at origin [m]", part(scene.phase(wave), t, moving=False)[0]

    def settings(self, file: str) -> dict[str, str]:
        return {"time step": f"{self.scene.dt:g} s"}

    def notes(self) -> list[str]:
        second = (
            "The elevations already hold the second order. A solver that takes its waves as "
            "linear, or that has QTFs or a nonlinear free surface, would add it again: give it the "
            "column 'first-order part', which is at the place of the event."
        )
        return [
            "The column 'elevation' is at the fixed place of the event. 'elevation at ship' moves "
            "with the ship, and 'elevation at origin' is at x = y = 0. No ramp is applied.",
            *[second] * bool(self.scene.cutoff),
        ]


class ComponentTable(Writer):
    title = "CSV components"
    suffix = ".csv"
    ramped = False

    def content(self, wave: Wave) -> str:
        scene = self.scene
        met = scene.sea.components.omega_e
        lead = wave.phase + np.angle(scene.transfer) - met * scene.time
        columns = {
            "omega [rad/s]": scene.omega,
            "amplitude [m]": wave.amplitude,
            "phase lead [rad]": scene.phase(wave),
            "direction [deg]": scene.directions,
            "k [rad/m]": np.hypot(*scene.wave_vectors.T),
            "omega_e [rad/s]": met,
            with_unit("response amplitude", scene.unit): wave.amplitude * np.abs(scene.transfer),
            "response phase lead [rad]": lead % (2 * math.pi),
        }
        return ",".join(columns) + "\n" + rows(list(columns.values()), ",")

    def settings(self, file: str) -> dict[str, str]:
        return {
            "elevation": "sum amplitude cos(omega t - k (x cos direction + y sin direction) "
            "+ phase lead)",
            "response": "sum (response amplitude) cos(omega_e t + response phase lead)",
        }

    def notes(self) -> list[str]:
        linear = "The response is quadratic, and its columns hold only the linear part."
        return [linear] if self.scene.pairs else []
