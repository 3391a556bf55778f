"""Markov moves that leave the Gaussian law of a record unchanged.

A move mixes fresh noise into the record: u' = sqrt(1 - b^2) u + b noise. A chaotic system forgets
its peak after the slightest change long before it, so b shrinks to nothing. The moves then change
only what follows a cut shortly before the peak, like the shooting moves of path sampling.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dlg._types import Complex, Real
from dlg.nonlinear.records import Records

_ACCEPTANCE = 0.38
_LEAST_SPREAD = 0.4  # over the root of the level; a linear system needs about 0.65


@dataclass(frozen=True)
class Timing:
    """For a score that comes from a causal system: when it is run, and when it peaks."""

    column: int
    """Of the scores, holding the time of the peak."""
    start: float
    end: float
    period: float
    """Of the waves, in seconds: the first guess of how long before a peak to cut."""


@dataclass
class Mover:
    """The moves of one repeat's chains, which tune themselves as they go."""

    records: Records
    rng: np.random.Generator
    timing: Timing | None
    spread: float = 0.6
    lead: float = math.inf
    """The mean time from a cut to the peak; infinite while whole records move."""
    _cuts: Real | None = None

    def propose(self, coefficients: Complex, scores: Real) -> Complex:
        change = self.records.gaussian(self.rng, len(coefficients))
        change *= self.spread
        kept = math.sqrt(1 - self.spread**2)
        if self.timing is None or self.lead == math.inf:
            self._cuts = None
            return np.asarray(change + kept * coefficients)
        from scipy.fft import fft, ifft

        # The transform of the coefficients is the white noise, in time, that the sea filters.
        noise, period = ifft(coefficients, norm="ortho"), self.records.components.repeat_period
        start = self.timing.start
        t = (np.linspace(0, period, noise.shape[1], endpoint=False) - start) % period + start
        peaks = np.nan_to_num(scores[:, self.timing.column])
        self._cuts = peaks - self.rng.logistic(self.lead, self.lead / 2, len(peaks))
        moved = (t > self._cuts[:, None]) & (t <= self.timing.end)
        return np.asarray(fft(np.where(moved, change + kept * noise, noise), norm="ortho"))

    def reversible(self, old: Real, new: Real) -> NDArray[np.bool_]:
        """Hastings's test: the cut was drawn from the old peak, and must suit the new one too."""
        if self.timing is None or self._cuts is None:
            return np.ones(len(new), bool)
        peaks = np.nan_to_num([old[:, self.timing.column], new[:, self.timing.column]])
        z = (peaks - self._cuts) / self.lead - 1
        before, after = -2 * np.logaddexp(z, -z)  # the logistic density's logarithm
        return np.asarray(self.rng.standard_exponential(len(new)) >= before - after)

    def tune(self, accepted: float, level: int, link: int) -> None:
        self.spread *= math.exp(2 * (accepted - _ACCEPTANCE) / math.sqrt(link))
        if self.timing is not None:
            timid = self.spread < _LEAST_SPREAD / math.sqrt(level)
            if timid and self.lead == math.inf:
                self.lead, self.spread = self.timing.period, 0.5
            elif timid and self.lead > self.timing.period / 2:
                self.lead, self.spread = self.lead / 2, 1.3 * self.spread
            elif self.spread > 0.8 and self.lead < self.timing.end - self.timing.start:
                self.lead, self.spread = 2 * self.lead, self.spread / 1.3
        self.spread = min(1.0, self.spread)
