"""What commands print: results on stdout, everything else on stderr."""

import json
import sys
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from dlg._text import printable


def print_json(result: Any) -> None:
    """Print strict JSON, in which a number that is not finite is null."""
    from dlg.waves.plain import plain

    print(json.dumps(plain(result), indent=2, allow_nan=False))


def print_table(
    rows: Iterable[Sequence[str]], *, title: str = "", header: Sequence[str] = ()
) -> None:
    """Print aligned columns. The cells are plain text, never markup."""
    lines = [[printable(cell) for cell in row] for row in [*[header] * bool(header), *rows]]
    # Rich is slow to load, and plain letters in a pipe need neither its styles nor its widths.
    if sys.stdout.isatty() or not all(cell.isascii() for line in lines for cell in line):
        return _print_by_rich(lines[bool(header) :], title, header)
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    if title:
        print(printable(title))
    for line in lines:
        print("".join(f"  {cell:{w}}" for cell, w in zip(line, widths, strict=False)).rstrip())


def _print_by_rich(rows: list[list[str]], title: str, header: Sequence[str]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    # A pipe or a log file has no width to wrap to.
    console = Console(highlight=False, width=None if sys.stdout.isatty() else 10_000)
    table = Table(box=None, show_header=bool(header), padding=(0, 0, 0, 2))
    cells = [[Text(cell) for cell in row] for row in rows]
    for name in header or [""] * max(map(len, cells), default=0):
        table.add_column(Text(printable(name)), overflow="fold")
    for row in cells:
        table.add_row(*row)
    with console.capture() as captured:
        if title:
            console.print(Text(printable(title), style="bold"))
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def note(kind: str, message: str) -> None:
    """Print one line on stderr, such as ``dlg: warning: ...``."""
    print(f"dlg: {kind}: {printable(message)}", file=sys.stderr)


class WarningPrinter:
    """Stands in for `warnings.showwarning`: each message once, with no source line."""

    def __init__(self) -> None:
        self._shown: set[str] = set()

    def __call__(self, message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in self._shown:
            self._shown.add(str(message))
            note("warning", str(message))
