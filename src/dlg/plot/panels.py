"""The panels of an ensemble's figures, after Alford (2008, ch. 3 and 5). Each draws on its axes."""

import math

import numpy as np
from matplotlib.axes import Axes

from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.storms.target import LargestCrest, LargestOfM
from dlg.linear.units import quantity
from dlg.plot.style import BLUE, GREEN, INK, RED, SKY, finish, in_thousands, with_unit
from dlg.quadratic.pairs import PairTerms
from dlg.waves.ensemble import Ensemble
from dlg.waves.fit import fitted_cf
from dlg.waves.self_check import achieved, target_law

_FREQUENCY = "wave frequency (rad/s)"
_MOST_IN_CF = 20_000  # waves; their noise is then thinner than the line


def sea_spectrum(ax: Axes, waves: Ensemble) -> None:
    sea = waves.components
    kind = _spectrum(ax, waves, sea.amplitude)
    unit = "m" if kind == "amplitude" else "m² s/rad"
    finish(ax, x=_FREQUENCY, y=with_unit(kind, unit), title=f"The sea: Hs {sea.hs:.3g} m")


def rao(ax: Axes, waves: Ensemble) -> None:
    gain = np.abs(waves.transfer)
    if waves.pairs and not gain.any():
        ax.text(0.5, 0.5, "no linear part", ha="center", transform=ax.transAxes)
    scale, unit = in_thousands(float(gain.max()), waves.unit)
    ax.plot(waves.omega, gain / scale, "." if _scattered(waves) else "-", markersize=3)
    _frame(ax, waves)
    finish(ax, x=_FREQUENCY, y=with_unit("modulus", f"{unit} per m".strip()), title="The RAO")


def response_spectrum(ax: Axes, waves: Ensemble) -> None:
    title = f"The response: sigma {quantity(waves.sigma, waves.unit)}"
    if waves.pairs:
        _both_orders(ax, waves, waves.pairs)
        finish(ax, x="frequency of the response (rad/s)", y="density (sigma² s/rad)", title=title)
        return
    kind = _spectrum(ax, waves, _response_amplitudes(waves))
    unit = "sigmas" if kind == "amplitude" else "sigma² s/rad"
    finish(ax, x=_FREQUENCY, y=with_unit(kind, unit), title=title)


def _both_orders(ax: Axes, waves: Ensemble, pairs: PairTerms) -> None:
    """On a logarithmic scale, since one order may be a thousandth of the other."""
    sea, step = waves.components, 2 * math.pi / waves.components.encounter_repeat_period
    met, own = sea.omega_e[pairs.band], pairs.standardized(sea.amplitude / math.sqrt(waves.sigma))
    lines = {
        "linear": (sea.omega_e, _response_amplitudes(waves) / math.sqrt(2)),
        "differences": (
            met[:, None] - met,
            None if own.differences is None else 2 * own.differences,
        ),
        "sums": (met[:, None] + met, None if own.sums is None else 2 * own.sums),
    }
    top, end = 0.0, 0.0
    for label, (frequency, size) in lines.items():
        if size is not None and size.any():
            bins = np.rint(np.abs(frequency).ravel() / step).astype(int)
            density = np.bincount(bins, np.abs(size).ravel() ** 2) / step
            density[0] *= 2  # the first class is half as wide
            ax.semilogy(step * np.arange(density.size), density, label=label)
            top = max(top, density.max())
            end = max(end, step * np.flatnonzero(density > 1e-4 * top).max(initial=0))
    ax.set(xlim=(0, end), ylim=(1e-4 * top, 10 * top))


def amplitudes(ax: Axes, waves: Ensemble) -> None:
    ax.vlines(waves.omega, 0, _response_amplitudes(waves), color=BLUE, linewidth=1)
    _frame(ax, waves)
    finish(ax, x=_FREQUENCY, y="amplitude (sigmas)", title="Components of the response")


def phase_parameters(ax: Axes, waves: Ensemble) -> None:
    if waves.lam is None:
        raise InputError(f"{waves.method} waves have no lambda; only the subplex method fits one")
    ax.semilogy(waves.omega, waves.lam, ".", markersize=4)
    ax.set_xlim(*_band(waves))
    ax.set_ylim(min(0.3, 0.7 * float(waves.lam.min())), 14)
    ticks = [t for t in (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10) if t >= ax.get_ylim()[0]]
    ax.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    finish(ax, x=_FREQUENCY, y="λ (rad)", title="Fitted λ: small locks a phase, 10 frees it")


def characteristic_functions(real: Axes, imaginary: Axes, waves: Ensemble) -> None:
    law = target_law(waves)
    if not isinstance(law, LargestOfM | LargestCrest) or waves.amplitude.ndim > 1:
        raise InputError(
            f"{waves.method} waves have no characteristic function to match; only the joint and "
            "subplex methods do"
        )
    a = _response_amplitudes(waves)
    fitted_to = 4 * math.pi / float(a.sum())
    s = np.linspace(0, max(2 * fitted_to, 4 * math.pi / law.mean), 91)
    target, fitted = law.cf(s), None if waves.lam is None else fitted_cf(a, waves.lam, s)
    sample = np.exp(1j * np.outer(s[::3], achieved(waves)[:_MOST_IN_CF])).mean(axis=1)
    for ax, part, name in ((real, np.real, "real"), (imaginary, np.imag, "imaginary")):
        ax.plot(s, part(target), color=INK, label="target")
        if fitted is not None:
            ax.axvspan(0, fitted_to, color="#f0f0f0", zorder=0, label="range of the fit")
            ax.plot(s, part(fitted), "--", color=RED, label="fitted phases")
        ax.plot(s[::3], part(sample), "o", color=BLUE, markersize=3.5, label="these waves")
        ax.set(xlim=(0, s[-1]), ylim=(-1.1, 1.75), yticks=np.linspace(-1, 1, 5))
        title = "Characteristic function of the extreme" if ax is real else ""
        finish(ax, x="s (1/sigma)", y=f"{name} part", title=title, legend_columns=2)


