"""The files of a study by hand: at what scale and on what clock its waves are run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dlg import _checks
from dlg.errors import held_warnings, warn
from dlg.nonlinear.screening.state import Screening
from dlg.nonlinear.screening.trials import Trial
from dlg.solvers.export import WRITERS, export
from dlg.solvers.scene import Sea
from dlg.solvers.tank.basin import Tank
from dlg.solvers.tank.crests import Crests
from dlg.solvers.writer import rows
from dlg.waves.scaling import at_scale

_RAMP_PERIODS = 2


def in_tank(options: Mapping[str, Any]) -> bool:
    """Whether the runs are made at a model's scale or with a paddle, and so on their own clock."""
    return "scale" in options or "tank" in options


class Handed:
    """The waves of a study so far, as the user is to run them."""

    def __init__(self, study: Screening, options: Mapping[str, Any]) -> None:
        self.in_tank, self.options = in_tank(options), dict(options)
        self.kind, waves = WRITERS[options["format"]], study.waves(study.trials)
        # A probe's error at the event is judged by a linear indicator, or else by the surface.
        if self.kind.tank and study.setup.pairs is None:
            waves = replace(waves, transfer=study.setup.transfer, name="the indicator")
        scale = (self.options.pop(key, None) for key in ("scale", "density_ratio"))
        self.waves = at_scale(waves, *scale)
        self.depth = _checks.depth(options.get("depth", self.waves.components.depth))
        if "tank" in options:
            self.options["tank"] = Tank(**options["tank"])

    def times(self, trial: Trial) -> dict[str, float]:
        """The event's time, the run's length and the longest step of its result."""
        t, factor = trial.t, self.waves.scale.time
        time, after = float(-t[0]) / factor, float(t[-1]) / factor
        if not (self.in_tank and self.kind.tank):
            return {"time": time, "duration": float(np.ptp(t)) / factor, "dt": trial.dt / factor}
        # The lead-in counts from when the waves have grown and reached the model.
        sea = Sea(self.waves.components)
        ramp = self.options.setdefault("ramp", math.ceil(_RAMP_PERIODS * sea.period))
        way = math.hypot(*(_checks.finite(key, self.options.get(key, 0)) for key in "xy"))
        time = math.ceil(time + ramp + sea.travel_time(way, self.depth))
        end = math.ceil(time + after + ramp * ("tank" in self.options))
        return {"time": time, "duration": end, "dt": trial.dt / factor}

    def write(self, trials: Sequence[Trial], folder: Path) -> None:
        """These trials must share their times."""
        times = self.times(trials[0])
        if "tank" in self.options:  # its rate is its own
            del times["dt"]
        options: dict[str, Any] = {**times, **self.options}
        with held_warnings() as notes:
            export(self.waves, folder, realizations=[t.number for t in trials], **options)
        for note in notes:
            # The record is long enough for all that counts; only a tank's start can repeat.
            if not (self.in_tank and "the record repeats" in note):
                warn(note)

    def index(self, trials: Sequence[Trial], settings: Mapping[int, str]) -> str:
        shapes = Crests.of(self.waves, self.depth).columns()
        lines = [f"file,time [s],duration [s],step [s],round,settings,{','.join(shapes)}\n"]
        figures = rows(list(shapes.values()), ",", digits=6).splitlines()
        for trial, shape in zip(trials, figures, strict=True):
            times = ",".join(f"{value:.12g}" for value in self.times(trial).values())
            file = wave_name(trial.number) + self.kind.suffix
            lines.append(f"{file},{times},{trial.round + 1},{settings[trial.number]},{shape}\n")
        return "".join(lines)


def wave_name(number: int) -> str:
    return f"wave_{number:04d}"
