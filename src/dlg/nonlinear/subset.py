"""Subset simulation (Au and Beck 2001) of any score of a short Gaussian record.

Each level keeps the records with the highest scores and regrows the population from them, by
moves that leave the Gaussian law unchanged and are refused if they fall below the level. Whole
repeats run side by side and share nothing, so that their scatter is an honest error.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Complex, Real
from dlg.nonlinear.moves import Mover, Timing
from dlg.nonlinear.records import Records
from dlg.nonlinear.runner import Runner, Score
from dlg.waves.ensemble import Ensemble

LINKS = 10  # states in a chain; one in so many records is kept at each level
_STORED = 32  # waves kept from each level of each repeat


@dataclass(frozen=True, eq=False)
class Tail:
    """A weighted sample of records that reaches far into the upper tail of the score."""

    scores: Real
    """(m, k): what the score function returned for each record."""
    weight: Real
    """(m,): the probability that each stands for. They add up to 1 in each repeat."""
    repeat: NDArray[np.intp]
    """(m,): the repeat that each came from."""
    stored: NDArray[np.intp]
    """The records whose waves were kept: a random few from each level."""
    stored_weight: Real
    """The probability that each of those stands for, adding up to 1 in each repeat."""
    coefficients: Complex
    records: Records
    acceptance: Real
    """At each level after the first, the share of moves accepted."""
    memory: Real
    """At each such level, the correlation, where moves act, between the two ends of a chain."""

    @property
    def repeats(self) -> int:
        return int(self.repeat.max()) + 1

    def probabilities(self, event: NDArray[np.bool_] | Real) -> Real:
        """Each repeat's estimate of the probability of an event, given for each record."""
        return np.asarray(np.bincount(self.repeat, self.weight * event, self.repeats), float)

    def choose(self, preference: Real, n: int, rng: np.random.Generator) -> NDArray[np.intp]:
        """n of the stored records, drawn in proportion to probability times `preference` (m,).

        A record may be drawn more than once. None is if the preference is zero for them all.
        """
        total = np.cumsum(self.stored_weight * preference[self.stored])
        if not total[-1] > 0:
            return self.stored[:0]
        marks = (rng.random() + rng.permutation(n)) / n * total[-1]
        return np.asarray(self.stored[np.searchsorted(total, marks)])

    def waves(self, chosen: NDArray[np.intp]) -> Ensemble:
        """The waves of records that `choose` gave."""
        return self.records.waves(self.coefficients[np.searchsorted(self.stored, chosen)])


def mean_interval(estimates: Real, confidence: float = 0.95) -> tuple[Real, Real, Real]:
    """The mean of independent estimates of a probability (first axis), and its interval.

    The interval is Student's on the logarithm of the mean, because the estimates are skewed.
    """
    from scipy.special import stdtrit

    n = len(estimates)
    mean = estimates.mean(axis=0)
    error = estimates.std(axis=0, ddof=1) / math.sqrt(n) / np.where(mean > 0, mean, 1)
    factor = np.exp(stdtrit(n - 1, (1 + confidence) / 2) * error)
    return mean, mean / factor, np.minimum(mean * factor, 1)


@dataclass
class _Repeat:
    """One independent run: its population now, and what it has left behind."""

    rng: np.random.Generator
    mover: Mover
    coefficients: Complex
    scores: Real
    probability: float = 1.0
    threshold: float = -math.inf
    left: list[tuple[Real, float, Complex]] = field(default_factory=list)

    def climb(self, level: float) -> bool:
        """Set the next threshold and keep the seeds of the chains, unless this is the top."""
        score, chains = self.scores[:, 0], len(self.scores) // LINKS
        threshold = float(np.sort(score)[-chains - 1])
        above = score > threshold
        if threshold >= level or not above.any():
            return False
        self.leave(~above)
        seeds = np.resize(self.rng.permutation(np.flatnonzero(above)), chains)
        self.coefficients, self.scores = self.coefficients[seeds], self.scores[seeds]
        self.probability *= float(above.mean())
        self.threshold = threshold
        return True

    def leave(self, which: NDArray[np.bool_], stored: int = _STORED) -> None:
        rows = self.rng.permutation(np.flatnonzero(which))
        each = self.probability / len(self.scores)
        self.left.append((self.scores[rows], each, self.coefficients[rows[:stored]]))

    def finish(self) -> None:
        """Leave the last population, with its top tenth apart so that those waves are kept."""
        top = np.argsort(np.argsort(self.scores[:, 0])) >= len(self.scores) * (1 - 1 / LINKS)
        self.leave(~top)
        self.leave(top)


