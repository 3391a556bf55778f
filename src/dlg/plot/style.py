"""The look that all figures share, and their saving. Nothing here touches pyplot or a display."""

import os
from pathlib import Path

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
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] | None = None
) -> tuple[Figure, list[Axes]]:
    """A figure, and its styled axes row by row. `size` is in inches."""
    figure = Figure(figsize=size or (1.2 + 5.2 * columns, 0.7 + 3.1 * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(rows * columns)]
    for ax in axes:
        ax.set_prop_cycle(color=COLOURS)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(GREY)
        ax.tick_params(color=GREY, labelsize=9)
        ax.grid(color="#e8e8e8", linewidth=0.7)
        ax.set_axisbelow(True)
    return figure, axes


def finish(ax: Axes, *, x: str = "", y: str = "", title: str = "") -> None:
    """Label the axes, and add a legend if any curve has a label. The words are never math."""
    ax.set_xlabel(x, fontsize=10, parse_math=False)
    ax.set_ylabel(y, fontsize=10, parse_math=False)
    ax.set_title(title, loc="left", fontsize=11, parse_math=False)
    if ax.get_legend_handles_labels()[0]:
        legend = ax.legend(fontsize=8.5, framealpha=0.85, edgecolor="none")
        for text in legend.get_texts():
            text.set_parse_math(False)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def save_figure(figure: Figure, path: str | os.PathLike[str], *, dpi: float = 130) -> Path:
    """Write a figure as .png, .pdf or .svg: the whole file or none of it."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"cannot write {path}: a figure's name must end in .png, .pdf or .svg")
    with whole_file(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=dpi)
    return Path(path)
