"""The [export] and [nonlinear] tables: what is done with a case's waves."""

import dataclasses
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dlg import _checks
from dlg.campaign import keys
from dlg.campaign.keys import CaseFile, TomlTable, pick
from dlg.errors import InputError
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.linear.units import seconds
from dlg.nonlinear.peaks import System, WindowPeak
from dlg.nonlinear.schedule import Schedule, schedule
from dlg.nonlinear.screening.trials import LEAST_RUNS, RUNS
from dlg.nonlinear.systems import Duffing, ImpactOscillator, Spar
from dlg.solvers.export import FORMATS, WRITERS
from dlg.solvers.external import ExternalSolver
from dlg.solvers.openfast.system import OpenFast
from dlg.solvers.order import check_order
from dlg.solvers.solver import Tell
from dlg.solvers.tank.basin import Tank

_SYSTEMS: Mapping[str, Any] = {"duffing": Duffing, "impact": ImpactOscillator, "spar": Spar}
_BATCH = 128  # waves of a built-in system in one task
_WINDOW_PERIODS, _SOLVER_WARM_UP_PERIODS = 4, 10
_MOST_STEPS = 10**7

_CHOICE: keys.Keys = {"cases": keys.one_of(("all", "governing")), "n": keys.whole()}
_PLACING: keys.Keys = {
    "x": keys.number,
    "y": keys.number,
    "direction": keys.number,
    "ramp": _checks.not_negative,
    "depth": _checks.positive,
}
_EXPORT: keys.Keys = {
    "format": keys.one_of(FORMATS),
    **_PLACING,
    **dict.fromkeys(("time", "duration", "dt"), seconds),
    **dict.fromkeys(("scale", "density_ratio", "cutoff", "cell"), _checks.positive),
    "order": keys.whole(),
    "tolerance": _checks.probability,
    "unit": keys.text,
    "choose": keys.whole(),
    "tank": keys.table,
}
_TIMING: keys.Keys = {
    "dt": seconds,
    "warm_up": lambda key, value: 0.0 if value == 0 else seconds(key, value),
    "window": seconds,
}
_SCREENING: keys.Keys = {
    "method": keys.one_of(("design-waves", "screening")),
    "runs": keys.whole(LEAST_RUNS),
    "tolerance": _checks.probability,
}
_SOLVER: keys.Keys = {"timeout": seconds, "channel": keys.text}
_KINDS: Mapping[str, keys.Keys] = {
    "system": {"system": keys.one_of(_SYSTEMS), "parameters": keys.table},
    "deck": {"deck": keys.text, "program": keys.text, **_SOLVER},
    "command": {
        "command": lambda key, value: keys.several(keys.text)(key, _listed(key, value)),
        "format": keys.one_of(FORMATS),
        "output": keys.text,
        "column": keys.whole(),
        "unit": keys.text,
        "inputs": keys.several(keys.text),
        "keep": _checks.flag,
        **_SOLVER,
        **_PLACING,
    },
}


@dataclass(frozen=True, kw_only=True)
class Followup:
    governing_only: bool
    n: int | None
    """How many of the first waves; None for all."""
    recipe: Mapping[str, Any]
    """All that decides the outcome for one wave."""

    def count(self, made: int) -> int:
        return min(self.n or made, made)

    def check_crests(self, *, long_crested: bool) -> None:
        format = self.recipe.get("format")
        if format and not (long_crested or WRITERS[format].directional):
            able = ", ".join(name for name, writer in WRITERS.items() if writer.directional)
            raise InputError(
                f"the {format} format holds one direction, and the sea is short-crested; use {able}"
            )


@dataclass(frozen=True, kw_only=True)
class Nonlinear(Followup):
    built_in: System | None
    solver: OpenFast | ExternalSolver | None
    keep: bool
    unit: str
    """That of a built-in system, or of a solver whose output states none."""
    lead_in: float | None = None
    """A deck's own, once `in_store` has found it."""
    runs: int | None = None
    """The most that screening may make; None if the case's design waves are run."""
    tolerance: float | None = None

    def batches(self, made: int) -> list[range]:
        """The waves of each task. They never depend on the number of workers."""
        count, size = self.count(made), 1 if self.solver else _BATCH
        return [range(first, min(first + size, count)) for first in range(0, count, size)]

    def in_store(self, store: Path, tell: Tell | None) -> "Nonlinear":
        """With its solver's runs kept there. A deck is run in still water, unless it has been."""
        if self.solver is None:
            return self
        solver = dataclasses.replace(self.solver, store=store)
        if not isinstance(solver, OpenFast):
            return dataclasses.replace(self, solver=solver)
        solver.require((), tell)
        return dataclasses.replace(self, solver=solver, lead_in=solver.warm_up)

    def timing(self, sea: Spectrum, rao: RAO) -> tuple[Schedule, float]:
        """The schedule, and the window in seconds. A solver's wave file is fixed to the earth."""
        given, course = self.recipe, rao if self.built_in else None
        asked = (given.get("dt"), given.get("warm_up", self.lead_in), _SOLVER_WARM_UP_PERIODS)
        run = schedule(self.built_in, sea, course, *asked)
        window = given.get("window", _WINDOW_PERIODS * sea.tp)
        if not 2 <= window / run.dt <= (run.warm_up + window) / run.dt <= _MOST_STEPS:
            raise InputError(
                f"dt = {run.dt:g} s does not suit a warm-up of {run.warm_up:g} s and a window of "
                f"{window:g} s; the window needs 2 steps, and a run may take {_MOST_STEPS:,}"
            )
        return run, window

    def peak(self, sea: Spectrum, rao: RAO) -> WindowPeak:
        run, window = self.timing(sea, rao)
        system = self.solver or self.built_in
        assert system is not None
        return WindowPeak(system, run.dt, run.warm_up, window, reach=0.0)


