"""``dlg choose``."""

from pathlib import Path
from typing import Annotated

import typer

from dlg.cli.options import Json, option
from dlg.cli.output import print_json, print_table
from dlg.errors import InputError


def command(
    ctx: typer.Context,
    file: Annotated[Path, typer.Argument(help="Some hundreds of waves from dlg generate.")],
    out: Annotated[
        Path, option(None, "FILE", "Where to store the chosen waves.", "--out", "--output", "-o")
    ],
    n: Annotated[int, option(None, "N", "How many to choose.", "-n", min=1)] = 10,
    by: Annotated[
        Path | None, option(None, "FILE", "A cheap model's peak in each wave, a row for each.")
    ] = None,
    channel: Annotated[str | None, option(None, "NAME", "The column of that file.")] = None,
    as_json: Json = False,
) -> None:
    """Choose a few waves that stand for the whole ensemble, with their weights.

    Example:

        dlg choose waves.nc -n 10 -o ten.nc
        dlg choose waves.nc --by study/peaks.csv --channel "tension max" -o ten.nc
    """
    from dlg.cli.ensembles import refuse_overwriting
    from dlg.io.store import load, save
    from dlg.solvers.output import read_output
    from dlg.solvers.tank.probe import column_of
    from dlg.waves.provenance import Provenance
    from dlg.waves.summary import lacks_raw

    refuse_overwriting(out, file, by)
    peaks = None
    if by is not None:
        table = read_output(by)
        peaks = table.values[table.column(column_of(channel)) if len(table.values) > 1 else 0]
    elif channel is not None:
        raise InputError("--channel names a column of the file --by; give that too")
    waves = load(file)
    chosen = waves.choose(n, by=peaks)
    if (command := waves.provenance.command) and not lacks_raw(waves):
        chosen = chosen.noting(Provenance(command=f"{command} && {ctx.obj}"))
    save(chosen, out)
    facts = {"number": chosen.number, "weight": chosen.weight, "peak": chosen.peaks}
    if as_json:
        print_json({"file": out, **facts})
        return
    shown = {name: values for name, values in facts.items() if values is not None}
    rows = [
        (str(at), *(f"{x:.5g}" for x in row))
        for at, row in enumerate(zip(*shown.values(), strict=True))
    ]
    labels = {"number": "was wave", "peak": "linear peak" + f" ({waves.unit})" * bool(waves.unit)}
    header = ["wave", *(labels.get(name, name) for name in shown)]
    print_table(rows, header=header, title=f"Wrote {n} of the {len(waves):,} waves to {out}")
