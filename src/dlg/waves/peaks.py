"""The crest of each wave's response that lies nearest to t = 0."""

import math

import numpy as np

from dlg._types import Real
from dlg.linear.synthesis import synthesize
from dlg.quadratic.pairs import response_series
from dlg.waves.wave_set import WaveSet

_STEP = 0.1  # radians of the slope's mean frequency, which finds a crest's height to 1e-6
_REACHES = (1, 16, 64, 512)  # steps on each side; most waves have their crest at t = 0


def nearest_peaks(waves: WaveSet) -> tuple[Real, Real]:
    """The heights and the times. For minima they are those of the troughs."""
    omega, sign = waves.omega_e, 1 if waves.side == "max" else -1
    rate = np.abs(waves.components.amplitude * waves.transfer * omega) ** 2
    pairs = waves.pairs and waves.pairs.times(sign)
    if pairs:  # ripples as short as the waves ride on the slowest response
        rate = (waves.components.amplitude * omega) ** 2
    heights, times = np.full((2, len(waves)), np.nan)
    if not rate.any():  # a ship that keeps pace with one wave meets no crest
        still = synthesize(omega, waves.amplitude, waves.phase, np.zeros(1), waves.transfer)
        return still[:, 0], np.zeros(len(waves))
    step = _STEP / math.sqrt(float(rate @ omega**2 / rate.sum()))
    for reach in _REACHES:
        rows = np.flatnonzero(np.isnan(times))
        if not rows.size:
            break
        part, t = waves if rows.size == len(waves) else waves[rows], np.arange(-reach, reach + 1.0)
        value, slope = (
            response_series(omega, part.amplitude, part.phase, step * t, sign * linear, second)
            for linear, second in (
                (waves.transfer, pairs),
                (waves.transfer * 1j * omega * step, pairs and pairs.rate(omega * step)),
            )
        )
        heights[rows], times[rows] = _nearest(t, value, slope)
    return sign * heights, step * times


def _nearest(t: Real, value: Real, slope: Real) -> tuple[Real, Real]:
    """From samples one unit of time apart, by the cubic through two of them; else NaN."""
    falls = (slope[:, :-1] > 0) & (slope[:, 1:] <= 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.where(falls, slope[:, :-1] / (slope[:, :-1] - slope[:, 1:]), np.inf)
    rows, at = np.arange(len(value)), np.abs(t[:-1] + share).argmin(axis=1)
    x = np.where(falls[rows, at], share[rows, at], np.nan)
    rise, first, last = value[rows, at + 1] - value[rows, at], slope[rows, at], slope[rows, at + 1]
    b, c = 3 * rise - 2 * first - last, first + last - 2 * rise
    x = (x - (first + x * (2 * b + 3 * c * x)) / np.minimum(2 * b + 6 * c * x, -1e-300)).clip(0, 1)
    return value[rows, at] + x * (first + x * (b + c * x)), t[at] + x
