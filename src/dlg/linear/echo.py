"""False wave groups, which come from giving each frequency of a spread sea one direction."""

import math

import numpy as np

from dlg._types import Real
from dlg.linear.synthesis import synthesize

_STEPS_PER_PERIOD = 4
_COSINE_AND_SINE = np.array([[0], [math.pi / 2]])


def largest_echo(omega_e: Real, variance: Real, chosen: int, duration: float, tp: float) -> float:
    """The error of a mean design response within its record, as a share of its peak.

    `variance` holds the response's components, with a row for each of several evenly staggered
    draws of the directions, and `omega_e` holds theirs end to end. Together the rows resolve the
    spreading, so the chosen one's autocorrelation is set against theirs.
    """
    excess = -variance / len(variance)
    excess[chosen] += variance[chosen]
    t = np.linspace(0, duration / 2, math.ceil(duration / 2 / tp * _STEPS_PER_PERIOD) + 1)
    phase = np.broadcast_to(_COSINE_AND_SINE, (2, excess.size))
    ones, weight = np.ones(excess.size), excess.ravel().astype(complex)
    envelope = np.hypot(*synthesize(omega_e, ones, phase, t, weight))
    total = float(variance.sum()) / len(variance)
    return float(envelope.max()) / total if total else 0.0