def read_export(table: TomlTable) -> Followup:
    values = table.checked({**_EXPORT, **_CHOICE})
    if "format" not in values:
        raise table.error(f"give the format: one of {', '.join(FORMATS)}")
    with table.named():
        check_order(values["format"], WRITERS[values["format"]], values.get("order", 1))
    if (values["format"] == "paddle") != ("tank" in values):
        raise table.error(
            'the paddle format and a table such as tank = {paddle = "piston"} go together'
        )
    if "tank" in values:
        known = {field.name: keys.as_given for field in dataclasses.fields(Tank)}
        said: dict[str, Any] = {"paddle": None, **table.inner("tank").checked(known)}
        with table.named():
            Tank(**said)
    if unused := list(pick(values, () if "scale" in values else ("density_ratio", "unit"))):
        raise table.error(f"{unused[0]} goes with a scale; give one", unused[0])
    if "choose" in values and "n" in values:
        raise table.error("choose takes the place of n; give one of them", "n")
    return Followup(**_choice(values), recipe=pick(values, _EXPORT))


def read_nonlinear(table: TomlTable) -> Nonlinear:
    known = {key: check for own in _KINDS.values() for key, check in own.items()}
    values = table.checked({**known, **_TIMING, **_CHOICE, **_SCREENING})
    screens = values.pop("method", None) == "screening"
    if unused := list(pick(values, ("n",) if screens else _SCREENING)):
        need = "give runs in its place" if screens else 'add method = "screening"'
        raise table.error(f"{unused[0]} does not apply to this method; {need}", unused[0])
    if len(kinds := list(pick(values, _KINDS))) != 1:
        raise table.error(
            f"give either a system ({', '.join(_SYSTEMS)}), a solver's command or an OpenFAST deck"
        )
    if foreign := [key for key in pick(values, known) if key not in _KINDS[kinds[0]]]:
        raise table.error(f"{foreign[0]} does not apply to a {kinds[0]}; remove it", foreign[0])
    idle = (*_CHOICE, *_SCREENING, "timeout", "keep", "unit")
    recipe = {key: value for key, value in values.items() if key not in idle}
    built_in: System | None = None
    solver: OpenFast | ExternalSolver | None = None
    with table.named():
        if "system" in values:
            built_in = _built_in(table, values)
        else:
            solver, recipe["contents"] = (_deck if "deck" in values else _command)(
                table.file, values
            )
    return Nonlinear(
        **_choice(values),
        recipe=recipe,
        built_in=built_in,
        solver=solver,
        keep=values.get("keep", True),
        runs=values.get("runs", RUNS) if screens else None,
        tolerance=values.get("tolerance"),
        unit=values.get("unit", getattr(built_in, "unit", "")),
    )


def _choice(values: Mapping[str, Any]) -> dict[str, Any]:
    return {"governing_only": values.get("cases") == "governing", "n": values.get("n")}


def _built_in(table: TomlTable, values: Mapping[str, Any]) -> System:
    kind = _SYSTEMS[values["system"]]
    known = {field.name: keys.as_given for field in dataclasses.fields(kind)}
    system: System = kind(**table.inner("parameters").checked(known))
    return system


def _command(file: CaseFile, values: Mapping[str, Any]) -> tuple[ExternalSolver, dict[str, str]]:
    """The solver, and the digests of the files that it depends on."""
    if "timeout" not in values:
        raise InputError('give the solver a timeout for one wave, as in timeout = "2h"')
    options = pick(values, ("timeout", "format", "output", "column", "channel", "inputs", "keep"))
    placing = pick(values, _PLACING)
    solver = ExternalSolver(values["command"], home=file.home, export_options=placing, **options)
    file.digests |= solver.files.digests
    return solver, dict(solver.files.digests)


def _deck(file: CaseFile, values: Mapping[str, Any]) -> tuple[OpenFast, dict[str, str]]:
    if "channel" not in values:
        raise InputError('give the response, as in channel = "PtfmPitch"')
    program = values.get("program")
    solver = OpenFast(
        file.find(values["deck"]),
        channel=values["channel"],
        lead_in=values.get("warm_up"),
        program=file.find(program) if program and "/" in program else program,
        timeout=values.get("timeout"),
    )
    files = solver.model.files.items()
    contents = {os.path.relpath(path, file.home): digest for path, digest in files}
    file.digests |= contents
    return solver, {**contents, "": solver.version}


def _listed(key: str, value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f'{key} must be a list such as ["solver", "{{wave}}"], not {value!r}')
    return value
