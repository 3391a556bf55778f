"""The demo's nonlinear case: the bulk carrier with a flared bow, in a model made up for it.

The flare's buoyancy grows as the square of its immersion. That adds to the sagging moment, and its
sudden onset makes the hull whip.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import lfilter

from dlg._types import Real
from dlg.extremes.storms.crossings import ExposureMaximum
from dlg.extremes.storms.short_term import short_term
from dlg.linear.ship import cort_bending
from dlg.linear.standard_spectra import bretschneider
from dlg.nonlinear.maximum import exposure_maximum
from dlg.nonlinear.result import SystemMaximum
from dlg.plot.style import BLUE, GREY, RED, finish, new_figure
from dlg.waves.ensemble import Ensemble

UNIT = "MN m"
_SEA = bretschneider(hs=5.58, tp=8.8).cut(2.0)
_LINEAR = (cort_bending() * -1e-6).named("sagging moment", UNIT)
_HOUR, _RUNS, _STORMS = 3600, 60, 500
_BOW = 150.0  # metres ahead of midship
_FLARE = 8.0  # MN m for each square metre of immersion
_FREQUENCY, _DAMPING = 1.9, 0.03  # of the hull's first mode, in rad/s and as a share of critical


@dataclass(frozen=True)
class Comparison:
    """The largest sagging moment in an hour, found in three ways."""

    linear: ExposureMaximum
    """By linear theory, which knows no flare."""
    screening: SystemMaximum
    brute_force: SystemMaximum


def sagging(waves: Ensemble, t: Real) -> Real:
    """The linear moment, and the flare's through the hull's first mode, in MN m."""
    flare = _FLARE * np.maximum(waves.elevation(t, _BOW), 0) ** 2
    step = _FREQUENCY * (t[1] - t[0])
    pole = np.exp(step * complex(-_DAMPING, math.sqrt(1 - _DAMPING**2)))
    whipping = lfilter([0, step * pole.imag], [1, -2 * pole.real, abs(pole) ** 2], flare)
    return np.asarray(waves.response(t, _LINEAR) + whipping)


def compare(seed: int) -> Comparison:
    find = partial(
        exposure_maximum, sagging, _SEA, exposure=_HOUR, rao=_LINEAR, dt=0.1, warm_up=80, rng=seed
    )
    return Comparison(
        short_term(_SEA, _LINEAR).maximum(_HOUR),
        find(method="screening", runs=_RUNS),
        find(method="monte-carlo", n=_STORMS, keep=1),
    )


def draw(found: Comparison) -> Figure:
    figure, (law, event) = new_figure(1, 2)
    screened, label = found.screening, f"sagging moment ({UNIT})"
    low, high = found.brute_force.quantile([0.02, 0.98])
    x = np.linspace(0.95 * low, high, 400)
    law.fill_between(x, *screened.cdf_interval(x), color=BLUE, alpha=0.2, linewidth=0)
    law.plot(x, screened.cdf(x), color=BLUE, label=f"screening, {_RUNS} runs, with its 95 % band")
    law.plot(x, found.brute_force.cdf(x), color=RED, label=f"brute force, {_STORMS} hours")
    law.plot(x, found.linear.cdf(x), color=GREY, label="linear theory")
    finish(law, x=label, y="probability of lying below", title="The largest moment in an hour")

    wave, t = screened.waves[0], screened.start[0] + np.arange(0, 25 - screened.start[0], 0.1)
    event.plot(t, wave.response(t, _LINEAR)[0], color=GREY, label="linear theory")
    event.plot(t, sagging(wave, t)[0], color=BLUE, label="with the flare")
    event.set_xlim(-25, 25)
    event.margins(y=0.15)
    finish(event, x="time (s)", y=label, title="The run nearest to the median")
    return figure
