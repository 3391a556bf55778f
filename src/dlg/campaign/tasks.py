"""The pieces of work: a case's waves, their export, and runs of a nonlinear system."""

import math
import os
import pickle
import re
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from dlg._types import Real
from dlg._version import __version__
from dlg.campaign.followups import Followup, Nonlinear
from dlg.campaign.kept import kept_waves
from dlg.campaign.plan import Case
from dlg.campaign.results import CASES, RUNS, SOLVER, WAVES
from dlg.campaign.workspace import cannot_write, lack_of_room, new_folder, seal
from dlg.errors import InputError, held_warnings, warn
from dlg.linear.rao import RAO
from dlg.linear.spectrum import spreading
from dlg.nonlinear.peaks import MISSED, PEAK, TIME, respond
from dlg.nonlinear.resolution import SMALL_ERROR, coarse_step, missed_at_top
from dlg.solvers.external import ExternalSolver
from dlg.solvers.process import supervised
from dlg.solvers.result import RunFailed
from dlg.solvers.solver import Solver
from dlg.solvers.store import RunStore, fingerprint, wave_key
from dlg.waves.ensemble import Ensemble
from dlg.waves.generator import make_waves
from dlg.waves.request import Request
from dlg.waves.summary import summarize

EXPORT = "export"
_ROUNDING = 1e-4  # of an RAO's size at other headings; panel codes leave noise of about 1e-6


@dataclass(frozen=True)
class Task(ABC):
    case: Case
    spare: ClassVar[str | None] = None

    @property
    @abstractmethod
    def piece(self) -> str:
        """Its folder, under cases/."""

    @property
    @abstractmethod
    def key(self) -> str:
        """Stands for all that decides its result."""

    @abstractmethod
    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        """Write the files into `folder`, and return the figures for the summary."""

    def sign_of_start(self, scratch: Path) -> Path:
        """A file that stands while a worker is at this task."""
        return scratch / f"{fingerprint(self.piece)[:24]}.started"

    def waves(self, out: Path) -> Ensemble:
        from dlg.io.store import load

        return load(out / CASES / self.case.name / WAVES)


@dataclass(frozen=True)
class MakeWaves(Task):
    @property
    def piece(self) -> str:
        return self.case.name

    @property
    def key(self) -> str:
        return f"{self.case.key}-{self.case.n}"

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        from dlg.io.store import save

        case = self.case
        sea = {"hs": case.sea.hs, "tp": case.sea.tp}
        if _is_still(case):
            return {**sea, "sigma": 0.0, "design_value": 0.0}
        waves = self._made(out)
        save(waves, folder / WAVES)
        check = summarize(waves).check
        if check.verdict == "fail":
            warn(f"the self-check fails: {check.reason}")
        return {
            **sea,
            "sigma": waves.sigma,
            "tev": waves.tev,
            "design_value": waves.level,
            "n": len(waves),
            "components": len(waves.components),
            "mean_extreme": float(waves.extremes.mean()),
            "check": check.verdict,
            "check_p": check.ks_pvalue,
            "first": wave_key(waves[0]),
        }

    def _made(self, out: Path) -> Ensemble:
        """The waves that a solver has run, if there are enough of them."""
        case, kept = self.case, kept_waves(out, self.case.keys, self.case.n)
        if kept and len(kept) >= case.n:
            return kept[: case.n]
        waves = make_waves(
            case.sea, case.response, Request.of(case.arguments | {"threads": 1, "also": case.also})
        )
        if kept and wave_key(kept[0]) != wave_key(waves[0]):
            warn(
                f"this release draws other waves than the {len(kept)} that the solver ran before, "
                f"so those runs are not used; they are kept, and n = {len(kept)} brings them back"
            )
        return waves


@dataclass(frozen=True)
class ExportWaves(Task):
    step: Followup

    @property
    def piece(self) -> str:
        return f"{self.case.name}/{EXPORT}"

    @property
    def key(self) -> str:
        return fingerprint(self.case.key, self.step.recipe, self.step.count(self.case.n))

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        from dlg.solvers.export import export
        from dlg.solvers.tank.basin import Tank
        from dlg.waves.scaling import at_scale

        waves, options = self.waves(out), dict(self.step.recipe)
        if "choose" in options:
            waves = waves.choose(min(options.pop("choose"), len(waves)))
        scale = (options.pop(key, None) for key in ("scale", "density_ratio", "unit"))
        waves = at_scale(waves, *scale)
        if "tank" in options:
            options["tank"] = Tank(**options["tank"])
        done = export(waves, folder, realizations=slice(self.step.count(self.case.n)), **options)
        return {"exported": len(done.files)}


