"""Figures of the extremes of nonlinear systems."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from dlg.errors import InputError
from dlg.nonlinear.diagnostics import Stationarity
from dlg.nonlinear.result import Scan, SystemMaximum
from dlg.plot.style import BLUE, GREEN, GREY, INK, PURPLE, RED, finish, new_figure, with_unit

_LOOKS = {
    "monte-carlo": ("Monte Carlo", INK),
    "subset": ("Subset simulation", BLUE),
    "muels": ("MUELS", RED),
    "sgim": ("SGIM", GREEN),
    "screening": ("Screening", PURPLE),
}
_DASHES = ("-", "--", ":", "-.")
_SHOWN = 15  # single responses behind each mean


def muels_contour(result: SystemMaximum) -> Figure:
    """Draw the linear systems that match the crossing rate, and the maximum of each that was tried.

    Parameters
    ----------
    result : SystemMaximum
        A result of ``exposure_maximum(method="muels")``.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    scan = getattr(result, "details", None)
    if not isinstance(scan, Scan):
        raise InputError('result has no contour; make it with exposure_maximum(method="muels")')
    figure, (left, right) = new_figure(1, 2)
    frequency, damping = scan.systems.T
    left.loglog(*scan.contour.T, ".", color=GREY, markersize=3, label="contour")
    left.loglog(frequency, damping, "o", color=BLUE, markersize=4, label="tried")
    right.semilogx(damping, scan.modes, "o", color=BLUE, markersize=4)
    star: dict[str, Any] = {"color": RED, "markersize": 13}
    left.plot(frequency[scan.best], damping[scan.best], "*", label="chosen", **star)
    for axis in (left.xaxis, left.yaxis, right.xaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    right.plot(damping[scan.best], scan.modes[scan.best], "*", **star)
    title = f"Linear systems whose {scan.form} crosses at {scan.crossing_frequency:.4g} rad/s"
    finish(left, x="natural frequency (rad/s)", y="damping ratio", title=title)
    title = f"The system's response to their waves, at TEV {scan.tev:.3g}"
    finish(right, x="damping ratio", y=_with_unit("most probable maximum", result), title=title)
    return figure


def maximum_densities(*results: SystemMaximum, label: str = "response") -> Figure:
    """Draw the densities and distributions of the maximum by several methods, with 95 % bands.

    Parameters
    ----------
    *results : SystemMaximum
        One or more results of `dlg.nonlinear.exposure_maximum`.
    label : str, default "response"
        The name of the response, for the axes.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    looks = _looks(results)
    figure, (left, right) = new_figure(1, 2)
    ends = np.concatenate(
        [r.levels[1:][(r.probability[1:] > 0.002) & (r.probability[:-1] < 0.995)] for r in results]
    )
    if not ends.size:
        raise InputError("nearly every exposure fails, so the maximum has no density to draw")
    margin = 0.1 * (np.ptp(ends) or abs(ends[0]) or 1)
    x = np.linspace(ends.min() - margin, ends.max() + margin, 500)
    for result, (name, colour, dash) in zip(results, looks, strict=True):
        left.plot(x, result.pdf(x), dash, color=colour, label=name)
        right.plot(x, result.cdf(x), dash, color=colour)
        if result.band:
            right.fill_between(x, *result.cdf_interval(x), color=colour, alpha=0.15, linewidth=0)
    axis = _with_unit(f"largest {label} in {results[0].exposure / 3600:.3g} h", results[0])
    finish(left, x=axis, y="probability density", title="Density")
    finish(right, x=axis, y="probability of staying below", title="Distribution, with 95 % bands")
    return figure


def maximum_ensembles(*results: SystemMaximum, label: str = "response") -> Figure:
    """Draw the mean wave and the mean response around the peak, by several methods.

    Parameters
    ----------
    *results : SystemMaximum
        One or more results of `dlg.nonlinear.exposure_maximum`. Some single waves of the first are
        drawn too.
    label : str, default "response"
        The name of the response, for the axes.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    looks = _looks(results)
    figure, (top, bottom) = new_figure(2, 1, size=(9, 5.6))
    for result, (name, colour, dash) in zip(results, looks, strict=True):
        for ax, series in ((top, result.waves.elevation(result.t)), (bottom, result.response)):
            if result is results[0]:
                ax.plot(result.t, series[:_SHOWN].T, color=GREY, linewidth=0.4, alpha=0.35)
            # A run can end soon after its peak, and a mean of the few that remain would be noise.
            known = np.ma.masked_invalid(series)
            mean = np.ma.masked_where(known.count(axis=0) < len(series) / 2, known.mean(axis=0))
            ax.plot(result.t, mean, dash, color=colour, label=name if ax is top else None)
    finish(top, y="elevation (m)", title="Mean of the waves that cause the maximum")
    axis = _with_unit(label, results[0])
    finish(bottom, x="time from the peak (s)", y=axis, title="Mean of the responses")
    return figure


def moving_rms(test: Stationarity, *, label: str = "response") -> Figure:
    """Draw each record's moving root mean square against the threshold of the stationarity test.

    Parameters
    ----------
    test : Stationarity
        A result of `dlg.nonlinear.stationarity`.
    label : str, default "response"
        The name of the response, for the axes.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not isinstance(test, Stationarity):
        raise InputError(f"test must come from dlg.nonlinear.stationarity, not {test!r}")
    figure, (ax,) = new_figure(size=(9, 3.4))
    ax.plot(test.t / 3600, test.rms.T, color=BLUE, linewidth=0.7)
    ax.axhline(test.threshold, color=RED, linestyle="--", label="threshold")
    ax.axhline(test.principal, color=INK, linewidth=0.9, label="dominant attractor")
    title = f"Excursions: {sum(test.excursions)}"
    finish(ax, x="time (h)", y=f"moving RMS of {label}", title=title)
    return figure


def _with_unit(label: str, result: SystemMaximum) -> str:
    return with_unit(label, result.waves.provenance.system_unit or "")


def _looks(results: Sequence[SystemMaximum]) -> list[tuple[str, str, str]]:
    """A name, colour and dash for each result. Results of one method differ in their dash."""
    if not results or not all(isinstance(result, SystemMaximum) for result in results):
        raise InputError("give one or more results of exposure_maximum, each as its own argument")
    looks, methods = [], [result.method for result in results]
    for i, method in enumerate(methods):
        (name, colour), before = _LOOKS[method], methods[:i].count(method)
        name += f" {before + 1}" if methods.count(method) > 1 else ""
        looks.append((name, colour, _DASHES[before % len(_DASHES)]))
    return looks
