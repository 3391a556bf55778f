"""Screening in a campaign. A case's study moves on one round at a time, between runs of its solver.

The study is a task, and so is each run, so that one case can keep every worker busy.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dlg._types import Real
from dlg.campaign.followups import Nonlinear
from dlg.campaign.results import CASES, read_json
from dlg.campaign.tasks import Task, solver_for
from dlg.campaign.workspace import DONE, Folder
from dlg.nonlinear.screening.folder import Orders, StudyFolder
from dlg.nonlinear.screening.method import calls, run_rounds, setup_for
from dlg.nonlinear.screening.state import Screening
from dlg.nonlinear.screening.trials import Logbook, Outcome, Trial
from dlg.solvers.result import SolverRun
from dlg.solvers.store import fingerprint
from dlg.waves.ensemble import Ensemble

SCREENING = "screening"


class _NotRunYet(Exception):
    pass


@dataclass(frozen=True)
class Screen(Task):
    """Takes in the runs that have been made, and plans the next ones or gives the answer."""

    step: Nonlinear

    @property
    def piece(self) -> str:
        return f"{self.case.name}/{SCREENING}"

    @property
    def key(self) -> str:
        return f"{self.family}-{self.step.runs}-{self.step.tolerance}"

    @property
    def family(self) -> str:
        """What studies that differ only in their budget share."""
        return fingerprint(self.case.key, self.step.recipe)

    def trials(self, folder: Folder) -> Iterator["RunTrial"]:
        """The runs that the study is waiting for."""
        record = folder.record(self.piece, self.key) or {}
        return (RunTrial(self.case, self, Trial(**trial)) for trial in record.get("pending", ()))

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        step, study = self.step, self._so_far(out)
        assert step.runs is not None
        name = step.recipe.get("deck") or " ".join(step.recipe.get("command", ()))
        orders = Orders(
            runs=step.runs, tolerance=step.tolerance, solver=name or repr(step.built_in)
        )
        saved = StudyFolder(folder, study, orders)

        def stored(waves: Ensemble, t: Real, _: int) -> Iterator[Outcome | str]:
            assert waves.number is not None
            for wave, number in zip(waves, waves.number.tolist(), strict=True):
                solver = solver_for(self.case, step, number)
                tried = out / CASES / RunTrial(self.case, self, study.trials[number]).piece / DONE
                if solver.is_stored(wave, t):
                    yield Outcome.of(solver.run(wave, t))
                elif reason := read_json(tried).get("error"):
                    yield str(reason)
                else:
                    raise _NotRunYet

        try:
            perform = stored if step.built_in is None else calls(step.built_in)
            run_rounds(study, perform, step.runs, step.tolerance)
        except _NotRunYet:
            saved.save()
            pending = [vars(trial) for trial in study.pending]
            return {"error": "it is unfinished; run again", "pending": pending}
        if step.solver:
            runs = [RunTrial(self.case, self, trial).run(study) for trial, _ in study.finished()]
            step.solver.review(runs)
        result = saved.finish()
        median = result.screened.values["median"]
        return {
            "median": [x if math.isfinite(x) else None for x in vars(median).values()],
            "runs": result.runs,
            "trusted": result.screened.trusted,
            "unit": result.screened.unit,
            "again": any(isinstance(outcome, str) for outcome in study.outcomes.values()),
        }

    def _so_far(self, out: Path) -> Screening:
        case, place = self.case, out / CASES / self.piece
        record = read_json(place / DONE)
        if str(record.get("key")).startswith(self.family) and record.get("files"):
            study = StudyFolder.open(place).study
            if "pending" not in record:
                study.try_again()
            return study
        timing = self.step.timing(case.sea, case.rao)[0]
        setup = setup_for(
            case.sea,
            case.response,
            None,
            replace(timing, may_lengthen="warm_up" not in self.step.recipe),
            exposure=case.options["exposure"],
            depth=case.options.get("depth"),
            side=case.side,
            window=self.step.recipe.get("window"),
            seed=case.seed,
        )
        return Screening(Logbook(setup))


@dataclass(frozen=True)
class RunTrial(Task):
    """One run of the solver, which goes into the store."""

    screen: Screen
    trial: Trial

    @property
    def piece(self) -> str:
        return f"{self.screen.piece}/trials/{self.trial.number:04d}"

    @property
    def key(self) -> str:
        return self.screen.family

    def run(self, study: Screening) -> SolverRun:
        solver = solver_for(self.case, self.screen.step, self.trial.number)
        return solver.run(study.waves([self.trial]), self.trial.t)

    def make(self, folder: Path, out: Path) -> dict[str, Any]:
        run = self.run(StudyFolder.open(out / CASES / self.screen.piece).study)
        return {"reused": run.reused, "seconds": run.seconds}


def screening_figures(task: Screen, record: dict[str, Any]) -> dict[str, Any]:
    """The columns of summary.csv."""
    beyond = math.inf if task.case.side == "max" else -math.inf
    median, low, high = (beyond if value is None else value for value in record["median"])
    return {
        "nonlinear_runs": record["runs"],
        "nonlinear_unit": record["unit"] or task.step.unit,
        "screened_median": median,
        "screened_low": low,
        "screened_high": high,
        "nonlinear_note": "" if record["trusted"] else "The screened median cannot be trusted.",
    }
