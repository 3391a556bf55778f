"""The same question put to Monte Carlo and to subset simulation."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.nonlinear.combined.margin import PAD, Margin, first_failure
from dlg.nonlinear.combined.result import KEPT_WAVES, FailureProbability, failures
from dlg.nonlinear.combined.surface import design_points, explore
from dlg.nonlinear.combined.surrogates import MOST_SURROGATES
from dlg.nonlinear.distribution import share_interval
from dlg.nonlinear.records import Records
from dlg.nonlinear.runner import Report, Runner
from dlg.nonlinear.subset import mean_interval, subset_tail
from dlg.waves.ensemble import Ensemble

# A run of failures that is cut by the end of a record counts twice, so records are long.
_RECORD_MEMORIES, _WINDOW_MEMORIES = 200, 20
_BATCH_SAMPLES = 200_000
_LEVELS, _REPEATS = 30, 20


@dataclass(frozen=True, eq=False)
class _Trial:
    """Scores a record: positive if it fails, and then the moment at which it first does."""

    margin: Margin
    length: float
    distance: float
    targets: Real | None = None
    """(modes, rank): design points. Records that survive score more the nearer they come."""

    @property
    def cells(self) -> int:
        return math.ceil(self.length / self.margin.loads.step)

    @property
    def simulated(self) -> float:
        return self.length * (1 + 2 * PAD / self.cells)

    def runner(self, report: Report | None) -> Runner:
        return Runner(batch=max(1, _BATCH_SAMPLES // self.cells), report=report)

    def __call__(self, waves: Ensemble) -> Real:
        step = self.length / self.cells
        t = step * np.arange(-PAD, self.cells + PAD, dtype=np.float64)
        states = self.margin.loads.states(waves, t)
        value, offset = self.margin.peaks(states, self.distance)
        failed, score = value.max(axis=1) > 0, np.full((len(waves), 2), -1.0)
        if self.targets is not None:
            distance = np.linalg.norm(self.targets, axis=1)[:, None]
            heights = np.tensordot(self.targets / distance, states[:, :, PAD:-PAD], 1).max(axis=2)
            score[:, 0] = -np.exp((distance - heights).min(axis=0))
        score[failed, 0] = 1
        score[failed, 1] = step * first_failure(value[failed], offset[failed])
        return score


def _lasting(margin: Margin, length: float) -> Margin:
    return replace(margin, loads=margin.loads.lasting(length + 4 * margin.loads.memory))


def _require_no_errors(runner: Runner) -> None:
    if runner.failures:
        raise InputError(f"margin raised {next(iter(runner.failures))}; make it hold for any loads")


def monte_carlo(
    margin: Margin, exposure: float, n: int, seed: int, report: Report | None
) -> FailureProbability:
    """Simulate `n` whole exposures, each a chain of independent records."""
    pieces = math.ceil(exposure / (_RECORD_MEMORIES * margin.loads.memory))
    margin = _lasting(margin, exposure / pieces)
    region = explore(margin, np.random.default_rng([seed, 0, 1]))
    trial = _Trial(margin, exposure / pieces, region.distance)
    records, runner = Records(margin.loads.components), trial.runner(report)
    runner.expected, done = n * pieces, 0
    first: dict[int, tuple[int, float]] = {}  # exposure: its first failing record, and when
    for scores in runner.random_scores(trial, records, n * pieces, seed):
        _require_no_errors(runner)
        for row in np.flatnonzero(scores[:, 0] > 0).tolist():
            first.setdefault((done + row) // pieces, (done + row, scores[row, 1]))
        done += len(scores)
    count, kept = len(first), list(first.values())[:KEPT_WAVES]
    waves = records.draw(seed, [number for number, _ in kept])
    waves, points = failures(margin, waves, np.array([t for _, t in kept]), "monte-carlo", seed)
    low, high = share_interval(count, n)
    return FailureProbability(
        probability=count / n,
        interval=(float(low), float(high)),
        method="monte-carlo",
        exposure=exposure,
        simulated_time=n * exposure,
        names=margin.loads.names,
        units=margin.loads.units,
        waves=waves,
        points=points,
    )


def subset(
    margin: Margin, exposure: float, n: int, seed: int, report: Report | None
) -> FailureProbability:
    """Subset simulation of failure in a short window, with `n` records a level in all.

    It climbs toward the design points and not up the margin, which may be flat or mix units.
    """
    length = min(exposure, _WINDOW_MEMORIES * margin.loads.memory)
    margin, rng = _lasting(margin, length), np.random.default_rng([seed, 0, 1])
    region = explore(margin, rng)
    targets = design_points(margin, region, MOST_SURROGATES, rng)
    trial = _Trial(margin, length, region.distance, np.array(targets) if targets else None)
    runner, records = trial.runner(report), Records(margin.loads.components)
    samples = max(20, n // _REPEATS)
    tail = subset_tail(
        trial, records, runner, seed, levels=_LEVELS, level=0, samples=samples, repeats=_REPEATS
    )
    _require_no_errors(runner)
    failed = tail.scores[:, 0] > 0
    in_window = np.array(mean_interval(tail.probabilities(failed)))
    if targets and not failed.any():
        in_window[2] = 1.0
        warn(f"subset simulation met no failure in {runner.runs:,} runs; use method='nl-dlg'")
    with np.errstate(divide="ignore"):
        estimate, low, high = -np.expm1(exposure / length * np.log1p(-np.minimum(in_window, 1)))
    chosen = np.unique(tail.choose(failed.astype(float), KEPT_WAVES, rng))
    waves, points = failures(margin, tail.waves(chosen), tail.scores[chosen, 1], "subset", seed)
    return FailureProbability(
        probability=float(estimate),
        interval=(float(low), float(high)),
        method="subset",
        exposure=exposure,
        simulated_time=runner.runs * trial.simulated,
        names=margin.loads.names,
        units=margin.loads.units,
        waves=waves,
        points=points,
    )
