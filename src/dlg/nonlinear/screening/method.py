"""Screening with a system that dlg can run itself: a function, a command or a deck."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import cast

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.nonlinear.peaks import System, checked_response
from dlg.nonlinear.records import Records
from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.runner import Report, failure_of
from dlg.nonlinear.schedule import Schedule
from dlg.nonlinear.screening.answer import answer
from dlg.nonlinear.screening.state import Screening
from dlg.nonlinear.screening.trials import (
    EXTREMES,
    LEAST_RUNS,
    RUNS,
    Extreme,
    Logbook,
    Outcome,
    Setup,
    Trial,
)
from dlg.nonlinear.study import Study
from dlg.quadratic.resolve import check_range, course_of, on_components, own_cutoff, record_for
from dlg.quadratic.response import QuadraticResponse
from dlg.solvers.batch import run_all
from dlg.solvers.result import SolverRun
from dlg.solvers.solver import Solver
from dlg.waves.ensemble import Ensemble

# In peak periods:
_WINDOW, _SHORTEST_WINDOW, _SHORTEST_RECORD, _SHORTEST_EXPOSURE = 5, 3, 60, 20

Perform = Callable[[Ensemble, Real, int], Iterator[Outcome | str]]
"""Waves, their times and the runs still to come, to each wave's outcome or reason of failure."""


def screening(
    study: Study,
    *,
    runs: int = RUNS,
    tolerance: float | None = None,
    indicator: RAO | QuadraticResponse | System | None = None,
    side: Extreme = "max",
    window: float | None = None,
    channel: str | None = None,
    resume: SystemMaximum | None = None,
) -> SystemMaximum:
    """Rounds of `runs` in all, or fewer if the median's interval comes within `tolerance`."""
    check_budget(runs, tolerance)
    setup = setup_for(
        study.sea,
        study.rao,
        indicator,
        study.timing,
        exposure=study.exposure,
        depth=study.depth,
        side=side,
        window=window,
        seed=study.seed,
    )
    book, system, runner = Logbook(setup), study.system, study.runner
    if resume is not None:
        if not isinstance(resume, SystemMaximum):
            raise InputError(f'resume must be a result of method="screening", not {resume!r}')
        book = resume.screened.logbook.copy()
        if changed := setup.differences(book.setup):
            raise InputError(f"resume was made with another {changed[0]}; give the same one")
    state = Screening(book)
    state.try_again()
    if isinstance(system, Solver) and channel is not None:
        raise InputError("a solver has its own channel; give it there, and leave this one out")
    perform = calls(system, channel, runner.executor, study.batch)
    if isinstance(system, Solver) and not runner.executor:
        perform = SolverRuns(system, 1)
    run_rounds(state, perform, runs, tolerance, runner.report)
    if isinstance(perform, SolverRuns):
        perform.review()
    return answer(state, study.keep, study.name)


def check_budget(runs: int, tolerance: float | None) -> None:
    _checks.count("runs", runs, least=LEAST_RUNS)
    if tolerance is not None:
        _checks.probability("tolerance", tolerance)


def setup_for(
    sea: Spectrum,
    course: RAO | QuadraticResponse,
    indicator: RAO | QuadraticResponse | System | None,
    timing: Schedule,
    *,
    exposure: float,
    depth: float | None,
    side: Extreme,
    window: float | None,
    seed: int,
) -> Setup:
    """Check a study's choices, and fill in the rest. With no indicator, `course` is one."""
    by_formula = isinstance(indicator, RAO | QuadraticResponse)
    tp, rao = sea.tp, indicator if isinstance(indicator, RAO | QuadraticResponse) else course
    stand_in = None if by_formula else cast(System | None, indicator)
    if stand_in is not None and (not callable(stand_in) or isinstance(stand_in, type | Spectrum)):
        raise InputError(
            f"indicator must be an RAO, a quadratic response or a function of (waves, t), "
            f"not {indicator!r}"
        )
    _checks.choice("side", side, EXTREMES)
    window = _WINDOW * tp if window is None else _checks.positive("window", window)
    for name, value, periods in (
        ("window", window, _SHORTEST_WINDOW),
        ("exposure", exposure, _SHORTEST_EXPOSURE),
    ):
        if value < periods * tp:
            raise InputError(
                f"{name} = {value:g} s is too short to screen; give at least {periods} peak "
                f"periods, which is {periods * tp:.4g} s"
            )
    longest = max((3 if timing.may_lengthen else 2) * timing.warm_up, timing.warm_up + window)
    length = max(longest + 2 * window, _SHORTEST_RECORD * tp, record_for(rao))
    raos = [course_of(course), course_of(rao)]
    components = Records.of(sea, length, raos, depth=depth, cutoff=timing.band).components
    if isinstance(rao, QuadraticResponse):
        transfer, pairs = on_components(rao, components, own_cutoff(sea))
        check_range(sea, rao, components, own_cutoff(sea))
    else:
        transfer, pairs = components.transfer(rao), None
    return Setup(
        sea=components,
        tp=tp,
        transfer=transfer,
        pairs=pairs,
        stand_in=stand_in,
        exposure=exposure,
        side=side,
        seed=seed,
        window=window,
        warm_up=timing.warm_up,
        longest_warm_up=longest,
        dt=timing.dt,
        may_lengthen=timing.may_lengthen,
        may_refine=timing.may_refine,
        about=repr(sea),
    )


