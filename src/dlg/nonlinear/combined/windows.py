"""From weighted short waves to the probability of failure in a whole exposure.

Every window of a wave that holds t = 0 is a sample of the sea. Its weight is one over the sum,
across the window, of the mixture's ratio to the sea's law (importance sampling). That counts
each failure once, however many surrogates lead to it. Comparing two lengths of window gives the
rate of failures that follow a quiet spell, so a run of failures in one wave group is also one.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dlg._types import Real

_Z95 = 1.96
_MODEL_ERROR = 0.015  # on the rate, for the discrete frequencies and the memory beyond a window


@dataclass(frozen=True)
class Windows:
    """A wave has 2 * long - 1 cells of one step each, with t = 0 in the middle."""

    step: float
    short: int
    long: int
    exposure: float

    @classmethod
    def plan(cls, step: float, memory: float, exposure: float) -> "Windows":
        short = math.ceil(memory / step)
        if exposure > 2 * short * step:
            return cls(step, short, 2 * short, exposure)
        long = max(2, math.ceil(exposure / step))
        return cls(exposure / long, long // 2, long, exposure)

    @property
    def cells(self) -> int:
        return 2 * self.long - 1

    def sums(self, values: Real, length: int) -> Real:
        """Sums over each window of that length, the latest last: (waves, length).

        They run outward from the middle, since differences would lose the small terms.
        """
        middle = self.long - 1
        before = np.cumsum(values[:, middle - length + 1 : middle + 1][:, ::-1], axis=1)[:, ::-1]
        before[:, 1:] += np.cumsum(values[:, middle + 1 : middle + length], axis=1)
        return before

    def tally(self, ratio: Real, failed: NDArray[np.bool_]) -> Real:
        """Each wave's estimates of failure and survival in each window: (2, short/long, waves)."""
        tally = np.empty((2, 2, len(ratio)))
        for index, length in enumerate((self.short, self.long)):
            weight, hit = 1 / self.sums(ratio, length), self.sums(failed.astype(float), length) > 0
            tally[:, index] = (weight * hit).sum(axis=1), (weight * ~hit).sum(axis=1)
        return tally

    def hazard(self, tally: Real) -> tuple[float, float]:
        """-ln P(no failure in the exposure), and the half-width of its interval as a logarithm."""
        fails, survives = tally
        if not fails[1].any():
            return 0.0, math.inf
        if fails[1].mean() < 0.5:
            safe, logs, terms = 1 - fails.mean(axis=1), np.log1p(-fails.mean(axis=1)), fails
        elif survives[1].any():
            safe = survives.mean(axis=1)
            logs, terms = np.log(safe), -survives
        else:
            return math.inf, math.inf
        beyond = max(0.0, self.exposure / self.step - self.long) / (self.long - self.short)
        slopes = np.array([-beyond, 1 + beyond])
        hazard = max(float(-slopes @ logs), float(-logs[1]), 1e-300)
        error = float((slopes / safe @ terms / hazard).std()) / math.sqrt(fails.shape[1])
        return hazard, math.hypot(_Z95 * error, _MODEL_ERROR)


def interval(hazard: float, width: float) -> tuple[float, float]:
    """The probabilities at both ends of a hazard's interval."""
    factor = math.exp(min(width, 50.0))
    return -math.expm1(-hazard / factor), -math.expm1(-hazard * factor)
