"""``dlg export``."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, cast

import typer

from dlg.cli.options import Json, duration_option, option
from dlg.cli.output import print_json, print_table
from dlg.cli.tank_options import SCALE, BasinOptions, ScaleOptions
from dlg.errors import InputError

_FORMATS = (
    "csv, csv-components, openfast, openfast-elev, wecsim, wecsim-elev, orcaflex, openfoam, "
    "olaflow, waves2foam, reef3d, paddle for a wavemaker, or dlg for a program that links libdlg."
)
_FRAME, _CHEAP = "In the solver's frame", "Cheap runs"


@dataclass(frozen=True)
class FrameOptions:
    time: Annotated[
        float | None,
        option(_FRAME, "S", "The time of the event; by default half the waves' duration."),
    ] = None
    x: Annotated[
        float, option(_FRAME, "M", "The place of the event along this axis.", "--x", "-x")
    ] = 0.0
    y: Annotated[
        float, option(_FRAME, "M", "The place of the event along this axis.", "--y", "-y")
    ] = 0.0
    direction: Annotated[
        float | None,
        option(_FRAME, "DEG", "The waves' direction; by default 0 in a tank, or else the heading."),
    ] = None
    ramp: Annotated[
        float | None, option(_FRAME, "S", "The solver's ramp; by default two mean periods.")
    ] = None
    duration: Annotated[
        float | None, duration_option(_FRAME, "The length of the run.", "--duration")
    ] = None
    dt: Annotated[float | None, option(_FRAME, "S", "The step of a time series.")] = None
    depth: Annotated[
        float | None, option(_FRAME, "M", "The water depth; by default the waves' own.")
    ] = None
    tolerance: Annotated[
        float | None,
        option(
            _CHEAP, "X", "Make the shortest run with the event within this share, such as 0.02."
        ),
    ] = None
    cutoff: Annotated[
        float | None, option(_CHEAP, "RAD/S", "Leave out all waves above this frequency.")
    ] = None
    cell: Annotated[
        float | None, option(_CHEAP, "M", "Leave out waves shorter than 8 such cells.")
    ] = None


def command(
    file: Annotated[Path, typer.Argument(help="Waves from dlg generate.")],
    format: Annotated[str, option(None, "NAME", _FORMATS, "--format", "-f")],
    out: Annotated[Path, option(None, "FOLDER", "Where to write.", "--out", "--output", "-o")],
    frame: FrameOptions,
    model: ScaleOptions,
    basin: BasinOptions,
    unit: Annotated[
        str | None, option(SCALE, "UNIT", "The response's unit, if the waves have none.", "--unit")
    ] = None,
    realizations: Annotated[
        str | None, option(None, "LIST", "Which waves, from 0, as in 0-9,25; all by default.")
    ] = None,
    order: Annotated[
        int, option(None, "N", "2 for second-order waves, in the series or added by the solver.")
    ] = 1,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace an earlier export in the folder.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Write waves as a solver's input files, with an index and the settings that they assume.

    Example:

        dlg export waves.nc --format openfast -o cases --realizations 0-9
        dlg export waves.nc --format csv --order 2 -o series
        dlg export waves.nc --format olaflow -o tank --time 150 --x 200 --ramp 20
        dlg export waves.nc --format paddle --scale 50 --paddle piston --rate 100 --x 20 -o tank
    """
    from dlg.io.store import load
    from dlg.solvers.export import WRITERS, export
    from dlg.solvers.order import order_text
    from dlg.solvers.tank.basin import Tank
    from dlg.waves.scaling import at_scale

    waves = at_scale(load(file), model.scale, model.density_ratio, unit)
    tank = Tank(**said) if (said := basin.keywords(format)) else None
    chosen = None if realizations is None else _numbers(realizations, len(waves))
    done = export(
        waves,
        out,
        format=format,
        realizations=chosen,
        order=cast(Literal[1, 2], order),
        tank=tank,
        overwrite=overwrite,
        **vars(frame),
    )
    if as_json:
        print_json(done)
        return
    low, high = done.extremes.min(), done.extremes.max()
    rows = [
        ("event", f"t = {done.time:g} s, x = {done.x:g} m, y = {done.y:g} m"),
        ("run", f"{done.duration:g} s"),
        ("directions", f"waves towards {done.direction:g} deg, bow towards {done.bow:g} deg"),
        ("order", order_text(WRITERS[done.format].second_order, done.cutoff)),
        ("extremes", f"{low:.5g} to {high:.5g} {waves.unit} of {waves.name}"),
        *([("scale", str(done.scale))] if waves.provenance.scale else []),
        *((label.lower(), text) for label, text in done.runs.facts().items()),
        ("index", str(out / "index.csv")),
        ("settings", str(out / "settings.txt")),
    ]
    count = len(done.files)
    print_table(rows, title=f"Wrote {count} {done.format} file{'s' * (count > 1)} in {out}")
    print_table(done.settings.items(), title="They assume")


def _numbers(text: str, count: int) -> list[int]:
    """The numbers of a list such as 0-9,25, in which a range includes both ends."""
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,12})(?:-(\d{1,12}))?\s*", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(f"--realizations must be a list such as 0-9,25, not {text!r}")
        first, last = int(match[1]), int(match[2] or match[1])
        if last >= count:
            raise InputError(f"--realizations holds {last}, but the waves are 0 to {count - 1}")
        numbers += range(first, last + 1)
    return numbers
