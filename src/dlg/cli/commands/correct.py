"""``dlg correct``."""

from pathlib import Path
from typing import Annotated, Literal, cast

import typer

from dlg.cli.options import Json, option
from dlg.cli.output import print_json
from dlg.cli.tank_options import Moving, Offset, Order, correction_facts, print_corrections
from dlg.errors import InputError


def command(
    folder: Annotated[Path, typer.Argument(help="The folder from dlg export or dlg screen.")],
    records: Annotated[
        list[Path], typer.Argument(help="The probe's tables, each named after its wave.")
    ],
    channel: Annotated[str | None, option(None, "NAME", "The probe's column.")] = None,
    unit: Annotated[
        str | None,
        option(None, "UNIT", "The probe's unit, if its table has none: m, cm or mm.", "--unit"),
    ] = None,
    wave: Annotated[
        int | None, option(None, "N", "The wave's number, if the record's name lacks it.", min=0)
    ] = None,
    offset: Offset = None,
    moving: Moving = None,
    order: Order = None,
    within: Annotated[
        float | None,
        option(None, "X", "Leave a wave whose event is within this share, such as 0.05."),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Report the errors, and write nothing.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Compare a probe's record with its wave, and write the next paddle signal or inlet wave.

    The record is the elevation at the event's place, at the tank's own scale. The corrected file
    replaces the one that was run, which is kept in the folder targets.

    Example:

        dlg correct tank probes/wave_0003.csv --channel WP2
        dlg correct flume height.dat --channel 1 --unit m --check
    """
    from dlg.solvers.tank.correction import correct

    if wave is not None and len(records) > 1:
        raise InputError("--wave is for one record; name each of several after its wave")
    done = []
    try:
        for record in records:
            found = correct(
                folder,
                record,
                wave=wave,
                channel=channel,
                unit=unit,
                offset=offset,
                moving=moving,
                order=cast(Literal[1, 2] | None, order),
                within=within,
                write=not check,
            )
            done.append(found)
    finally:  # a bad record must not hide the files that were written before it
        if done and as_json:
            print_json({"corrections": [correction_facts(each) for each in done]})
        elif done:
            print_corrections(done)
