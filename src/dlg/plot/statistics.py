"""Figures of crossing rates, of the risk in an exposure, and of what governs a lifetime."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.lifetimes.lifetime import LongTerm
from dlg.extremes.storms.crossings import YEAR, Crossings, ExposureMaximum, floor_of, span
from dlg.extremes.storms.record_statistics import RecordStatistics
from dlg.plot.style import BLUE, GREY, INK, RED, finish, new_figure, with_unit

_RAREST = 1e-3
_LINES = ("-", "--", "-.", ":")


def crossings(
    models: Crossings | Mapping[str, Crossings],
    *,
    exposure: float,
    observed: RecordStatistics | None = None,
    label: str | None = None,
) -> Figure:
    """Draw the expected upcrossings of each level in an exposure, and the risk of exceeding it.

    Parameters
    ----------
    models : Crossings or mapping
        One model from `dlg.extremes`, or several under their labels.
    exposure : float
        The exposure, in seconds.
    observed : RecordStatistics, optional
        A record whose own counts are drawn too. The upcrossings are then for the record's length.
    label : str, optional
        The name of the response, for the axes. The default is the model's own.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    named = models if isinstance(models, Mapping) else {"": models}
    if not named or not all(isinstance(model, Crossings) for model in named.values()):
        raise InputError("models must be a model from dlg.extremes, or a mapping of labels to them")
    if observed is not None and not isinstance(observed, RecordStatistics):
        raise InputError(f"observed must be a dlg.extremes.RecordStatistics, not {observed!r}")
    laws = {name: model.maximum(exposure) for name, model in named.items()}
    about = observed.record if observed else next(iter(named.values()))
    label = label or _label(getattr(about, "response", about))
    figure, (counts, risks) = new_figure(1, 2)
    _upcrossings(counts, laws, label, observed)
    _risk(risks, laws, label)
    return figure


def lifetime(life: LongTerm, *, years: float, label: str | None = None) -> Figure:
    """Draw a lifetime's upcrossings and risk, and the seas and headings behind its design level.

    Parameters
    ----------
    life : LongTerm
        A result of `dlg.extremes.long_term`.
    years : float
        The return period, in years.
    label : str, optional
        The name of the response, for the axes. The default is the response's own.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not isinstance(life, LongTerm):
        raise InputError(f"life must come from dlg.extremes.long_term, not be {life!r}")
    exposure, label = _checks.positive("years", years) * YEAR, label or _label(life.response)
    laws = {
        "Method 2: expected upcrossings": life.maximum(exposure),
        "Method 1: Weibull fit": life.weibull().maximum(exposure),
    }
    level = life.maximum(exposure).characteristic
    figure, (counts, risks, seas, headings) = new_figure(2, 2)
    counts.plot(level, 1, "o", color=INK, zorder=3, label=f"{years:g}-year level, {level:.4g}")
    _upcrossings(counts, laws, label, None)
    _risk(risks, laws, label)
    shares = 100 * life.contributions(level)
    _by_sea(seas, life, shares)
    _by_heading(headings, life.heading, shares)
    return figure


def _label(response: object) -> str:
    return with_unit(getattr(response, "name", "level"), getattr(response, "unit", ""))


def _highest(laws: Mapping[str, ExposureMaximum]) -> float:
    """The end of the axis. One wild tail must not squeeze the other curves."""
    ends = np.array([law.quantile([0.01, 1 - _RAREST]) for law in laws.values()])
    low, usual = np.median(ends, axis=0)
    return float(min(ends[:, 1].max(), usual + (usual - low)))


def _upcrossings(
    ax: Axes, laws: Mapping[str, ExposureMaximum], label: str, observed: RecordStatistics | None
) -> None:
    first = next(iter(laws.values()))
    low, high, time = floor_of(first.model), _highest(laws), first.exposure
    if observed:
        low, top, time = observed.mean, observed.record.values.max(), observed.record.duration
        high, seen = low + 1.35 * (top - low), np.linspace(low, top, 300)
        ax.step(seen, _positive(observed.upcrossings(seen)), color=INK, lw=1.2, label="observed")
    else:  # a law of block maxima has no lowest level
        low = max(low, float(first.median - 6 * (first.quantile(1 - _RAREST) - first.median)))
    x = np.linspace(low, high, 120)
    for i, (name, law) in enumerate(laws.items()):
        # A law fitted to maxima or peaks says nothing of the levels below them.
        start = np.min(getattr(law.model, "sample", ()), initial=np.inf)
        shown = x[x >= start] if start < high else x
        count = time * law.model.rate(shown)
        ax.plot(shown, _positive(count), _LINES[i % len(_LINES)], lw=1.5, label=name)
    ax.axhline(1, color=GREY, lw=0.8)
    ax.set(yscale="log", ylim=(3e-2 if observed else _RAREST, None), xlim=(low, high))
    finish(ax, x=label, y=f"upcrossings in {span(time)}", title="Upcrossings")


def _risk(ax: Axes, laws: Mapping[str, ExposureMaximum], label: str) -> None:
    x = np.linspace(min(float(law.quantile(0.01)) for law in laws.values()), _highest(laws), 120)
    for i, (name, law) in enumerate(laws.items()):
        ax.plot(x, np.maximum(law.risk(x), 1e-12), _LINES[i % len(_LINES)], lw=1.5, label=name)
    ax.set(yscale="log", ylim=(_RAREST, 1.3), xlim=(x[0], x[-1]))
    exposure = next(iter(laws.values())).exposure
    finish(ax, x=label, y=f"probability in {span(exposure)}", title="Exceedance")


def _positive(values: ArrayLike) -> Real:
    """What a logarithmic axis can show."""
    return np.where(np.greater(values, 1e-12), values, np.nan)


def _by_sea(ax: Axes, life: LongTerm, shares: Real) -> None:
    total = np.bincount(life.state, shares, len(life.climate))
    tp, hs = np.array([sea.tp for sea in life.climate.seas]), life.climate.hs
    ax.plot(tp, hs, ".", color=GREY, markersize=2)
    ax.scatter(tp, hs, s=300 * total / total.max(), color=BLUE, alpha=0.55, linewidths=0, zorder=3)
    top = int(total.argmax())
    words = f"{total[top]:.3g} % from Hs {hs[top]:.3g} m, Tp {tp[top]:.3g} s"
    ax.plot(tp[top], hs[top], "+", color=RED, markersize=9, zorder=4, label=words)
    ax.margins(0.08)
    finish(ax, x="Tp (s)", y="Hs (m)", title="Sea states behind the level (area is share)")


def _by_heading(ax: Axes, heading: Real, shares: Real) -> None:
    angles, which = np.unique(heading % 360, return_inverse=True)
    width = 0.8 * np.clip(np.diff(angles).min(initial=20), 2, 20)
    ax.bar(angles, np.bincount(which, shares), width, color=BLUE)
    ax.set(xlim=(-15, 375), xticks=np.arange(0, 361, 45))
    finish(
        ax,
        x="heading (degrees; 180 is head seas)",
        y="share of upcrossings (%)",
        title="Headings behind the level",
    )
