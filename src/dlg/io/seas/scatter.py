"""Reading a scatter diagram, as a matrix of classes or as a list of sea states."""

import re

import numpy as np

from dlg._types import Real
from dlg.errors import InputError
from dlg.io.asking import Options, pick
from dlg.io.cells import BLANKS, Row, is_number
from dlg.io.formats import opened
from dlg.io.labels import Label
from dlg.io.seas import classes, scatter_list
from dlg.io.source import MAX_VALUES, FilePath, Origin, plain
from dlg.io.states.rows import Rows, joined
from dlg.io.states.tables import from_long_file
from dlg.io.table import Sheet
from dlg.linear.scatter import PERIOD_KINDS, ScatterDiagram
from dlg.linear.sea_states import as_scatter

PREFIX = "scatter-"
_TOTAL = re.compile(r"(?:sum|total|all|marg|cum|accum|mean|min|max|Σ|%)", re.IGNORECASE)


def read_scatter(
    path: FilePath,
    *,
    period: str | None = None,
    weights: str | None = None,
    sheet: str | None = None,
) -> ScatterDiagram:
    """Read a scatter diagram of significant wave height and period.

    The rows of a series all count alike. To keep their times, use `read_sea_states`.

    Parameters
    ----------
    path : str or Path
        A matrix with the classes along its top and left edges, or a table with columns of height,
        period and occurrence. A class is a range such as ``2-3``, or its middle unless the file
        says that it is an upper or lower limit.
    period : str, optional
        The kind of period, ``"tp"``, ``"tz"``, ``"t1"`` or ``"te"``, if the file does not say which
        it holds, or holds several.
    weights : str, optional
        The name of a list's column of occurrences, or ``"equal"``, if that is in doubt.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    ScatterDiagram
        The diagram in metres and seconds. Counts and percentages are scaled to sum to 1.
    """
    options = Options(
        PREFIX, period=pick("period", period, PERIOD_KINDS), weights=weights, sheet=sheet
    )
    found = read_climate(path, "scatter", options)
    return as_scatter(joined(Origin(str(path)), [found])) if isinstance(found, Rows) else found


def read_climate(path: object, kind: str, options: Options) -> ScatterDiagram | Rows:
    """What any file of a climate holds: a matrix, or a row for each sea state."""
    if not isinstance(options.weights, str | None):
        raise InputError(f"weights must be a column's name or 'equal', not {options.weights!r:.60}")
    if (rows := from_long_file(path, options)) is not None:
        return rows
    with opened(path, kind, options) as (_, _, found):
        return from_sheet(found) if isinstance(found, Sheet) else Rows(*found)


def holds_scatter(sheet: Sheet) -> bool:
    """Whether a height of sea is named over a matrix, or heads a column."""
    top = _matrix_top(sheet)
    if top is not None:
        return bool(re.search(classes.HEIGHT, _words(sheet.rows[: top + 2])))
    headers = ([Label.parse(cell) for cell in row.cells[:20]] for row in sheet.rows[:20])
    return any(
        any(map(scatter_list.is_height, row)) and any(map(scatter_list.is_period, row))
        for row in headers
    )


def from_sheet(sheet: Sheet) -> ScatterDiagram | Rows:
    sheet = _with_one_period(scatter_list.with_ends_named(sheet))
    top = _matrix_top(sheet)
    if top is None:
        return scatter_list.read(sheet)
    if sheet.options.weights is not None:
        raise sheet.source.error("it is a matrix, with no column of weights; leave that option out")
    hs, periods, counts, words = _matrix(sheet, top)
    hs = hs * classes.metres(sheet, words)
    kind = classes.period_kind(sheet, words, sheet.options.period)
    with sheet.source.named():
        return ScatterDiagram(hs, periods, counts, period_kind=kind)


def _with_one_period(sheet: Sheet) -> Sheet:
    """A matrix may be headed by a row of Te and another of Tp. Keep the one asked for."""
    rows: dict[str | None, Row] = {}
    for row in sheet.rows[:20]:
        kinds = classes.kinds_in(" ".join(row.cells[:2]))
        if len(kinds) == 1 and sum(map(classes.is_class, row.cells[1:])) > 1:
            rows.setdefault(kinds[0], row)
    if len(rows) < 2 or len({len(row.cells) for row in rows.values()}) > 1:
        return sheet
    kept = next(kind for kind in (sheet.options.period, *PERIOD_KINDS) if kind in rows)
    dropped = {row.line for kind, row in rows.items() if kind != kept}
    return sheet.part([row for row in sheet.rows if row.line not in dropped])


def _words(rows: list[Row]) -> str:
    """The rows' text, with the nearest to the data last."""
    return "\n".join(" ".join(row.cells[:50]) for row in rows).lower()


def _matrix_top(sheet: Sheet) -> int | None:
    """The row of classes that comes before any row of data."""
    for at, row in enumerate(sheet.rows[:200]):
        if scatter_list.is_header(row, sheet.rows[at + 1 : at + 3]):
            return None
        cells = [cell for cell in row.cells if not _TOTAL.match(cell)]
        first = next((i for i, cell in enumerate(cells) if classes.is_class(cell)), len(cells))
        if len(cells) - first < 2 or not all(map(classes.is_class, cells[first:])):
            continue
        below = sheet.rows[at + 1 : at + 3]
        if first or any(len(other.cells) > len(row.cells) for other in below):
            return at
        if not row.comment:
            return None
    return None


