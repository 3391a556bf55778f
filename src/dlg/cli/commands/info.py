"""``dlg info``."""

from pathlib import Path
from typing import Annotated

import typer

from dlg.cli.options import Json
from dlg.cli.output import print_json


def command(
    file: Annotated[Path, typer.Argument(help="Stored waves, or an input file.")],
    as_json: Json = False,
) -> None:
    """Say what a file holds.

    Example:

        dlg info waves.nc
        dlg info tanker.4 --json
    """
    from dlg.io.store import load

    text = repr(load(file))
    print_json(text) if as_json else print(text)
