"""What is asked of a study, of one run in it, and what comes back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from dlg._types import Complex, Real
from dlg.linear.components import Components
from dlg.nonlinear.peaks import System
from dlg.quadratic.pairs import PairTerms
from dlg.solvers.result import SolverRun

RUNS, LEAST_RUNS = 60, 20
Purpose: TypeAlias = Literal["check", "learn", "test"]
Extreme: TypeAlias = Literal["max", "min", "abs"]
_Float = TypeVar("_Float", bound=np.floating[Any])
EXTREMES = ("max", "min", "abs")


@dataclass(frozen=True, eq=False, kw_only=True)
class Setup:
    """All that decides a study's waves, but for the results of its runs. Times are in seconds."""

    sea: Components
    tp: float
    transfer: Complex
    """The RAO to start from, at each component."""
    pairs: PairTerms | None = None
    """Its second-order part, if the indicator is a quadratic response."""
    stand_in: System | None = None
    """A cheap system to start from, in place of that RAO."""
    exposure: float
    side: Extreme
    seed: int
    window: float
    """Around the event, in which the response counts."""
    warm_up: float
    """Before the window, in the first runs."""
    longest_warm_up: float
    """That the first runs are checked against."""
    dt: float
    may_lengthen: bool
    may_refine: bool
    """Whether the warm-up, and the step, are the study's to change."""
    about: str
    """The sea in words."""

    def differences(self, other: "Setup") -> list[str]:
        """What would make the two studies' waves differ."""
        names = ["exposure", "side", "seed", "window", "warm_up", "dt"]
        found = [name for name in names if getattr(self, name) != getattr(other, name)]
        seas = [np.array([s.omega_e, s.k, s.amplitude, s.direction]) for s in (self.sea, other.sea)]
        if not _alike(*seas):
            return [*found, "sea, course or indicator"]
        mine, theirs = ([s.transfer, *(s.pairs.tables if s.pairs else ())] for s in (self, other))
        same = (self.stand_in is None, len(mine)) == (other.stand_in is None, len(theirs))
        return found + ["indicator"] * (not (same and all(map(_alike, mine, theirs))))

    @property
    def reach(self) -> float:
        """An event is the indicator's largest crest within so long on either side."""
        return self.window / 4


@dataclass(frozen=True, kw_only=True)
class Trial:
    """A run to make: an event of the pool, with a warm-up and a time step in seconds."""

    number: int
    round: int
    record: int
    sample: int
    warm_up: float
    window: float
    dt: float
    purpose: Purpose
    """To check the warm-up and the step, to learn the response, or to test the indicator."""

    @property
    def t(self) -> Real:
        before = math.ceil((self.warm_up + self.window / 2) / self.dt - 1e-9)
        return self.dt * np.arange(-before, math.ceil(self.window / 2 / self.dt - 1e-9) + 1.0)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A run's response at the solver's own times, with the event at 0; NaN from a capsize on."""

    t: Real
    response: Real
    channels: Mapping[str, Real] = field(default_factory=dict)
    """Other responses at those times."""
    units: Mapping[str, str] = field(default_factory=dict)
    """Of every channel that has one."""
    name: str = "response"

    @classmethod
    def of(cls, run: SolverRun) -> "Outcome":
        """Without what the solver wrote after the end that it was given."""
        end = run.window[1] + 1e-6
        sound = int(run.t.searchsorted(end if run.lost_at is None else run.lost_at))
        t, values = run.t[:sound], run.values[:, :sound]
        if run.lost_at is not None:
            t, values = (
                np.append(t, run.lost_at),
                np.pad(values, ((0, 0), (0, 1)), constant_values=np.nan),
            )
        channels = dict(zip(run.names, values, strict=True))
        units = dict(zip(run.names, run.units, strict=True))
        return cls(t, channels.pop(run.name), channels, units, run.name)

    @cached_property
    def capsize(self) -> float:
        """Its time; infinite if there was none."""
        lost = ~np.isfinite(self.response)
        return float(self.t[lost.argmax()]) if lost.any() else math.inf

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.t))) if self.t.size > 1 else math.inf

    def peak(self, side: Extreme, start: float, end: float) -> tuple[float, float]:
        """The largest of `oriented` between two times, and its time. A capsize is infinite."""
        if self.capsize <= end:
            return math.inf, self.capsize
        last = int(self.t.searchsorted(end, "right"))
        first = max(0, min(int(self.t.searchsorted(start)), last - 1))
        values = oriented(self.response[first : max(1, last)], side)
        return float(values.max()), float(self.t[first + values.argmax()])


def oriented(values: NDArray[_Float], side: Extreme) -> NDArray[_Float]:
    """So that the extreme is the largest."""
    return np.abs(values) if side == "abs" else values if side == "max" else -values


def _alike(a: Real | Complex, b: Real | Complex) -> bool:
    return a.shape == b.shape and np.allclose(a, b, rtol=1e-9, atol=1e-12 * np.abs(a).max())


@dataclass(frozen=True)
class Estimate:
    """A value, and its 95 % interval."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, draws: Real) -> "Estimate":
        return cls(*np.quantile(draws, [0.5, 0.025, 0.975], method="nearest").tolist())

    def turned(self, side: Extreme) -> "Estimate":
        """From an oriented value back to the response's own sign."""
        return Estimate(-self.value, -self.high, -self.low) if side == "min" else self


@dataclass(eq=False)
class Logbook:
    """The whole state of a study, from which it can go on."""

    setup: Setup
    trials: list[Trial] = field(default_factory=list)
    outcomes: dict[int, Outcome | str] = field(default_factory=dict)
    """By the trial's number. A run that gave no result has the reason."""
    history: dict[int, Estimate] = field(default_factory=dict)
    """The median of the oriented maximum, after so many runs."""

    def copy(self) -> "Logbook":
        return Logbook(self.setup, list(self.trials), dict(self.outcomes), dict(self.history))
