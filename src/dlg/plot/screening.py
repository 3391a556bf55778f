"""The figures and the report of a screening study."""

import os
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dlg.errors import InputError
from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.screening import words
from dlg.plot.nonlinear import maximum_ensembles
from dlg.plot.page import Picture, Section, Tone, counted, write_page
from dlg.plot.style import BLUE, GREEN, GREY, INK, RED, finish, in_thousands, new_figure, with_unit

_CAPTION = (
    "Top: each event that the runs have shown, against its rank by the indicator and against the "
    "model that was fitted to them. Bottom: the distribution with its 95 % band, and the median "
    "after each round."
)


def screening_study(result: SystemMaximum) -> Figure:
    """Draw a screening's runs against the indicator, its distribution, and how the median settled.

    Parameters
    ----------
    result : SystemMaximum
        A result of ``exposure_maximum(method="screening")``.

    Returns
    -------
    Figure
        (matplotlib.figure.Figure) The figure, which `save_figure` writes to a file.
    """
    if not isinstance(result, SystemMaximum):
        raise InputError(f"result must come from exposure_maximum, not {result!r}")
    details = result.screened
    figure, (ranks, model, law, rounds) = new_figure(2, 2)
    events = details.events
    finite = events.peak[np.isfinite(events.peak)]
    factor, unit = in_thousands(float(np.abs(finite).max()), details.unit)
    label = with_unit(details.name, unit)

    for ax, x in ((ranks, events.rate), (model, events.fitted / factor)):
        _events(ax, result, x, factor, legend=ax is ranks)
        if np.isfinite(median := details.values["median"].value):
            ax.axhline(median / factor, color=INK, linewidth=0.9, label="median" * (ax is ranks))
    ranks.set_xscale("log")
    ranks.invert_xaxis()
    ranks.xaxis.set_major_formatter("{x:g}")
    kind = "learned" if details.learned else "given"
    axis = f"events in an exposure that the {kind} indicator ranks as high"
    finish(ranks, x=axis, y=label, title="The runs against the indicator")
    model.axline((finite[0] / factor,) * 2, slope=1, color=GREY, linewidth=0.8)
    finish(
        model, x=with_unit("the model's peak", unit), y=label, title="The runs against the model"
    )

    low, high = result.cdf_interval(result.levels[1:])
    sure = result.probability[[0, -1]] + [0.003, -0.003]
    shown = (high > sure[0]) & (low < sure[1]) if sure[0] < sure[1] else np.ones(low.size, bool)
    x = result.levels[1:][shown] / factor
    law.fill_between(x, low[shown], high[shown], color=BLUE, alpha=0.2, linewidth=0)
    law.plot(x, result.probability[1:][shown], color=BLUE)
    law.set_ylim(0, 1)
    finish(law, x=label, y="probability of lying below", title=words.heading(result, details))

    runs = list(details.history)
    value, low, high = np.ma.masked_invalid(
        [list(vars(e).values()) for e in details.history.values()]
    ).T
    rounds.vlines(runs, low / factor, high / factor, color=BLUE, alpha=0.35, linewidth=5)
    rounds.plot(runs, value / factor, "o-", color=BLUE, markersize=4)
    rounds.set_xlim(0, 1.08 * runs[-1])
    finish(rounds, x="runs", y=label, title="The median and its 95 % interval, round by round")
    return figure


def _events(ax: Axes, result: SystemMaximum, x: np.ndarray, factor: float, *, legend: bool) -> None:
    details = result.screened
    events, trials = details.events, details.logbook.trials
    lost = np.isinf(events.peak)
    own = np.abs(events.time) < details.logbook.setup.reach / 2
    test = own & np.array([trials[number].purpose == "test" for number in events.run])
    y = np.clip(events.peak, events.peak[~lost].min(), events.peak[~lost].max()) / factor
    for name, chosen, marker, colour, size in (
        ("other events in the runs", ~own & ~lost, ".", GREY, 3),
        ("runs", own & ~test & ~lost, "o", BLUE, 4),
        ("runs that test the indicator", test & ~lost, "s", GREEN, 4),
        ("capsizes", lost, "x", RED, 6),
    ):
        if chosen.any():
            ax.plot(
                x[chosen], y[chosen], marker, color=colour, markersize=size, label=name * legend
            )


def screening_report(
    result: SystemMaximum, path: str | os.PathLike[str], title: str | None
) -> Path:
    details, origin = result.screened, result.waves.provenance
    header, rows = words.event_table(result, details)
    sea = result.waves.components
    case = [
        ("sea", str(origin.sea)),
        ("course", f"heading {sea.heading:g} degrees, {sea.speed:g} m/s"),
        ("system", str(origin.system)),
        ("seed", str(result.waves.seed)),
    ]
    near = "The waves nearest to the median, and the response to them."
    sections = [
        Section("Design values", facts=words.value_rows(result, details)),
        Section("Warnings", "" if result.warnings else "None.", bullets=result.warnings),
        Section(
            "The study",
            facts=words.study_rows(result, details),
            pictures=[Picture.of(screening_study(result), _CAPTION)],
        ),
        Section(
            "Design events",
            "Each channel at the peak of the runs that came nearest to the median.",
            header=header,
            rows=[("", row) for row in rows],
            pictures=[Picture.of(maximum_ensembles(result, label=details.name), near)],
        ),
        Section("Inputs", facts=case, code=origin.command or ""),
    ]
    tone: Tone = "bad" if not details.trusted else "doubt" if result.warnings else "good"
    status = "Every check passed." if details.trusted else "This result cannot be trusted."
    if result.warnings:
        status += f" See the {counted(len(result.warnings), 'warning')} below."
    median = words.with_interval(details.values["median"], details.unit)
    return write_page(
        path,
        title=title or words.heading(result, details),
        lead=f"The median is {median}, from {counted(result.runs, 'run')}.",
        tone=tone,
        status=status,
        sections=sections,
    )
