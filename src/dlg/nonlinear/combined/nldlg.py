"""The NL-DLG process: short waves for the surrogates, judged against a failure surface."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import warn
from dlg.nonlinear.combined import surrogates as surrogate
from dlg.nonlinear.combined.configurations import Configurations, cluster
from dlg.nonlinear.combined.loads import Loads
from dlg.nonlinear.combined.margin import PAD, Margin, MarginFunction, first_failure
from dlg.nonlinear.combined.mixture import Mixture, aim
from dlg.nonlinear.combined.result import KEPT_WAVES, FailureProbability, failures
from dlg.nonlinear.combined.surface import FailureRegion, design_points, explore
from dlg.nonlinear.combined.windows import Windows, interval
from dlg.nonlinear.records import Records
from dlg.waves.ensemble import Ensemble

_BATCH = 250
_FEWEST_WAVES, _MOST_WAVES = 4000, 60_000
_MOST_SAMPLES = 1e8
_WANTED_ERROR, _WANTED_RELATIVE_ERROR = 0.01, 0.1
_SEARCH, _WAVES, _PICK, _CLUSTER = range(4)  # streams of random numbers


@dataclass(frozen=True, eq=False)
class Verdict:
    """What one margin makes of some waves. The last axis runs over the waves."""

    tally: Real
    failed: NDArray[np.bool_]
    """(cells, waves)."""
    moment: Real
    """Of the first failure, in seconds."""
    cause: NDArray[np.intp]
    """The highest surrogate at that moment."""

    @classmethod
    def join(cls, parts: list["Verdict"]) -> "Verdict":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*(np.concatenate(field, axis=-1) for field in fields))


class Batch(NamedTuple):
    states: NDArray[np.float32]
    """(rank, waves, cells and padding)."""
    log_ratio: NDArray[np.float32]
    """(waves, cells): of the mixture to the sea's law."""