def _matrix(sheet: Sheet, top: int) -> tuple[Real, Real, Real, str]:
    header = sheet.rows[top]
    places = [at for at, cell in enumerate(header.cells) if classes.is_class(cell)]
    start = 1 if sheet.delimiter == BLANKS else max(places[0], 1)
    across = [header.cells[at] for at in places]
    if upper := _upper_ends(sheet, top, across):
        across = [f"{low}-{high}" for low, high in zip(across, upper, strict=True)]
    rows = _body(sheet, top + bool(upper), start, len(places), len(header.cells) - places[0])
    sheet.source.limit("classes", len(rows) * len(places), MAX_VALUES)
    lines, down = [row.line for row in rows], [row.cells[start - 1] for row in rows]
    if start > 1 and any(classes.is_class(row.cells[start - 2]) for row in rows):  # from and to
        lower = [row.cells[start - 2] for row in rows]
        if start > 2 or not _adjoin(
            *(classes.middles(sheet, ends, lines) for ends in (lower, down))
        ):
            message = f"{plain(header.cells[start - 1])!r} heads a column but is not a class"
            raise sheet.source.error(f"{message} such as 6.5 or 6-7; correct it", header.line)
        down = [f"{low}-{high}" for low, high in zip(lower, down, strict=True)]
    columns = [start + at - places[0] for at in places]
    counts = np.column_stack(
        [
            classes.counts(sheet, ["".join(row.cells[at : at + 1]) for row in rows], lines)
            for at in columns
        ]
    )
    above = [row for row in sheet.rows[: top + 3] if row.line < lines[0]]
    words = _words(above)
    edges = [(down, lines), (across, [header.line] * len(across))]
    if classes.metres(sheet, words) != 1:
        corner = " ".join(header.cells[: places[0]]).lower()
        turned = bool(re.match(r"t|period", corner) and re.search(classes.HEIGHT, corner))
    else:  # no sea is as many metres high as it is seconds long, whatever the corner says
        sizes = [classes.middles(sheet, *edge) for edge in edges]
        turned = bool(counts.sum(axis=1) @ sizes[0] > counts.sum(axis=0) @ sizes[1])
    _refuse_cumulative(sheet, counts, (down, across), _words(sheet.rows[:top]))
    notes = [*above, *(row for row in sheet.rows[-5:] if row.line > lines[-1])]
    limits = classes.limits(
        "\n".join(" ".join(c for c in row.cells if not classes.is_class(c)) for row in notes)
    )
    hs, periods = (
        classes.middles(sheet, *edge, limit)
        for edge, limit in zip(edges[:: -1 if turned else 1], limits, strict=True)
    )
    return hs, periods, counts.T if turned else counts, words


def _adjoin(lower: Real, upper: Real) -> bool:
    """Whether each class begins where the one before it ends."""
    return bool(np.all(lower < upper)) and np.allclose(
        np.sort(lower)[1:], np.sort(upper)[:-1], atol=0.101
    )


def _upper_ends(sheet: Sheet, top: int, lower: list[str]) -> list[str]:
    """The top classes may have their lower ends in one row, and their upper in the next."""
    cells = [cell for row in sheet.rows[top + 1 : top + 2] for cell in row.cells if is_number(cell)]
    if (
        len(cells) != len(lower)
        or not all(map(is_number, lower))
        or any(map(classes.is_class, sheet.rows[top + 1].cells[:1]))
    ):
        return []
    lines = [sheet.rows[top].line] * len(cells)
    return (
        cells if _adjoin(*(classes.middles(sheet, ends, lines) for ends in (lower, cells))) else []
    )


def _refuse_cumulative(
    sheet: Sheet, counts: Real, edges: tuple[list[str], list[str]], title: str
) -> None:
    """Under labels such as <1, <2, <3 each count may include those before it."""
    said = re.search(r"cumulative|exceedance", title)
    for axis, labels in enumerate(edges):
        steps = np.diff(counts, axis=axis)
        piles_up = len(labels) > 2 and (steps.min() >= 0 or steps.max() <= 0)
        sides = set(map(classes.open_side, labels))
        last = (
            np.take(counts, 0 if sides == {1} else -1, axis).sum()
            >= counts.sum(axis=1 - axis).max()
        )
        if piles_up and (said or (sides in ({1}, {-1}) and last)):
            raise sheet.source.error(
                "its counts are cumulative, or look so; give the count in each class alone, and "
                "write the classes as ranges such as 1-2"
            )


def _body(sheet: Sheet, top: int, start: int, count: int, width: int) -> list[Row]:
    """The rows of classes, without totals and remarks."""
    rows: list[Row] = []
    for row in sheet.rows[top + 1 :]:
        label = "".join(row.cells[start - 1 : start])
        if row.comment or any(_TOTAL.match(cell) for cell in row.cells[:start]):
            continue
        if row.cells == sheet.rows[top].cells or (
            rows
            and not classes.is_class(label)
            and re.search(classes.HEIGHT, label.lower())
            and sum(map(classes.is_class, row.cells)) > 1
        ):
            raise sheet.source.error(
                "a second table begins here, as for another season or sector; keep one of them, "
                "or add their counts",
                row.line,
            )
        if not classes.is_class(label):
            if any(map(is_number, row.cells[start:])) and (label or row is not sheet.rows[-1]):
                message = f"{plain(label)!r} is not a class such as 2.5 or 2-3; correct it"
                raise sheet.source.error(message, row.line)
            continue
        held = len(row.cells) - start
        if held > width or (sheet.delimiter == BLANKS and held < count):
            message = f"it has {held} values for {count} classes; write 0 in each empty cell"
            raise sheet.source.error(message, row.line)
        rows.append(row)
    if not rows:
        raise sheet.source.error("it has no rows under its classes; check that it is whole")
    return rows
