"""dlg stats: how large the extreme is, in a storm, a measured record or a lifetime."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dlg.cli.options import Json, RaoOptions, SeaOptions, option
from dlg.cli.second_order import OrderOptions
from dlg.cli.stats.options import (
    LifeOptions,
    LifetimeWaveOptions,
    Question,
    RecordOptions,
    ShapeOptions,
    StatesOptions,
    refuse,
)
from dlg.errors import noted_warnings

if TYPE_CHECKING:
    from dlg.cli.stats.report import Report

Plot = Annotated[
    Path | None,
    option(None, "FILE", "Draw upcrossings and exceedance (.png, .pdf or .svg).", "--plot"),
]


def command(
    ctx: typer.Context,
    sea: SeaOptions,
    response: RaoOptions,
    second: OrderOptions,
    question: Question,
    shape: ShapeOptions,
    life: LifeOptions,
    reading: StatesOptions,
    waves: LifetimeWaveOptions,
    record: RecordOptions,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Give the extreme of a response in a storm, a measured record or a lifetime.

    The exposure is 3 hours by default, or 25 years with --climate, --scatter or --weibull.

    Example:

        dlg stats --rao heave.dat --hs 9 --tp 15.1 --exposure 3h --risk 0.01
        dlg stats --record probe.dat --plot probe.png
        dlg stats --rao ship.4 --dof pitch --scatter site.csv --headings all -o waves.nc
        dlg stats --rao ship.4 --dof pitch --climate iacs-rec34-rev2 --per-cycle 1e-8
    """
    from dlg.cli import ensembles
    from dlg.cli.stats import long, short
    from dlg.cli.stats.climates import climate_files

    files = (response.rao, *second.files, *climate_files(life))
    if waves.output is not None:
        ensembles.refuse_overwriting(waves.output, *files)
    with noted_warnings() as messages:
        if record.record is not None:
            refuse(
                [sea, response, second, shape, life, reading, waves],
                "does not apply to a measured --record",
            )
            report = short.record_report(record, question)
        else:
            refuse([record], "is for a measured record; add --record FILE")
            if life.climate or life.scatter is not None or life.weibull is not None:
                report = long.lifetime_report(
                    sea, response, second, shape, question, life, reading, waves
                )
            else:
                needed = "add --scatter FILE, --climate FILE|RULE or --weibull A,B"
                refuse([life, reading, waves], f"is for a lifetime; {needed}", but=("crests",))
                report = short.storm_report(sea, response, second, shape, question, life.crests)
        if report.waves is not None:
            made = ensembles.with_origin(report.waves, ctx.obj, waves.seed, messages, *files)
            report = replace(report, waves=made)
        _write(report, plot, waves.output)
    report.show(messages, as_json=as_json)


def _write(report: "Report", plot: Path | None, waves: Path | None) -> None:
    """Both files, or neither."""
    import dlg
    from dlg._files import whole_file

    with ExitStack() as stack:
        if report.waves is not None and waves is not None:
            dlg.save(report.waves, stack.enter_context(whole_file(waves)))
        if plot is not None:
            dlg.plot.save_figure(report.draw(), plot)
