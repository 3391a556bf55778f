"""What the runs so far say: which indicator is best, and what each event's peak is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dlg._types import Real
from dlg.errors import InputError, held_warnings
from dlg.nonlinear.peaks import respond
from dlg.nonlinear.screening.count import Count, count_events
from dlg.nonlinear.screening.events import (
    Events,
    Index,
    View,
    are_events,
    around,
    crests,
    describe,
    screen,
)
from dlg.nonlinear.screening.indicator import Basis, learn, moments
from dlg.nonlinear.screening.pool import Coefficients, Pool, Series
from dlg.nonlinear.screening.trials import Outcome, Setup, Trial, oriented

_DRAWS, _PILOT_DRAWS = 400, 120
_USUAL_PERIODS = 20  # of warm-up, for a cheap system that states none
FEWEST_RUNS = 8
"""From which a model is fitted."""


class Lesson(NamedTuple):
    """A run to learn from."""

    trial: Trial
    outcome: Outcome
    settled: float
    """The time from which the response has forgotten its start."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Evidence:
    """The pool's events, those that the runs have shown, and the count that follows."""

    events: Events
    count: Count
    mean: float
    """Of the response, oriented as its peaks are."""
    learned: bool
    """Whether the events are those of the learned indicator."""
    explained: float
    strays: list[int]
    """Runs whose series do not follow their waves as the others' do."""
    run: Index
    time: Real
    rate: Real
    peak: Real
    """Of each observed event: its run's number, its time there, its rank, and the oriented peak."""


