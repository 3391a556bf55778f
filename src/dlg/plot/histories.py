"""Panels of response and wave against time: samples, their mean, and what theory expects of it."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from dlg._types import Complex, Real
from dlg.linear.synthesis import synthesize
from dlg.plot.style import BLUE, GREY, INK, RED, SKY, finish, in_thousands, with_unit
from dlg.quadratic.crests import group_reach
from dlg.quadratic.form import Form
from dlg.waves.ensemble import Ensemble

_SAMPLES = 5
_MOST_WAVES = 2000  # enough for a smooth mean and band
_STEPS = 1201
_MOST_PERIODS = 30  # on each side, which leaves 20 steps to a period


def times(waves: Ensemble) -> Real:
    """A window about the event that holds its build-up and its decay."""
    sea = waves.components
    if waves.pairs:
        reach = group_reach(Form(sea, waves.transfer, waves.pairs), math.inf)
        return np.linspace(-1, 1, _STEPS) * min(sea.duration / 2, max(1.5 * reach, 60))
    variance = (sea.amplitude * np.abs(waves.transfer)) ** 2
    frequency = math.sqrt(float(variance @ sea.omega_e**2 / variance.sum()))
    period = 2 * math.pi / frequency if frequency else math.inf
    half = min(sea.duration / 2, sea.repeat_period / 2, _MOST_PERIODS * period)
    t = np.linspace(-half, half, _STEPS)
    # A nonlinear system may remember longer than the linear response that stands in for it.
    reach = (12 if waves.score is not None else 4) * period
    for transfer in (waves.transfer, np.ones(len(sea), complex)):
        size = np.abs(_covariance(waves, t, transfer, waves.transfer))
        reach = max(reach, 1.3 * float(np.abs(t[size >= 0.1 * size.max()]).max()))
    half = min(half, reach)
    return np.linspace(-half, half, _STEPS)


def response(ax: Axes, waves: Ensemble, t: Real) -> None:
    waves = waves[:_MOST_WAVES]
    scale, unit = in_thousands(float(np.abs(waves.extremes).max()), waves.unit)
    _ensemble(ax, t, waves.response(t) / scale)
    if waves.pairs and waves.transfer.any():
        linear = replace(waves, pairs=None).response(t).mean(axis=0) / scale
        ax.plot(t, linear, "--", color=RED, linewidth=1.2, label="its linear part")
    if _is_gaussian(waves):
        expected = _expected(waves, t, waves.transfer) / scale
        ax.plot(t, expected, "--", color=RED, linewidth=1.2, label="scaled autocorrelation")
    kind = "Linear response" if waves.score is not None else "Response"
    _finish(ax, t, with_unit("response", unit), f"{kind}: {waves.name[:70]}")


def elevation(ax: Axes, waves: Ensemble, t: Real) -> None:
    waves = waves[:_MOST_WAVES]
    sea, one = waves.components, np.ones(len(waves.components), complex)
    _ensemble(ax, t, waves.elevation(t))
    if _is_gaussian(waves):
        expected = _expected(waves, t, one)
        ax.plot(t, expected, "--", color=RED, linewidth=1.2, label="scaled cross-correlation")
    if _is_gaussian(waves) and len(sea) > 1 and not np.allclose(waves.transfer, 1):
        # Alford's point: the sea's own extreme wave is not the wave that loads the ship.
        crest = _covariance(waves, t, one, one) * waves.tev / (sea.hs / 4)
        ax.plot(t, crest, ":", color=INK, linewidth=1.1, label="the sea's scaled autocorrelation")
    order = ", to first order" if waves.pairs else ""
    _finish(ax, t, "elevation (m)", f"Incident wave at the ship's origin{order}")


def _is_gaussian(waves: Ensemble) -> bool:
    """Whether the mean follows from the correlation with one linear response."""
    return bool(waves.tev and not waves.provenance.event and not waves.pairs)


def _ensemble(ax: Axes, t: Real, series: Real) -> None:
    if len(series) >= 20:
        low, high = np.percentile(series, (5, 95), axis=0)
        ax.fill_between(t, low, high, color=SKY, alpha=0.25, linewidth=0, label="90 % of waves")
    if len(series) > 1:
        lines = ax.plot(t, series[:_SAMPLES].T, color=GREY, linewidth=0.45, alpha=0.75)
        lines[0].set_label("samples")
    label = f"mean of {len(series):,}" if len(series) > 1 else "this wave"
    ax.plot(t, series.mean(axis=0), color=BLUE, linewidth=1.8, label=label)


def _finish(ax: Axes, t: Real, y: str, title: str) -> None:
    low, high = ax.get_ylim()
    ax.set(xlim=(t[0], t[-1]), ylim=(low, high + 0.22 * (high - low)))  # room for the legend
    finish(ax, x="time from the event (s)", y=y, title=title, legend_columns=3)


def _expected(waves: Ensemble, t: Real, transfer: Complex) -> Real:
    """The mean of a Gaussian response, given that the target response has its mean extreme."""
    variance = _covariance(waves, np.zeros(1), waves.transfer, waves.transfer)[0]
    scale = float(waves.extremes.mean() / variance)
    return _covariance(waves, t, transfer, waves.transfer) * scale


def _covariance(waves: Ensemble, t: Real, later: Complex, now: Complex) -> Real:
    """Between one response at times t and another at t = 0."""
    sea = waves.components
    phase = np.zeros((1, len(sea)))
    return np.asarray(
        synthesize(sea.omega_e, sea.amplitude**2 / 2, phase, t, later * now.conj())[0]
    )
