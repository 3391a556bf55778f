"""Design waves through a solver, and the peak that each gives."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dlg._files import whole_file
from dlg._types import Real, Side
from dlg.errors import InputError, warn
from dlg.linear.units import seconds
from dlg.solvers.batch import run_all
from dlg.solvers.result import RunFailed, SolverRun
from dlg.solvers.scene import Sea
from dlg.solvers.solver import Solver, Tell
from dlg.solvers.writer import rows, with_unit
from dlg.waves.ensemble import Ensemble, require_ensemble

LEANS_LOW = (
    "The median over design waves is no nonlinear design value. It usually leans low, by up to a "
    "third or more, since the largest response often comes with a lesser linear crest. "
    "Screening (dlg screen) finds that value."
)
_WINDOW_PERIODS = 5  # mean periods, which are about four peak periods
_PEAK_PERIOD = 1.25  # mean periods, near enough for a default


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solution:
    """A solver's runs on some waves, as `solve` returns them.

    Attributes
    ----------
    waves : Ensemble
        The waves that were run.
    runs : tuple of SolverRun or None
        The run of each wave, or None where it failed.
    errors : dict
        Why each of those failed, under the wave's number.
    lead_in : float
        The seconds of each run before the window in which peaks count.
    window : float
        The length of that window, in seconds.
    """

    waves: Ensemble
    runs: tuple[SolverRun | None, ...]
    errors: dict[int, str]
    lead_in: float
    window: float

    def peaks(self, channel: str | None = None, side: Side | None = None) -> Real:
        """Give the peak of each run.

        Parameters
        ----------
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.
        side : {"max", "min"}, optional
            Whether to take crests or troughs. The default is the side that the waves were made for.

        Returns
        -------
        ndarray
            The peaks in the channel's own unit. A run that failed gives NaN, and one that capsized
            gives infinity.
        """
        return self._found(channel, side)[:, 0]

    def peak_times(self, channel: str | None = None, side: Side | None = None) -> Real:
        """Give the time of each run's peak.

        Parameters
        ----------
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.
        side : {"max", "min"}, optional
            Whether to take crests or troughs. The default is the side that the waves were made for.

        Returns
        -------
        ndarray
            The times, in seconds from the event.
        """
        return self._found(channel, side)[:, 1]

    def _found(self, channel: str | None, side: Side | None) -> Real:
        found = [
            run.peak(side or self.waves.side, channel=channel) if run else (math.nan, math.nan)
            for run in self.runs
        ]
        return np.reshape(found, (-1, 2))

    def __repr__(self) -> str:
        return f"Solution({len(self.runs)} runs, {len(self.errors)} failed)"


def solve(
    waves: Ensemble,
    solver: Solver,
    *,
    channels: Sequence[str] = (),
    window: float | str | None = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    tell: Tell | None = None,
) -> Solution:
    """Run each wave through a solver, several at a time.

    A run that fails does not stop the others, and the next call tries it again.

    Parameters
    ----------
    waves : Ensemble
        Waves that were made at the solver's depth, with a `duration` of at least the lead-in and
        the window.
    solver : OpenFast or ExternalSolver
        The solver. Give it a store to keep the runs and use them again.
    channels : list of str, optional
        Further responses that you will read, so that they are checked as the solver's own is.
    window : float or str, optional
        The seconds, centred on the event, in which peaks count. The default is five mean periods.
    workers : int, optional
        The number of runs at once. The default is one for each core.
    progress : callable, optional
        A function that is called with the runs done and the runs in all.
    tell : callable, optional
        A function, such as ``print``, that is told the cost before the first run and after it.

    Returns
    -------
    Solution
        The runs, with their peaks.
    """
    if not isinstance(solver, Solver):
        raise InputError(f"solver must be an OpenFast or an ExternalSolver, not {solver!r}")
    sea = Sea(require_ensemble(waves).components)
    solver.require(channels, tell)
    dt = sea.time_step()
    span = _WINDOW_PERIODS * sea.period if window is None else seconds("window", window)
    lead = solver.lead_in_for(_PEAK_PERIOD * sea.period)
    half, before = math.ceil(span / 2 / dt), math.ceil(lead / dt)
    t = dt * np.arange(-before - half, half + 1.0)
    if waves.components.encounter_repeat_period < -t[0]:
        warn(
            f"the waves repeat after {waves.components.encounter_repeat_period:.0f} s, so the "
            f"event comes in the lead-in too; make them with a duration of {t[-1] - t[0]:.0f} s"
        )
    outcomes = run_all(solver, waves, t, workers=workers, report=progress, tell=tell)
    runs = tuple(run if isinstance(run, SolverRun) else None for run in outcomes)
    errors = {at: str(run) for at, run in enumerate(outcomes) if isinstance(run, RunFailed)}
    for channel in (None, *channels):
        solver.review([run for run in runs if run], channel)
    if errors:
        warn(f"{len(errors)} of {len(runs)} runs failed: {next(iter(errors.values()))}")
    if lost := sum(run.lost_at is not None for run in runs if run):
        warn(
            f"{lost} of {len(runs)} runs stopped early or were not finite, as after a capsize; "
            "they count as beyond every level"
        )
    return Solution(
        waves=waves, runs=runs, errors=errors, lead_in=before * dt, window=2 * half * dt
    )


def save_peaks(solution: Solution, units: Mapping[str, str], path: Path) -> None:
    """A row for each wave, with the peaks of these channels, their times, and the run's folder."""
    columns = {with_unit("linear", solution.waves.unit): solution.waves.extremes}
    for name, unit in units.items():
        label = re.sub(r"[^\w .\[\]]", " ", name).strip()
        for side in ("max", "min"):
            columns[with_unit(f"{label} {side}", unit)] = solution.peaks(name, side)
            columns[f"{label} {side} time [s]"] = solution.peak_times(name, side)
    lines = rows(list(columns.values()), ",", digits=8).splitlines()
    text = f"wave,{','.join(columns)},run\n"
    for at, (line, run) in enumerate(zip(lines, solution.runs, strict=True)):
        text += f"{at},{line},{run.folder.name if run and run.folder else 'failed'}\n"
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8")
