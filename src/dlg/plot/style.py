"""The look that all figures share, and their saving. Nothing here touches pyplot or a display."""

import math
import os
from pathlib import Path
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dlg._files import whole_file
from dlg.errors import InputError

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = COLOURS = (
    "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9",
)  # fmt: skip
INK, GREY = "#222222", "#8a8a8a"
FORMATS = ("png", "pdf", "svg")


def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    size: tuple[float, float] | None = None,
    widths: tuple[float, ...] | None = None,
) -> tuple[Figure, list[Axes]]:
    """A figure, and its styled axes row by row. `size` is in inches; `widths` are ratios."""
    figure = Figure(figsize=size or (1.2 + 5.2 * columns, 0.7 + 3.1 * rows), layout="constrained")
    grid = figure.add_gridspec(rows, columns, width_ratios=widths)
    axes = [figure.add_subplot(grid[i]) for i in range(rows * columns)]
    for ax in axes:
        ax.set_prop_cycle(color=COLOURS)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(GREY)
        ax.tick_params(color=GREY, labelsize=9)
        ax.grid(color="#e8e8e8", linewidth=0.7)
        ax.set_axisbelow(True)
    return figure, axes


def finish(ax: Axes, *, x: str = "", y: str = "", title: str = "", legend_columns: int = 1) -> None:
    """Label the axes, and add a legend if any curve has a label. The words are never math."""
    ax.set_xlabel(x, fontsize=10, parse_math=False)
    ax.set_ylabel(y, fontsize=10, parse_math=False)
    ax.set_title(title, loc="left", fontsize=11, parse_math=False)
    if ax.get_legend_handles_labels()[0]:
        place: Literal["best", "upper left"] = "best" if legend_columns == 1 else "upper left"
        legend = ax.legend(loc=place, ncols=legend_columns, fontsize=8.5, edgecolor="none")
        for text in legend.get_texts():
            text.set_parse_math(False)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def in_thousands(size: float, unit: str) -> tuple[float, str]:
    """A power of 1,000 that makes numbers of this size short, and the unit with that factor."""
    if size == 0 or 0.01 <= abs(size) < 10_000:
        return 1.0, unit
    power = 3 * math.floor(math.log10(abs(size)) / 3)
    raised = str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return 10.0**power, f"10{raised} {unit}".strip()


def save_figure(figure: Figure, path: str | os.PathLike[str], *, dpi: float = 130) -> Path:
    """Write a figure to a file. If the write fails, the file is left as it was.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        The figure.
    path : str or Path
        The file, whose name must end in .png, .pdf or .svg.
    dpi : float, default 130
        The resolution, in dots per inch.

    Returns
    -------
    Path
        The file that was written.
    """
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"cannot write {path}: a figure's name must end in .png, .pdf or .svg")
    with whole_file(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=dpi)
    return Path(path)