def subset_tail(
    score: Score,
    records: Records,
    runner: Runner,
    seed: int,
    *,
    levels: int,
    level: float = math.inf,
    samples: int = 250,
    repeats: int = 10,
    timing: Timing | None = None,
) -> Tail:
    """Climb until a tenth of a repeat's records score `level` or more, or for `levels` levels.

    After L levels, probabilities down to about 10^-L are resolved. The cost is about
    repeats * samples * (0.1 + 0.9 L) runs. `timing` allows the moves that a chaotic system needs.
    """
    samples = LINKS * math.ceil(_checks.count("samples", samples, least=2 * LINKS) / LINKS)
    repeats = _checks.count("repeats", repeats, least=2)
    _checks.fits_memory(
        f"{repeats} repeats of {samples:,} records",
        6 * repeats * samples * len(records.components),
        "use fewer samples or a shorter window",
    )
    per_level = samples - samples // LINKS
    runner.expected = runner.runs + repeats * (samples + (levels - 1) * per_level)
    runs = []
    for number in range(repeats):
        rng = np.random.default_rng([seed, number])
        coefficients = records.gaussian(rng, samples)
        scores = runner.scores(score, records.waves(coefficients))
        runs.append(_Repeat(rng, Mover(records, rng, timing), coefficients, scores))
    climbing, mixing = runs, []
    for height in range(1, levels):
        climbing = [run for run in climbing if run.climb(level)]
        if not climbing:
            break
        mixing.append(_regrow(climbing, height, score, records, runner))
    for run in runs:
        run.finish()
    return _gather(runs, records, np.reshape(mixing, (-1, 2)))


def _regrow(
    runs: list[_Repeat], height: int, score: Score, records: Records, runner: Runner
) -> tuple[float, float]:
    """Grow a chain from every seed. Returns the acceptance, and the memory of the chains."""
    chains = len(runs[0].scores)
    states = [[(run.coefficients, run.scores)] for run in runs]
    accepted, memory = 0.0, np.ones((len(runs), chains))
    for link in range(1, LINKS):
        moves = [run.mover.propose(*chain[-1]) for run, chain in zip(runs, states, strict=True)]
        scores = runner.scores(score, records.waves(np.concatenate(moves)))
        for i, (run, new) in enumerate(zip(runs, np.split(scores, len(runs)), strict=True)):
            refused = (new[:, 0] <= run.threshold) | ~run.mover.reversible(states[i][-1][1], new)
            moves[i][refused], new[refused] = (old[refused] for old in states[i][-1])
            states[i].append((moves[i], new))
            memory[i, ~refused] *= math.sqrt(1 - run.mover.spread**2)
            rate = 1 - float(refused.mean())
            accepted += rate
            run.mover.tune(rate, height, link)
    for run, chain in zip(runs, states, strict=True):
        run.coefficients, run.scores = (np.concatenate(part) for part in zip(*chain, strict=True))
        chain.clear()
    return accepted / (len(runs) * (LINKS - 1)), float(memory.mean())


def _gather(runs: list[_Repeat], records: Records, mixing: Real) -> Tail:
    parts = [(number, *part) for number, run in enumerate(runs) for part in run.left]
    numbers, scores, each, coefficients = zip(*parts, strict=True)
    sizes, kept = (np.array([len(part) for part in column]) for column in (scores, coefficients))
    starts = np.cumsum(sizes) - sizes
    return Tail(
        scores=np.concatenate(scores),
        weight=np.repeat(each, sizes),
        repeat=np.repeat(numbers, sizes),
        stored=np.concatenate(
            [start + np.arange(n) for start, n in zip(starts, kept, strict=True)]
        ),
        stored_weight=np.repeat(np.array(each) * sizes / kept, kept),
        coefficients=np.concatenate(coefficients),
        records=records,
        acceptance=mixing[:, 0],
        memory=mixing[:, 1],
    )