def extremes(ax: Axes, waves: Ensemble) -> None:
    scores = waves.score
    if scores is not None and np.isfinite(scores).any():
        _outcomes(ax, scores)
        return
    if waves.provenance.event:
        _at_event(ax, waves)
        return
    x, law = achieved(waves), target_law(waves)
    low, high = float(x.min()), float(x.max())
    if law is not None:
        low, high = min(low, law.mean - 3 * law.std), max(high, law.mean + 5 * law.std)
    margin = max(0.03 * (high - low), 0.5 * (high - low < 1e-3))
    grid = np.linspace(low - margin, high + margin, 400)
    label = f"{len(waves):,} wave{'s' * (len(waves) > 1)}"
    if np.ptp(x) < 1e-3:
        ax.axvline(float(x.mean()), color=BLUE, linewidth=3, label=label)
    else:
        bins = int(np.clip(3 * len(waves) ** (1 / 3), 8, 80))
        edges = np.linspace(low, high, bins + 1).tolist()
        ax.hist(x, edges, density=True, color=SKY, edgecolor="white", linewidth=0.4, label=label)
    if law is not None:
        ax.plot(grid, law.pdf(grid), color=INK, label="target")
    if waves.lam is not None:
        density = _fitted_density(waves, waves.lam, grid)
        ax.plot(grid, density, "--", color=RED, label="fitted phases, before rejection")
    if waves.tev:
        ax.axvline(waves.tev, color=GREEN, linestyle=":", label=f"TEV {waves.tev:.3g}")
    ax.set_xlim(grid[0], grid[-1])
    name = "response" if waves.side == "max" else "depth of the response's trough"
    finish(ax, x=f"{name} at t = 0 (sigmas)", y="density (1/sigma)", title="The extreme")


def _at_event(ax: Axes, waves: Ensemble) -> None:
    """Where the first response is, or if the event fixes that, how fast it moves."""
    x, label = waves.extremes, with_unit("response at t = 0", waves.unit)
    if np.ptp(x) < 1e-3 * waves.sigma:
        x = np.diff(waves.response([-5e-4, 5e-4]))[:, 0] / 1e-3
        label = with_unit("its rate of change at t = 0", waves.unit and f"{waves.unit}/s")
    if np.ptp(x) < 1e-3 * np.abs(x).max() + 1e-6 * waves.sigma:
        ax.axvline(float(x.mean()), color=BLUE, linewidth=3)
    else:
        ax.hist(x, "rice", color=SKY, edgecolor="white", linewidth=0.4)
    finish(ax, x=label, y="waves", title="The event")


def _outcomes(ax: Axes, scores: Real) -> None:
    finite = scores[np.isfinite(scores)]
    ax.hist(finite, "rice", color=SKY, edgecolor="white", linewidth=0.4)
    failed = scores.size - finite.size
    title = "The nonlinear extreme" + f" ({failed:,} failed runs not shown)" * (failed > 0)
    finish(ax, x="the system's response", y="waves", title=title)


def _fitted_density(waves: Ensemble, lam: Real, x: Real) -> Real:
    """By inverting the characteristic function, over a period that holds all of the law."""
    step = 2 * math.pi / (np.ptp(x) + 8)
    s = step * np.arange(int(40 / step))
    psi = fitted_cf(_response_amplitudes(waves), lam, s)
    waves_of_s = (psi * np.exp(-1j * np.outer(x, s))).real
    return np.asarray(np.maximum(np.trapezoid(waves_of_s, dx=step) / math.pi, 0))


def _response_amplitudes(waves: Ensemble) -> Real:
    return np.asarray(waves.components.amplitude * np.abs(waves.transfer) / waves.sigma)


def _scattered(waves: Ensemble) -> bool:
    """Neighbours in a short-crested sea travel different ways, so no curve joins them."""
    return len(waves.omega) < 8 or bool(np.ptp(waves.components.direction))


def _spectrum(ax: Axes, waves: Ensemble, amplitude: Real) -> str:
    """Draw the density that the amplitudes stand for, or a few amplitudes themselves."""
    few = len(waves.omega) < 8
    if few:
        ax.vlines(waves.omega, 0, amplitude, color=BLUE, linewidth=3)
    else:
        density = amplitude**2 / (2 * np.gradient(waves.omega))
        ax.plot(waves.omega, density, linewidth=0.7 if _scattered(waves) else 1.5)
        ax.fill_between(waves.omega, density, color=BLUE, alpha=0.12, linewidth=0)
    _frame(ax, waves)
    return "amplitude" if few else "density"


def _frame(ax: Axes, waves: Ensemble) -> None:
    ax.set_xlim(*_band(waves))
    ax.set_ylim(bottom=0)


def _band(waves: Ensemble) -> tuple[float, float]:
    """From zero to a little past 99 % of the variance, of both the sea and the response."""
    ends = []
    for amplitude in (waves.components.amplitude, _response_amplitudes(waves)):
        below = np.cumsum(amplitude**2)
        ends.append(waves.omega[np.searchsorted(below, 0.99 * below[-1])])
    return 0.0, 1.1 * float(max(ends))