@dataclass(frozen=True, eq=False)
class WaveBank:
    """The states of the short waves. Their components are drawn again from the seed if wanted."""

    loads: Loads
    weights: Real
    """(surrogates, loads)."""
    tevs: Real
    mixture: Mixture
    windows: Windows
    seed: int
    calibration_time: float
    batches: tuple[Batch, ...] = ()

    @property
    def directions(self) -> Real:
        return self.weights @ self.loads.mixing

    def __len__(self) -> int:
        return sum(len(batch.log_ratio) for batch in self.batches)

    @property
    def _records(self) -> Records:
        return Records(self.loads.components)

    def _coefficients(self, batch: int) -> Complex:
        """Random waves, changed as little as gives them states at t = 0 from the mixture."""
        rng, gain = np.random.default_rng([self.seed, _WAVES, batch]), self.loads.gain
        coefficients = self._records.gaussian(rng, _BATCH)
        states = (gain @ coefficients.T).real
        return coefficients + (self.mixture.impose(states, rng) - states).T @ gain.conj()

    def grown(self, count: int) -> "WaveBank":
        """The bank with more waves, up to `count`."""
        reach = self.windows.long - 1 + PAD
        t = self.windows.step * np.arange(-reach, reach + 1, dtype=np.float64)
        _checks.fits_memory(
            f"{count:,} waves", count * t.size * (self.loads.rank + 2) / 2, "lower n"
        )
        more = []
        for start in range(len(self), count, _BATCH):
            waves = self._records.waves(self._coefficients(start // _BATCH)[: count - start])
            states = self.loads.states(waves, t)
            log_ratio = np.log(self.mixture.ratio(states[:, :, PAD:-PAD]))
            more.append(Batch(states.astype(np.float32), log_ratio.astype(np.float32)))
        return replace(self, batches=(*self.batches, *more))

    def judge(self, margin: Margin, region: FailureRegion, batch: int) -> Verdict:
        states = self.batches[batch].states.astype(float)
        value, offset = margin.peaks(states, region.distance)
        inner = states[:, :, PAD:-PAD]
        at = first_failure(value, offset)
        nearest = np.clip(np.rint(at).astype(int), 0, self.windows.cells - 1)
        return Verdict(
            self.windows.tally(np.exp(self.batches[batch].log_ratio, dtype=float), value > 0),
            (value > 0).T,
            (at - self.windows.long + 1) * self.windows.step,
            (self.directions @ inner[:, np.arange(at.size), nearest]).argmax(axis=0),
        )

    def reassess(self, margin: MarginFunction) -> FailureProbability:
        checked = Margin(margin, self.loads)
        region = explore(checked, np.random.default_rng([self.seed, _SEARCH]))
        verdicts = [self.judge(checked, region, batch) for batch in range(len(self.batches))]
        return self.result(checked, region, Verdict.join(verdicts))

    def result(self, margin: Margin, region: FailureRegion, verdict: Verdict) -> FailureProbability:
        hazard, width = self.windows.hazard(verdict.tally)
        weight = verdict.tally[0, 1]
        caused = np.bincount(verdict.cause, weight, len(self.tevs)) / (weight.sum() or 1.0)
        waves, points = failures(margin, *self._fair_sample(verdict), "nl-dlg", self.seed)
        simulated = len(self) * (self.windows.cells + 2 * PAD) * self.windows.step
        return FailureProbability(
            probability=-math.expm1(-hazard),
            interval=self._interval(hazard, width, region),
            method="nl-dlg",
            exposure=self.windows.exposure,
            simulated_time=simulated + self.calibration_time,
            names=self.loads.names,
            units=self.loads.units,
            waves=waves,
            points=points,
            surrogates=tuple(
                map(partial(surrogate.describe, self.loads), self.weights, self.tevs, caused)
            ),
            _bank=self,
            _cluster=partial(self._configurations, verdict.failed.T),
        )

    def _interval(self, hazard: float, width: float, region: FailureRegion) -> tuple[float, float]:
        """The sampling interval, opened up for what these waves could not have seen."""
        windows = self.windows
        if hazard == math.inf:  # the rule of three, on the ordinary waves
            survival = min(1.0, 3 / (len(self) * self.mixture.shares[0]))
            return 1 - survival ** (windows.exposure / windows.step / windows.long), 1.0
        low, high = interval(hazard, width)
        if not region.points.size:
            return low, high
        visits = len(self) * region.probability * self.mixture.ratio(region.points)
        unseen = float(np.mean(visits < 1)) if hazard else 1.0
        # Excursions are seldom shorter on average than a tenth of a step.
        missed = unseen * region.probability * windows.exposure / (windows.step / 10)
        most = max(hazard, missed - math.log1p(-min(high, 1 - 1e-16)))
        high = -math.expm1(-most)
        if high - low > 0.1 or (high > 3 * low and high > 1e-6):
            warn(
                f"{len(self):,} waves place the failure probability only between {low:.2g} and "
                f"{high:.2g}; call failure_probability for this margin with a larger n, leaving "
                "the surrogates to dlg, or use method='subset'"
            )
        return low, -math.expm1(-most * self.loads.ripple_factor)

    def _fair_sample(self, verdict: Verdict) -> tuple[Ensemble, Real]:
        """Distinct failing waves, drawn by weight, and their moments of failure."""
        weight = verdict.tally[0, 1]
        failing = np.flatnonzero(weight)
        share = weight[failing] / (weight.sum() or 1.0)
        # Drawing no more than half the effective number keeps a draw without repeats fair.
        count = min(KEPT_WAVES, math.ceil(0.5 / (share @ share))) if failing.size else 0
        clocks = np.random.default_rng([self.seed, _PICK]).exponential(size=failing.size) / share
        chosen = failing[np.argsort(clocks)[:count]]
        coefficients = np.empty((count, len(self.loads.components)), complex)
        for batch in np.unique(chosen // _BATCH):
            here = chosen // _BATCH == batch
            coefficients[here] = self._coefficients(batch)[chosen[here] % _BATCH]
        return self._records.waves(coefficients), verdict.moment[chosen]

    def _configurations(self, failed: NDArray[np.bool_]) -> Configurations:
        """Cluster the maxima in one window, placed at random, of each wave."""
        rng, long = np.random.default_rng([self.seed, _CLUSTER]), self.windows.long
        cells = rng.integers(long, size=(len(self), 1)) + np.arange(long)
        maxima, chance = [], []
        for start, batch in zip(range(0, len(self), _BATCH), self.batches, strict=True):
            at = cells[start : start + _BATCH]
            states = np.take_along_axis(batch.states, at[None] + PAD, axis=2)
            maxima.append(np.tensordot(self.directions, states, 1).max(axis=2).T)
            ratio = np.exp(np.take_along_axis(batch.log_ratio, at, axis=1), dtype=float)
            chance.append(1 / ratio.mean(axis=1) / len(self))
        hit = np.asarray(np.take_along_axis(failed, cells, axis=1).any(axis=1))
        count = round(self.windows.exposure / self.windows.step / long)
        return cluster(np.concatenate(maxima), hit, np.concatenate(chance), count, rng)


def nl_dlg(
    margin: Margin,
    exposure: float,
    n: int | None,
    surrogates: ArrayLike | None,
    calibrate: bool,
    seed: int,
) -> FailureProbability:
    """Make `n` waves, or else enough for the wanted error, and judge them."""
    loads, rng = margin.loads, np.random.default_rng([seed, _SEARCH])
    weights = None if surrogates is None else surrogate.unit_weights(loads, surrogates)
    region = explore(margin, rng)
    if weights is None:
        points = design_points(margin, region, surrogate.MOST_SURROGATES, rng)
        weights = surrogate.weights_toward(loads, points)
    if calibrate:
        tevs, spent = surrogate.tev_from_records(loads, weights, exposure, rng)
    else:
        tevs, spent = surrogate.tev_from_moments(loads, weights, exposure), 0.0
    windows = Windows.plan(loads.step, loads.memory, exposure)
    mixture = aim(weights @ loads.mixing, tevs, region)
    bank = WaveBank(loads, weights, tevs, mixture, windows, seed, spent)
    most = n or max(1000, min(_MOST_WAVES, int(_MOST_SAMPLES / windows.cells / loads.rank)))
    wanted, verdicts = n or min(_FEWEST_WAVES, most), list[Verdict]()
    while len(bank) < wanted:
        bank = bank.grown(wanted)
        verdicts += [bank.judge(margin, region, b) for b in range(len(verdicts), len(bank.batches))]
        verdict = Verdict.join(verdicts)
        if region.points.size:
            shortfall = _shortfall(*windows.hazard(verdict.tally))
            wanted = min(most, _BATCH * math.ceil(len(bank) * shortfall / _BATCH))
    return bank.result(margin, region, verdict)


def _shortfall(hazard: float, width: float) -> float:
    """The factor by which the number of waves should grow next."""
    if hazard == 0:
        return 3.0
    low, high = interval(hazard, width)
    allowed = min(_WANTED_ERROR, _WANTED_RELATIVE_ERROR * -math.expm1(-hazard))
    excess = (high - low) / 2 / allowed
    return min(3.0, 1.1 * excess**2) if excess > 1 else 1.0