@dataclass(frozen=True)
class RunSystem(Task):
    step: Nonlinear
    rows: range

    @property
    def piece(self) -> str:
        return f"{self.case.name}/{RUNS}/{self.rows.start:06d}"

    @property
    def key(self) -> str:
        return f"{self.family}-{self.rows.stop}"

    @property
    def family(self) -> str:
        """What the keys of one case's runs share."""
        return fingerprint(self.case.key, self.step.recipe)

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        case, waves = self.case, self.waves(out)[self.rows.start : self.rows.stop]
        run = self.step.peak(case.sea, case.rao)
        series, window = respond(run.system, waves, run.t), slice(run.first, None)
        np.savez(folder / "response.npz", t=run.t[window], response=series[:, window])
        sign = 1 if case.side == "max" else -1
        scores = run.rows(sign * series)
        if (missed := missed_at_top(scores[:, PEAK], scores[:, MISSED])) > SMALL_ERROR:
            warn(coarse_step(run.dt, missed))
        return {"peaks": _listed(sign * scores[:, PEAK]), "times": _listed(scores[:, TIME])}


@dataclass(frozen=True)
class RunSolver(RunSystem):
    """Its folder holds only what is read from the run, which lies in the store."""

    spare: ClassVar[str | None] = SOLVER

    @property
    def family(self) -> str:
        return fingerprint(super().family, self.step.keep, "store")

    @property
    def solver(self) -> Solver:
        return solver_for(self.case, self.step, self.rows.start)

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        case, solver, wave = self.case, self.solver, self.waves(out)[self.rows.start]
        timing, store = self.step.peak(case.sea, case.rao), RunStore(out / RUNS)
        t, key = timing.t[timing.first :], solver.key(wave, timing.t)
        try:
            run = solver.run(wave, timing.t)
        finally:
            place = store.place(key) if store.record(key) else store.failed_place(key)
            if place.exists() and (self.step.keep or place != store.place(key)):
                with suppress(OSError):  # not every file system has links
                    (folder / SOLVER).symlink_to(os.path.relpath(place, out / CASES / self.piece))
        solver.review([run])
        np.savez(folder / "response.npz", t=t, response=run.series(t)[None])
        peak, time = run.peak(case.side, window=(t[0], t[-1]))
        cost = {"reused": run.reused, "seconds": run.seconds}
        figures = {"peaks": _listed(np.array([peak])), "times": [time], "unit": run.unit}
        return {**figures, "run": place.name, **cost}


def solver_for(case: Case, step: Nonlinear, number: int) -> Solver:
    """With what its command may ask to know of one wave."""
    assert step.solver is not None
    if not isinstance(step.solver, ExternalSolver):
        return step.solver
    course = {"heading": f"{case.rao.heading:.10g}", "speed": f"{case.rao.speed:.10g}"}
    return step.solver.knowing({**course, "case": case.name, "realization": str(number)})


def perform(parcel: bytes, version: str, out: Path, scratch: Path, home: Path) -> str:
    """Do a pickled task on a worker, and return the name of its folder inside `scratch`.

    A task's failure is its result. What would fail every task raises InputError.
    """
    if version != __version__:
        raise InputError(f"a worker has dlg {__version__}; install dlg {version} on every worker")
    if not scratch.is_dir():
        raise InputError(f"a worker cannot see {out}; give a folder that every worker shares")
    task: Task = pickle.loads(parcel)
    try:
        folder = new_folder(scratch)
        task.sign_of_start(scratch).touch()
        with held_warnings() as doubts, supervised(scratch.is_dir):
            outcome = _attempt(task, folder, out)
        task.sign_of_start(scratch).unlink(missing_ok=True)
        if "error" in outcome:
            outcome["error"] = without_paths(outcome["error"], folder, out, home)
        outcome["warnings"] = [without_paths(text, folder, out, home) for text in doubts]
        seal(folder, task.key, outcome, spare=task.spare)
    except (OSError, InputError) as error:
        cause = error if isinstance(error, OSError) else error.__cause__
        raise InputError(
            cannot_write(out, cause) if isinstance(cause, OSError) else error
        ) from None
    return folder.name


def without_paths(text: str, *folders: Path) -> str:
    """A message that reads the same wherever the campaign is run."""
    for folder in folders:
        if folder != folder.parent:
            text = re.sub(rf"{re.escape(str(folder))}/", "", text)
    return text


def _attempt(task: Task, folder: Path, out: Path) -> dict[str, Any]:
    try:
        return task.make(folder, out)
    except Exception as error:
        if full := lack_of_room(error):
            raise full from None
        plain = isinstance(error, InputError) or type(error) in (RuntimeError, RunFailed)
        return {"error": str(error) if plain else f"{type(error).__name__}: {error}"}


def _is_still(case: Case) -> bool:
    """Whether the waves leave this response at rest, as head seas leave roll."""
    rao = case.response
    if not isinstance(rao, RAO):
        return False
    directions = spreading(case.sea, rao.omega[:1], rao.heading)[0]
    size = float(np.abs(rao(rao.omega[:, None], directions)).max())
    return size <= _ROUNDING * _size_elsewhere(rao)


def _size_elsewhere(rao: RAO) -> float:
    sizes = [0.0]
    for heading in (45.0, 135.0, 180.0):
        with held_warnings(), suppress(InputError):
            sizes.append(float(np.abs(rao.at(heading=heading).values).max()))
    return max(sizes)


def _listed(values: Real) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]
