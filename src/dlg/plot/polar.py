"""The polar plot of Alford (2008, section 4.3.2): sigma against heading, a curve to a speed."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator

from dlg._types import Real
from dlg.errors import InputError
from dlg.plot.style import BLUE, GREY, INK, RED, in_thousands
from dlg.waves.sigma_map import SigmaMap

_SOLID_GAP, _DOTTED_GAP = 45.0, 90.0  # degrees between headings that each line may bridge
_SEAS = {0: "following", 90: "from\nstarboard", 180: "head", 270: "from\nport"}


def sigma_polar(sigmas: SigmaMap, *, mark: tuple[float, float] | None = None) -> Figure:
    """Draw a response's standard deviation over heading and speed, with the bow up the page.

    Parameters
    ----------
    sigmas : SigmaMap
        A result of `dlg.sigma_map`. Its largest value is starred.
    mark : pair of float, optional
        A heading in degrees and a standard deviation to ring, such as those that some waves were
        made for.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not (sigmas.sigma > 0).any():
        raise InputError(f"sigma of {sigmas.name} is zero or unknown at every heading and speed")
    scale, unit = in_thousands(float(np.nanmax(sigmas.sigma)), sigmas.unit)
    figure = Figure(figsize=(8.4, 5.5))
    ax = _compass(figure)
    shades = colormaps["viridis"](np.linspace(0.8, 0.05, sigmas.speeds.size))
    for speed, row, shade in zip(sigmas.speeds, sigmas.sigma / scale, shades, strict=True):
        colour = BLUE if sigmas.speeds.size == 1 else shade
        solid, dotted = (_outline(sigmas.headings, row, gap) for gap in (_SOLID_GAP, _DOTTED_GAP))
        ax.plot(*solid, color=colour, label=f"{speed:.4g} m/s")
        ax.plot(np.radians(sigmas.headings), row, ".", color=colour, markersize=6)
        ax.plot(*dotted, ":", color=colour, linewidth=0.9)
    # Of equal sigmas, as on a symmetric hull, star the one nearest the mark.
    apart = np.abs((sigmas.headings - (180 if mark is None else mark[0]) + 180) % 360 - 180)
    at = np.unravel_index(np.nanargmax(sigmas.sigma * (1 - 1e-9 * apart)), sigmas.sigma.shape)
    heading, top = sigmas.headings[at[1]], sigmas.sigma[at] / scale
    label = f"largest, {top:.4g}: {heading:g}°, {sigmas.speeds[at[0]]:.4g} m/s"
    ax.plot(np.radians(heading), top, "*", color=RED, markersize=13, label=label)
    if mark is not None:
        place = (np.radians(mark[0]), mark[1] / scale)
        ax.plot(*place, "o", color=INK, fillstyle="none", markersize=16, label="the design case")
    ax.set_ylim(0, 1.12 * max(top, 0 if mark is None else mark[1] / scale))
    title = f"Sigma of {sigmas.name[:60]}" + (f", in {unit}" if unit else "")
    figure.suptitle(title, x=0.01, ha="left", fontsize=11, parse_math=False)
    figure.legend(
        loc="center left",
        bbox_to_anchor=(0.66, 0.47),
        fontsize=8.5,
        frameon=False,
        markerscale=0.65,
    )
    return figure


def _compass(figure: Figure) -> PolarAxes:
    """Axes on which each heading lies where its waves come from."""
    ax = PolarAxes(figure, (0.08, 0.1, 0.48, 0.735))
    figure.add_axes(ax)
    ax.set_theta_zero_location("S")
    ticks = range(0, 360, 30)
    ax.set_thetagrids(ticks, [f"{b}°\n{_SEAS[b]}" if b in _SEAS else f"{b}°" for b in ticks])
    ax.tick_params(labelsize=8.5)
    ax.tick_params(axis="x", pad=11)
    ax.yaxis.set_major_locator(MaxNLocator(4, prune="lower"))
    ax.set_rlabel_position(105)
    ax.grid(color="#dddddd", linewidth=0.7)
    ax.spines["polar"].set_color(GREY)
    return ax


def _outline(headings: Real, values: Real, widest: float) -> tuple[Real, Real]:
    """A closed curve through the known values, broken where the headings lie far apart."""
    known = np.isfinite(values)
    if not known.any():
        return np.empty(0), np.empty(0)
    angles = np.sort(headings[known] % 360)
    fine = np.union1d(angles, angles[0] + np.arange(361.0))
    curve = np.interp(fine, headings[known], values[known], period=360)
    for start, gap in zip(angles, np.diff(angles, append=angles[0] + 360), strict=True):
        if gap > widest + 0.01:
            curve[(fine > start) & (fine < start + gap)] = np.nan
    return np.radians(fine), curve
