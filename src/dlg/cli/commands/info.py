"""``dlg info``."""

from pathlib import Path
from typing import Annotated

import typer

from dlg.cli.options import Json, option
from dlg.cli.output import note, print_json, print_table


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Stored waves, or an input file.")],
    sheet: Annotated[str | None, option(None, "NAME", "The sheet to read from a workbook.")] = None,
    as_json: Json = False,
) -> None:
    """Check stored waves, or list what an RAO, QTF, spectrum or other input file holds.

    Example:

        dlg info waves.nc
        dlg info tanker.4 --json
    """
    from dlg.io.store import is_ensemble_file

    if is_ensemble_file(file):
        _show_waves(file, as_json)
        return
    import dlg.io

    contents = dlg.io.describe(file, sheet=sheet)
    if as_json:
        print_json(contents.to_dict())
    else:
        print_table(contents.rows(), title=str(file))


def _show_waves(file: Path, as_json: bool) -> None:
    from dlg.cli.ensembles import print_summary
    from dlg.io.store import load
    from dlg.waves.summary import rerun_command

    waves = load(file)
    for message in waves.provenance.warnings or ():
        note("warning", message)
    print_summary(waves, file, as_json=as_json)
    if waves.provenance.command and not as_json:
        print_table([[rerun_command(waves)]], title="To make them again")
