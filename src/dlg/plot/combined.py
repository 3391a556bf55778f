"""Figures of combined loads and of wave groups."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, cycle

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dlg import _checks
from dlg.errors import InputError
from dlg.nonlinear.combined.factors import LoadCombination
from dlg.nonlinear.combined.result import FailureProbability
from dlg.plot.style import BLUE, COLOURS, GREY, INK, RED, finish, new_figure, with_unit
from dlg.waves.group_design import expected_group
from dlg.waves.group_search import WaveGroups

_MOST_PAIRS = 6


def failure_points(result: FailureProbability) -> Figure:
    """Draw where the failures cross the failure surface, for the first six pairs of loads.

    Parameters
    ----------
    result : FailureProbability
        A result of `dlg.nonlinear.failure_probability`.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not len(result.points):
        raise InputError("result holds no failures to draw")
    labels = [with_unit(*pair) for pair in zip(result.names, result.units, strict=True)]
    if len(labels) == 1:
        figure, (ax,) = new_figure()
        ax.plot(result.points[:, 0], np.arange(len(result.points)), ".", color=BLUE)
        finish(ax, x=labels[0], y="Wave", title=_headline(result))
        return figure
    pairs = sorted(combinations(range(len(labels)), 2), key=lambda pair: pair[1])[:_MOST_PAIRS]
    rows, columns = math.ceil(len(pairs) / 3), min(len(pairs), 3)
    figure, axes = new_figure(rows, columns, size=(1.6 + 2.9 * columns, 0.5 + 3.1 * rows))
    for ax, (i, j) in zip(axes, pairs, strict=True):
        ax.plot(0, 0, "+", color=INK)
        ax.plot(result.points[:, i], result.points[:, j], ".", color=BLUE, alpha=0.6)
        finish(ax, x=labels[i], y=labels[j])
    figure.suptitle(_headline(result), fontsize=11)
    return figure


def _headline(result: FailureProbability) -> str:
    return f"Failures: probability {result.probability:.3g} in {result.exposure / 3600:.4g} h"


def failure_sweep(
    values: ArrayLike, results: Mapping[str, Sequence[FailureProbability]], *, label: str = ""
) -> Figure:
    """Draw the probability of failure, with its interval, against a design parameter.

    Parameters
    ----------
    values : array_like
        The values of the parameter, in any unit.
    results : mapping
        For each curve's name, a list with one `FailureProbability` for each value.
    label : str, default ""
        The name of the parameter, for the axis.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    x = _checks.vector("values", values)
    if not isinstance(results, Mapping):
        raise InputError('results must map each curve\'s name to its results, as in {"A": [...]}')
    figure, (ax,) = new_figure()
    for colour, (name, curve) in zip(cycle(COLOURS), results.items()):
        if len(curve) != x.size:
            raise InputError(
                f"{name} has {len(curve)} results; give one for each of {x.size} values"
            )
        low, high = np.transpose([result.interval for result in curve])
        ax.fill_between(x, low, high, color=colour, alpha=0.25, linewidth=0)
        ax.plot(x, [result.probability for result in curve], ".-", color=colour, label=name)
    ax.set_ylim(bottom=0)
    finish(ax, x=label, y="Probability of failure")
    return figure


def load_factors(combination: LoadCombination) -> Figure:
    """Draw the spread of every load factor beside that of the design wave, for each leading load.

    Parameters
    ----------
    combination : LoadCombination
        A result of `dlg.nonlinear.load_combination`.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    names = combination.names
    size = (7.0, 0.6 + len(names) * (0.65 + 0.3 * len(names)))
    figure, axes = new_figure(len(names), size=size)
    rows = np.arange(len(names))
    low, high = combination.quantile(0.05), combination.quantile(0.95)
    reach = 1.05 * max(np.abs(combination.factors).max(), np.abs(combination.design_wave).max())
    for lead, ax in enumerate(axes):
        for row, factors in enumerate(combination.factors[lead]):
            density, edges = np.histogram(factors, 30)
            half = 0.4 * density / density.max()
            ax.stairs(row + half, edges, baseline=row - half, fill=True, color=BLUE, alpha=0.3)
        ax.hlines(rows, low[lead], high[lead], color=BLUE)
        ax.plot(combination.mean[lead], rows, "o", color=BLUE, markersize=5)
        ax.plot(combination.design_wave[lead], rows, "x", color=RED, markeredgewidth=2)
        ax.set_yticks(rows, names, parse_math=False)
        ax.set(xlim=(-reach, reach), ylim=(len(names) - 0.5, -0.5))
        last = lead == len(names) - 1
        finish(ax, x="Load / design value" * last, title=f"At the maximum of {names[lead]}")
    legend = ["Random sea: mean, and 5 to 95 %", "Equivalent design wave"]
    figure.legend(axes[0].lines, legend, loc="outside lower center", ncols=2, frameon=False)
    return figure


def wave_groups(groups: WaveGroups) -> Figure:
    """Draw a record's wave groups over one another, with their average and the shape from theory.

    Parameters
    ----------
    groups : WaveGroups
        A result of `dlg.find_groups`.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not len(groups):
        raise InputError("groups holds no group to draw")
    t = groups.period * np.linspace(-3, groups.k + 2, 40 * (groups.k + 5))
    series, level = groups.elevation(t), groups.k * float(groups.height.mean())
    theory = expected_group(groups.record.spectrum(), groups.k, period=groups.period, level=level)
    figure, (ax,) = new_figure(size=(7.5, 3.6))
    ax.plot(t, series[:50].T, color=GREY, linewidth=0.5, alpha=0.5)
    ax.plot(t, np.ma.masked_invalid(series).mean(axis=0), color=BLUE, label="Average")
    ax.plot(t, theory.elevation(t)[0], "--", color=RED, label="Expected shape")
    finish(
        ax,
        x="Time from the first crest (s)",
        y=with_unit(groups.record.name, groups.record.unit),
        title=f"The {len(groups)} highest groups of {groups.k} waves of {groups.period:.3g} s",
    )
    return figure
