"""Running a campaign: first every case's waves, then their exports and nonlinear runs."""

import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import compress, groupby
from typing import TYPE_CHECKING, Any

from dlg._version import __version__
from dlg.campaign.engines import Engine, Job, engine_for, outcomes
from dlg.campaign.kept import adopt_earlier_run, keep_earlier_runs, keep_waves
from dlg.campaign.plan import Case, Plan, read_plan
from dlg.campaign.results import (
    FORMAT,
    KIND,
    RUNS,
    UNITS,
    Campaign,
    as_path,
    read_campaign,
    read_json,
)
from dlg.campaign.screening import RunTrial, Screen
from dlg.campaign.summary_csv import PEAKS, followups, governing_cases, linear_result, write_summary
from dlg.campaign.tasks import EXPORT, MakeWaves, RunSolver, RunSystem, Task, perform
from dlg.campaign.workspace import DONE, Folder, claimed, new_folder, seal
from dlg.errors import InputError, held_warnings, warn
from dlg.nonlinear.runner import Report, reporting
from dlg.solvers.batch import Cost
from dlg.solvers.external import ExternalSolver
from dlg.solvers.solver import Tell

if TYPE_CHECKING:
    from distributed import Client

_DIED = "its worker process died each time, as when memory runs out"


def run_campaign(
    case_file: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    client: "Client | str | None" = None,
    workers: int | None = None,
    progress: bool | Report | None = None,
    tell: Tell | None = None,
) -> Campaign:
    """Run every case of a case file into a folder, and write summary.csv there.

    What is already in the folder is kept if its inputs have not changed, so calling this again
    resumes a run. A case that fails does not stop the others.

    Parameters
    ----------
    case_file : str or Path
        The TOML case file.
    out : str or Path
        The folder for the results.
    client : dask.distributed.Client or str, optional
        A Dask client, or the address of a scheduler. Its workers must have the same version of dlg,
        and must see `out` under the same path.
    workers : int, optional
        The number of local processes, if there is no client. The default is one for each core.
    progress : bool or callable, optional
        True for a progress bar, or a function that is called through each stage with the tasks done
        and the tasks in all. By default there is a bar if standard error is a terminal.
    tell : callable, optional
        A function, such as ``print``, that is told what a solver's runs will cost, before them and
        again after the first.

    Returns
    -------
    Campaign
        The campaign, whose `governing` and `failed` list the cases that matter most.
    """
    plan, path = read_plan(as_path("case_file", case_file)), as_path("out", out)
    header = {
        "kind": KIND,
        "format": FORMAT,
        "version": __version__,
        "title": plan.title,
        "case_file": plan.file.path.name,
        "case_text": plan.file.text,
        "inputs": plan.file.digests,
        "units": UNITS,
        "store": RUNS,
    }
    with engine_for(client, workers) as engine, claimed(path, header, keep_earlier_runs) as folder:
        plan = plan.in_store(folder.path / RUNS, tell)
        run = _Run(plan, folder, engine, progress, tell)
        run.stage("waves", lambda: map(MakeWaves, plan))
        governing = governing_cases(plan, folder)
        run.discard_outdated(governing)
        run.stage("exports and nonlinear runs", partial(run.followups, governing))
        run.screen([task for task in run.followups(governing) if isinstance(task, Screen)])
        write_summary(plan, folder, governing)
        campaign = replace(read_campaign(path), computed=len(run.computed))
        _warn_of_trouble(campaign)
    return campaign


