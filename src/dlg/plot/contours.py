"""An environmental contour over the sea states that it was fitted to."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import special

from dlg.errors import InputError
from dlg.extremes.lifetimes.contours.line import Contour, GoverningSea, steepest_hs
from dlg.plot.style import BLUE, GREEN, GREY, INK, ORANGE, RED, finish, new_figure


def contour(line: Contour, *, governing: GoverningSea | None = None) -> Figure:
    """Draw an environmental contour over its seas, and the model's tail beside the measured one.

    Parameters
    ----------
    line : Contour
        A result of `dlg.extremes.contour`.
    governing : GoverningSea, optional
        A sea to mark, from ``line.governing(rao)``.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not isinstance(line, Contour):
        raise InputError(f"line must come from dlg.extremes.contour, not be {line!r:.60}")
    figure, (plane, tail) = new_figure(1, 2, size=(11.6, 4.8), widths=(3, 2))
    _seas(plane, line)
    if governing is not None:
        words = f"governing sea, Hs {governing.hs:.3g} m at {governing.period:.3g} s"
        plane.plot(governing.period, governing.hs, "*", color=GREEN, ms=13, zorder=5, label=words)
    finish(
        plane,
        x=f"{line.period_kind.title()} (s)",
        y="Hs (m)",
        title=f"{line.years:g}-year {line.method.upper()} contour",
    )
    _tail(tail, line)
    return figure


def _seas(ax: Axes, line: Contour) -> None:
    states, outside = line.states, line.outside()
    # One dot for each pixel or so, since a million would take minutes to draw.
    cells = np.unique(np.round(400 * states.hs / states.hs.max()) + 1j * states.period.round(2))
    dots = cells.imag, cells.real * states.hs.max() / 400
    ax.plot(*dots, ".", color=GREY, ms=1.5, rasterized=True, label=f"{len(states):,} seas")
    words = f"{outside.sum():,} outside, for {line.outside_share * len(states):.3g} expected"
    dots = states.period[outside], states.hs[outside]
    ax.plot(*dots, ".", color=RED, ms=4, rasterized=True, label=words)
    period, hs, steep = (np.append(v, v[0]) for v in (line.period, line.hs, line.too_steep))
    ax.plot(period, hs, color=BLUE, lw=1.8, label="contour")
    if steep.any():
        ax.plot(period, np.where(steep, hs, np.nan), color=ORANGE, lw=3, label="too steep to exist")
    longest, highest = 1.05 * max(period.max(), states.period.max()), max(hs.max(), states.hs.max())
    periods = np.linspace(0, longest, 200)
    limit = steepest_hs(periods, line.period_kind)
    ax.plot(periods, limit, ":", color=INK, lw=1, label="steepest seas")
    ax.set(xlim=(0, longest), ylim=(0, 1.1 * highest))


def _tail(ax: Axes, line: Contour) -> None:
    count = len(line.states)
    ranks = np.unique(np.geomspace(1, count / 2, 300).astype(int))
    ax.plot(np.sort(line.states.hs)[-ranks], ranks / count, ".", color=GREY, ms=4, label="measured")
    upper = slice(line.hs.size // 4 + 1)  # each point's score of Hs is beta times a cosine
    rarity = special.ndtr(-line.beta * np.cos(np.linspace(0, np.pi / 2, line.hs[upper].size)))
    ax.plot(line.hs[upper], rarity, color=BLUE, lw=1.8, label=f"{line.model} model")
    marks = [
        ("top of the contour", line.hs[0], line.interval, BLUE, rarity[0]),
        ("from storm peaks", line.storm_hs, line.storm_interval, RED, rarity[0] / 2),
    ]
    for words, level, limits, colour, height in marks:
        if level is not None:
            ax.plot(level, height, "o", color=colour, label=f"{words}, {level:.3g} m")
        if limits is not None:
            ax.plot(np.minimum(limits, 2 * line.hs[0]), [height] * 2, "|-", color=colour, lw=1)
    ax.set(yscale="log")
    finish(ax, x="Hs (m)", y="share of the seas above", title="The tail, with 95 % limits")