class Analyst:
    """Screens the pool, and weighs runs against it. It keeps what is costly to work out again."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.pool = Pool(setup.sea, setup.transfer, setup.exposure, setup.seed)
        self._moments: dict[int, Real] = {}
        self._stand_in: dict[int, Series] = {}
        given = self._given(0) if setup.pairs else None
        self.basis = Basis(self.pool, setup.transfer, setup.tp, given)

    def forget(self, trial: Trial) -> None:
        """Its result has changed. Those of the first round decide what is settled in every run."""
        self._moments.pop(trial.number, None)
        if trial.purpose == "check":
            self._moments.clear()

    def first_events(self, blocks: int) -> Events:
        """Those of the given indicator."""

        def view(number: int) -> View:
            given = self._given(number)
            return View(*[given] * 5)

        return screen(self.pool, self.setup, view, blocks)

    def weigh(self, runs: Sequence[Lesson], blocks: int, run_error: float) -> Evidence:
        """Learn from the runs, and count the events in the first `blocks` of the pool."""
        pool, setup = self.pool, self.setup
        whole = [run for run in runs if math.isinf(run.outcome.capsize)]
        if len(whole) < FEWEST_RUNS // 2:
            raise InputError(
                f"{len(runs) - len(whole)} of {len(runs)} runs ended in a capsize, leaving too "
                'few to learn from; the system does not survive this sea. Use method="monte-carlo"'
            )
        parts = [o.response[o.t >= settled] for _, o, settled in whole]
        mean = float(np.concatenate(parts).mean())
        sums = np.array([self._moments_of(run) for run in whole])
        fits = learned, _ = learn(self.basis, sums[:, 0]), learn(self.basis, sums[:, 1], slow=False)
        everywhere = np.array([fit.weights for fit in fits])
        weights = np.repeat(everywhere, len(runs), axis=1)
        weights[:, [math.isinf(run.outcome.capsize) for run in runs]] = [f.held_out for f in fits]
        numbers = [run.trial.record for run in runs]
        given = np.array([self._given_record(number) for number in numbers])
        seen = self._view(pool.records(numbers), given, weights, False)
        margin = 1 if learned.explained > 0.5 else 2  # a fit that misses the series must rank well
        better = margin * self._misfit(runs, seen.rival) < self._misfit(runs, seen.guide)
        if better:
            seen = seen._replace(guide=seen.rival, rival=seen.guide)

        def view(number: int) -> View:
            return self._view(pool.block(number), self._given(number), everywhere, better)

        events = screen(pool, setup, view, blocks)
        row, sample, time, peak = self._observed(runs, seen.guide)
        if np.unique(peak[np.isfinite(peak)]).size < 3:
            raise InputError(
                f"the response has much the same peak in all {len(runs)} runs, so there is nothing "
                "to learn; check the channel, or return the response before it is clipped"
            )
        features = describe(seen, row, sample, pool.step, setup)
        mean = float(oriented(np.array(mean), setup.side))
        draws = _DRAWS if blocks == pool.blocks else _PILOT_DRAWS
        rng = np.random.default_rng([setup.seed, 3, len(runs)])
        return Evidence(
            events=events,
            count=count_events(
                events, features, peak, mean, setup.exposure / pool.period, run_error, draws, rng
            ),
            mean=mean,
            learned=better,
            explained=learned.explained,
            strays=[whole[i].trial.number for i in learned.strays],
            run=np.array([runs[i].trial.number for i in row]),
            time=time,
            rate=events.rate_at(features[:, 0]),
            peak=peak,
        )

    def _view(self, records: Coefficients, given: Series, weights: Real, learned: bool) -> View:
        total, slow = self.basis.series(records, given, weights[0])
        ringing = self.basis.series(records, given, weights[1])[0]
        wave = self.pool.series(records, np.ones(1, complex))
        return View(*((total, given) if learned else (given, total)), slow, ringing, wave)

    def _given_record(self, record: int) -> Series:
        pool = self.pool
        if self.setup.stand_in is None:
            return np.asarray(self._by_formula(pool.records([record]))[0])
        return np.asarray(self._given(record // pool.block_size)[record % pool.block_size])

    def _by_formula(self, records: Coefficients) -> Series:
        pool, pairs = self.pool, self.setup.pairs
        linear = pool.series(records, self.setup.transfer[pool.band])
        return linear + pool.second_order(records, pairs) if pairs else linear

    def _given(self, block: int) -> Series:
        """The user's indicator in a block of records."""
        pool, setup = self.pool, self.setup
        if setup.stand_in is None:
            return self._by_formula(pool.block(block))
        if block not in self._stand_in:
            own = getattr(setup.stand_in, "warm_up", _USUAL_PERIODS * setup.tp)
            lead = math.ceil(min(max(own, setup.warm_up), pool.period) / pool.step)
            parts = 2 * math.ceil(pool.step / setup.dt / 2 - 0.5) + 1
            t = (np.arange(-lead * parts, pool.samples * parts) - parts // 2) * pool.step / parts
            with held_warnings():  # the record is meant to repeat
                series = respond(setup.stand_in, pool.periodic_waves(pool.block(block)), t)
            if not np.isfinite(series).all():
                raise InputError(
                    "the indicator's response is not finite in some waves; give one that cannot "
                    "capsize, or an RAO"
                )
            # Each sample takes the most extreme value near it, so that no narrow peak is lost.
            series = series[:, lead * parts :].reshape(-1, pool.samples, parts)
            furthest = np.abs(series - series.mean()).argmax(axis=2, keepdims=True)
            extremes = np.take_along_axis(series, furthest, axis=2)[..., 0]
            self._stand_in[block] = extremes.astype(np.float32)
        return self._stand_in[block]

    def _moments_of(self, run: Lesson) -> Real:
        trial, outcome, settled = run
        if trial.number not in self._moments:
            pool = self.pool
            lags = np.arange(math.ceil(settled / pool.step), int(outcome.t[-1] / pool.step) + 1)
            samples = (trial.sample + lags) % pool.samples
            given = self._given_record(trial.record)[None]
            columns = self.basis.columns(pool.records([trial.record]), given, samples)
            series = outcome.response, _ringing(outcome, self.setup.tp)
            sampled = (np.interp(pool.step * lags, outcome.t, values) for values in series)
            self._moments[trial.number] = np.array([moments(columns, y) for y in sampled])
        return self._moments[trial.number]

    def _misfit(self, runs: Sequence[Lesson], indicator: Series) -> float:
        """How badly an indicator ranks the runs' peaks: Spearman's sum of squares."""
        setup, half = self.setup, self.setup.window / 2
        samples, reach = np.array([run.trial.sample for run in runs]), int(half / self.pool.step)
        near = around(indicator, np.arange(len(runs)), samples, reach, reach)
        heights = oriented(near, setup.side).max(axis=0)
        peaks = [run.outcome.peak(setup.side, -half, half)[0] for run in runs]
        return float(np.sum((heights.argsort().argsort() - np.argsort(peaks).argsort()) ** 2))

    def _observed(self, runs: Sequence[Lesson], guide: Series) -> tuple[Index, Index, Real, Real]:
        """Every event in the settled part of a run: the run's row, its sample, time and peak.

        An event's peak is the largest response that is nearer to it than to any other.
        """
        pool, setup, reach = self.pool, self.setup, self.setup.reach
        heights = oriented(guide, setup.side)
        rows, samples = crests(heights)
        kept = are_events(heights, rows, samples, round(reach / pool.step))
        rows, samples, found = rows[kept], samples[kept], []
        for row, (trial, outcome, settled) in enumerate(runs):
            own, end = samples[rows == row], float(outcome.t[-1])
            ahead = int((end + 2 * reach) / pool.step)
            times = pool.step * (ahead - (trial.sample + ahead - own) % pool.samples)
            own, times = own[np.argsort(times)], np.sort(times)
            edges = np.clip([settled, *(times[1:] + times[:-1]) / 2, end], settled, end)
            seen = (times >= settled + reach) & (times <= end - reach / 2)
            cause = -1
            if math.isfinite(outcome.capsize):  # the doing of the highest event just before it
                near = np.abs(times + reach - outcome.capsize) < 2 * reach
                seen &= edges[1:] < outcome.capsize
                if near.any():
                    cause = int(np.where(near, heights[row, own], -np.inf).argmax())
                    seen[cause:] = np.arange(cause, seen.size) == cause
            for i in np.flatnonzero(seen):
                peak = math.inf if i == cause else outcome.peak(setup.side, *edges[i : i + 2])[0]
                found.append([row, own[i], times[i], peak])
        table = np.reshape(found, (-1, 4))
        return table[:, 0].astype(np.intp), table[:, 1].astype(np.intp), table[:, 2], table[:, 3]


def _ringing(outcome: Outcome, tp: float) -> Real:
    """The size of what is too fast in a response for the waves to explain, as after a slam."""
    from scipy.ndimage import maximum_filter1d, uniform_filter1d

    steps = tp / 6 * outcome.t.size / np.ptp(outcome.t)
    width = 2 * max(1, round(steps / 2)) + 1
    fast = outcome.response - uniform_filter1d(outcome.response, width, mode="nearest")
    fast -= uniform_filter1d(fast, width, mode="nearest")
    return np.asarray(maximum_filter1d(np.abs(fast), width))