@dataclass
class _Run:
    plan: Plan
    folder: Folder
    engine: Engine
    progress: bool | Report | None
    tell: Tell | None
    computed: set[str] = field(default_factory=set)

    def stage(self, label: str, tasks: Callable[[], Iterator[Task]]) -> None:
        """Do those of the tasks that have no good result in the folder yet."""
        needed = [self._is_needed(task) for task in tasks()]
        if not any(needed):
            return
        cost = self._prepare_solvers(lambda: compress(tasks(), needed))
        jobs = ((task, self._job(task)) for task in compress(tasks(), needed))
        done = needed.count(False)
        with (
            reporting(self.progress, label) as report,
            closing(outcomes(self.engine, jobs, self._began)) as results,
        ):
            if report:
                report(done, len(needed))
            for task, made in results:
                record = self._commit(task, made)
                if not record.get("reused"):
                    self.computed.add(task.case.name)
                    cost.after(record.get("seconds"))
                done += 1
                if report:
                    report(done, len(needed))

    def followups(self, governing: set[str]) -> Iterator[Task]:
        for case in self.plan:
            wanted = case.export or case.nonlinear
            if wanted and linear_result(self.plan, self.folder, case).status == "done":
                yield from followups(case, case.name in governing)

    def screen(self, studies: list[Screen]) -> None:
        """Make the runs that the studies wait for, and let them go on, until none waits."""
        while trials := [trial for study in studies for trial in study.trials(self.folder)]:
            studies = list({trial.case.name: trial.screen for trial in trials}.values())
            self.stage("screening runs", partial(iter, trials))
            self.stage("screening", partial(iter, studies))

    def discard_outdated(self, governing: set[str]) -> None:
        """Remove exports and runs whose settings have changed, lest they pass for current."""
        for case in self.plan:
            (self.folder.place(case.name) / PEAKS).unlink(missing_ok=True)
            export, runs = (f"{case.name}/{part}" for part in (EXPORT, RUNS))
            for task in _first_of_each(case):
                if isinstance(task, RunSystem):
                    for place in sorted(self.folder.place(runs).glob("*")):
                        if not self.folder.key_of(f"{runs}/{place.name}").startswith(task.family):
                            self.folder.discard(f"{runs}/{place.name}")
                elif isinstance(task, Screen):
                    if not self.folder.key_of(task.piece).startswith(task.family):
                        self.folder.discard(task.piece)
                elif self.folder.key_of(export) != task.key:
                    self.folder.discard(export)

    def _is_needed(self, task: Task) -> bool:
        record = self.folder.record(task.piece, task.key)
        return record is None or "error" in record or record.get("again", False)

    def _prepare_solvers(self, tasks: Callable[[], Iterator[Task]]) -> Cost:
        """Keep the waves that they will run, take in the runs of 0.1.0, and tell the cost."""
        out, cost = self.folder.path, Cost(self.tell, self.engine.workers())
        timeout = None
        for trial in (task for task in tasks() if isinstance(task, RunTrial)):
            cost.add(False, float(trial.trial.t[-1] - trial.trial.t[0]))
        solvers = (task for task in tasks() if isinstance(task, RunSolver))
        for name, group in groupby(solvers, lambda task: task.case.name):
            keep_waves(out, self.folder.place(name))
            waves = None
            for task in group:
                # Whatever is wrong here is the task's own failure, which it will report.
                with suppress(InputError), held_warnings():
                    waves, solver = waves or task.waves(out), task.solver
                    wave, t = waves[task.rows.start], task.step.peak(task.case.sea, task.case.rao).t
                    if isinstance(solver, ExternalSolver) and not solver.is_stored(wave, t):
                        adopt_earlier_run(out, solver, task.step.recipe, wave, t)
                    cost.add(solver.is_stored(wave, t), float(t[-1] - t[0]))
                    timeout = solver.timeout
        cost.before(out / RUNS, timeout)
        return cost

    def _began(self, task: Task) -> bool:
        with suppress(FileNotFoundError):
            task.sign_of_start(self.folder.scratch).unlink()
            return True
        return False

    def _job(self, task: Task) -> Job:
        places = self.folder.path, self.folder.scratch, self.plan.file.home
        return partial(perform, pickle.dumps(task), __version__, *places)

    def _commit(self, task: Task, name: str | None) -> dict[str, Any]:
        if name is None:
            made = new_folder(self.folder.scratch)
            seal(made, task.key, {"error": _DIED})
        else:
            made = self.folder.scratch / name
        # More or fewer of the same waves leave the runs on them valid.
        record, old = read_json(made / DONE), read_json(self.folder.place(task.piece) / DONE)
        same = "first" in record and record["first"] == old.get("first")
        same = same and str(old.get("key")).startswith(task.case.key)
        self.folder.commit(made, task.piece, merge=same)
        return record


def _first_of_each(case: Case) -> list[Task]:
    return list({type(task): task for task in followups(case, governing=True)}.values())


def _warn_of_trouble(campaign: Campaign) -> None:
    if doubtful := [case.case for case in campaign if case.warnings]:
        first = next(case for case in campaign if case.warnings)
        warn(
            f"{len(doubtful):,} of {len(campaign):,} cases have warnings, which summary.csv lists; "
            f"in {first.case}, {first.warnings[0]}"
        )
    if campaign.failed:
        warn(
            f"{len(campaign.failed):,} of {len(campaign):,} cases failed, so a case that is marked "
            "as governing may not be the worst; summary.csv says why, and another run retries them"
        )