def alike(trials: Sequence[Trial]) -> list[list[Trial]]:
    """In groups that share their times."""

    def key(trial: Trial) -> tuple[int, float]:
        return trial.round, trial.warm_up

    return [list(group) for _, group in groupby(sorted(trials, key=key), key)]


def run_rounds(
    study: Screening,
    perform: Perform,
    runs: int,
    tolerance: float | None,
    report: Report | None = None,
    planned: Callable[[], None] = lambda: None,
) -> None:
    """Run what the study proposes until it is done."""
    while trials := study.propose(runs, tolerance):
        planned()
        for group in alike(trials):
            outcomes = perform(study.waves(group), group[0].t, runs - len(study.outcomes))
            for trial, outcome in zip(group, outcomes, strict=True):
                study.take(trial, outcome)
                if report:
                    report(len(study.outcomes), max(runs, len(study.trials)))
        if not any(study.finished()):
            done = len(study.outcomes)
            raise InputError(
                f"the system failed on {done} waves out of {done}: {study.outcomes[0]}"
            )


@dataclass
class SolverRuns:
    """Runs a solver on so many threads, and tells once what the study will cost."""

    solver: Solver
    workers: int | None
    tell: Callable[[str], None] | None = None
    _seen: tuple[SolverRun, ...] = ()

    def __call__(self, waves: Ensemble, t: Real, left: int) -> Iterator[Outcome | str]:
        runs = run_all(self.solver, waves, t, workers=self.workers, tell=self.tell, planned=left)
        sound = [run for run in runs if isinstance(run, SolverRun)]
        self._seen += tuple(sound)
        if not all(run.reused for run in sound):
            self.tell = None
        return (Outcome.of(run) if isinstance(run, SolverRun) else str(run) for run in runs)

    def review(self) -> None:
        self.solver.review(self._seen)


def calls(
    system: System,
    channel: str | None = None,
    executor: Executor | None = None,
    batch: int | None = None,
) -> Perform:
    """Runs a system on a batch of waves at a time: one wave by default, if there is an executor."""
    size = _checks.count("batch", batch or getattr(system, "batch", 1 if executor else RUNS))

    def perform(waves: Ensemble, t: Real, _: int) -> Iterator[Outcome | str]:
        batches = [waves[i : i + size] for i in range(0, len(waves), size)]
        work = partial(_attempt, system, channel, t)
        for outcomes in executor.map(work, batches) if executor else map(work, batches):
            yield from outcomes

    return perform


def _attempt(system: System, channel: str | None, t: Real, waves: Ensemble) -> list[Outcome | str]:
    t.flags.writeable = False
    try:
        if isinstance(system, Solver):
            return [Outcome.of(system.run(wave, t)) for wave in waves]
        given: object = system(waves, t)
    except (InputError, MemoryError, Warning):
        raise
    except Exception as error:
        if len(waves) > 1:
            return [outcome for wave in waves for outcome in _attempt(system, channel, t, wave)]
        return [failure_of(error)]
    named = given if isinstance(given, Mapping) else {"response": given}
    name = next(iter(named), "") if channel is None else channel
    if name not in named:
        raise InputError(
            f"the system returned no channel {name!r}; return a dictionary of responses that has "
            f"it, or choose from {', '.join(map(str, named))}"
        )
    series = {key: checked_response(values, len(waves), t) for key, values in named.items()}
    response, units = series.pop(name), {name: str(getattr(system, "unit", ""))}
    return [
        Outcome(t, row.copy(), {key: rows[i].copy() for key, rows in series.items()}, units, name)
        for i, row in enumerate(response)
    ]
