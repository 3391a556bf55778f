"""The reference: whole exposures of the random sea."""

import math

import numpy as np

from dlg import _checks
from dlg.errors import warn
from dlg.nonlinear.distribution import Distribution
from dlg.nonlinear.peaks import FIRST_POWER, LAST_POWER, PEAK, TIME
from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.study import Study

# An event that begins in a warm-up can last into the window, so warm-ups are kept to 2 %.
_WARM_UPS = 50
_STEPS = 2**15, 2**20  # the fewest and the most in a record


def monte_carlo(study: Study, *, n: int = 400, window: float | None = None) -> SystemMaximum:
    """n exposures, each made of independent records of at most `window` seconds."""
    n = _checks.count("n", n)
    if window is None:
        window = float(np.clip(_WARM_UPS * study.warm_up / study.dt, *_STEPS)) * study.dt
    parts = math.ceil(study.exposure / _checks.positive("window", window) - 1e-9)
    peak = study.peak(study.exposure / parts)
    records, keep = study.records(peak), min(n, study.keep)
    study.runner.expected = n * parts

    maxima = np.full(n, -np.inf)
    best, numbers = [np.empty(0)] * keep, [0] * keep
    opening, number, early = peak.t[peak.first] + peak.window / 20, 0, 0
    for batch in study.random_scores(peak, records, n * parts):
        varies = batch[:, FIRST_POWER] != batch[:, LAST_POWER]  # a flat record peaks at its start
        early += int(((batch[:, TIME] < opening) & varies).sum())
        for row in batch:
            exposure = number // parts
            if row[PEAK] > maxima[exposure]:
                maxima[exposure] = row[PEAK]
                if exposure < keep:
                    best[exposure], numbers[exposure] = row.copy(), number
            number += 1
    # The second term lets a window of few cycles have its maximum on its edge.
    usual = number * (0.05 + study.sea.tp / peak.window)
    if early > 1.5 * usual + 5 * math.sqrt(usual) + 2 and not study.runner.failures:
        warn(
            f"the warm-up of {study.warm_up:.4g} s is too short: {early:,} of {number:,} records "
            "have their maximum in the first 5 % of the time after it; lengthen warm_up"
        )
    waves = records.draw(study.seed, numbers)
    distribution = Distribution.of_sample(maxima, band=True)
    return study.result("monte-carlo", distribution, peak, waves, np.array(best))
