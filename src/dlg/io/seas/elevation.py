"""Reading a measured or simulated time series."""

import datetime
import re
from collections.abc import Collection, Sequence

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import warn
from dlg.io.asking import Options, listing, pick
from dlg.io.formats import opened
from dlg.io.labels import Label
from dlg.io.seas import gaps
from dlg.io.source import FilePath, plain
from dlg.io.table import DATE, Table
from dlg.linear.record import Record
from dlg.linear.units import METRES

_SECONDS = {"": 1.0, "s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0, "d": 86400.0}
_SPELLINGS = {
    "cm": r"centimet(re|er)s?",
    "mm": r"millimet(re|er)s?",
    "in": r"in|inch(es)?",
    "ms": r"msecs?|millis(econds?)?",
    "us": r"usec|us|microseconds?",
    "ns": r"nsec|ns|nanoseconds?",
    "min": r"mins|minutes?",
    "h": r"hrs?|hours?",
    "d": r"d|days?",
}
_OTHER_LENGTH = re.compile(
    r"(?<![a-z\d])(?<!\d )(cm|mm|ft|feet|inches|(centi|milli)met(re|er)s?)(?![a-z])", re.IGNORECASE
)
_SURFACE = ("elevation", "elev", "eta", "zeta", "surface", "wave")
_EXAMPLE = "time (s),elevation (m)"


def read_elevation(
    path: FilePath,
    *,
    column: str | None = None,
    dt: float | None = None,
    unit: str | None = None,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
) -> Record:
    """Read a record of the wave elevation, or of a response.

    Gaps, and spikes in a wave elevation, are left out or filled with a warning.

    Parameters
    ----------
    path : str or Path
        A table of times and values, or an output file of OpenFAST. A table with no header must have
        two columns, the time and the elevation.
    column : str, optional
        The name of the column to read, if several could be meant.
    dt : float, optional
        The time step in seconds, for a table with no times.
    unit : str, optional
        The unit of the values, if the header does not give it: ``"m"``, ``"cm"``, ``"mm"``,
        ``"ft"`` or ``"in"``. The default is metres.
    columns : str or list of str, optional
        Names for a table's columns, written as they would be in its header.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    Record
        The record, with times in seconds and any length in metres.
    """
    dt = None if dt is None else _checks.positive("dt", dt)
    unit = pick("unit", unit, tuple(METRES))
    options = Options("record-", unit=unit, columns=columns, sheet=sheet)
    with opened(path, "elevation", options) as (_, _, found):
        return from_table(Table(found), column, dt)


def is_time(label: Label) -> bool:
    clock = label.has("time", "timestamp", "datetime", "date", "seconds")
    return (clock and not label.has("period", "step")) or label.words in (("t",), ("s",))


def _unit(label: Label, known: Collection[str]) -> str:
    """The label's unit in its short form, also where it is spelled out or ends the name."""
    last = "".join(label.words[1:][-1:])
    text = label.unit or ("" if last == "in" else last)  # eta_in may be the incident wave
    return next((u for u in known if re.fullmatch(_SPELLINGS.get(u, u), text)), label.unit)


def _day_column(table: Table) -> int | None:
    """Loggers often write the date in one column and the time of day in another."""
    words = [label.words for label in table.labels]
    timed = sum(map(is_time, table.labels)) == 2
    return words.index(("date",)) if timed and ("date",) in words else None


def channels(table: Table, dt: float | None = None) -> tuple[int | None, list[int]]:
    """The column of times, and those of values."""
    if not table.labels and table.width <= 2:
        table.labels = [Label.parse(name) for name in ("time", "elevation")[-table.width :]]
    day = _day_column(table)
    at = table.find(
        "time", lambda label: is_time(label) and (day is None or label.words != ("date",))
    )
    if at is None and dt is None and table.labels and not table.labels[0].text:
        at = 0  # an index saved with no name
    return at, [i for i, label in enumerate(table.labels) if i not in (at, day) and label.text]


def from_table(table: Table, column: str | None, dt: float | None) -> Record:
    at, others = channels(table, dt)
    if not others:
        raise table.lacks("elevations", _EXAMPLE)
    if (at is None) == (dt is None):
        problem = "no column of times; give" if at is None else "a column of times; leave out"
        raise table.source.error(f"it has {problem} the time step {table.flag('dt')}")
    chosen = _channel(table, others, column)
    label = table.labels[chosen]
    unit = _unit_of_values(table, chosen)
    values = gaps.with_gaps(table, chosen)
    time = (
        np.arange(values.size, dtype=float) * (dt or 0.0)
        if at is None
        else gaps.unrounded(_times(table, at))
    )
    order = table.rising(time, "time")
    scale, unit = (METRES[unit], "m") if unit in METRES else (1.0, unit)
    time, values, said = time[order], scale * values[order], []
    if np.count_nonzero(np.isfinite(values)) < 2:
        raise table.source.error("it has fewer than two samples")
    # A response, such as a slamming load, may really have spikes.
    if unit == "m" and label.has(*_SURFACE) and (spikes := gaps.spikes(time, values)).any():
        worst = np.argmax(np.where(spikes, np.abs(values - np.nanmedian(values)), 0))
        said.append(
            f"spikes that no wave could make are removed: {spikes.sum():,}, the largest "
            f"{values[worst]:.4g} m at t = {time[worst]:.10g} s"
        )
        values[spikes] = np.nan
    time, values, more = gaps.mended(time, values)
    with table.source.named():
        record = Record(time, values, name=" ".join(label.words), unit=unit)
    if said + more:
        warn(f"{table.source.name}: {'; '.join(said + more)}")
    return record


def _unit_of_values(table: Table, at: int) -> str:
    label = table.labels[at]
    short = _unit(label, METRES)
    unit = table.agreed("unit", short if short in METRES else label.written_unit, at)
    if not unit and (other := _OTHER_LENGTH.search(table.notes)):
        raise table.source.error(
            f"its header mentions {other[0]!r}, which may be the unit of {label.text!r}; give "
            f"{table.flag('unit', tuple(METRES))}"
        )
    is_surface = label.has("elevation") or label.words == ("eta",)
    if unit and unit not in METRES and is_surface:
        warn(
            f"{table.source.name}: the values of {label.text!r} are left in {unit!r}, and a sea "
            f"needs metres; head the column with one of {listing(METRES)}"
        )
    return unit or "m"


def _channel(table: Table, others: list[int], column: str | None) -> int:
    labels = table.labels
    if column is not None:
        wanted = Label.parse(str(column)).words
        found = [at for at in others if labels[at].words == wanted]
    else:
        lengths = [at for at in others if _unit(labels[at], METRES) in ("", "t", *METRES)]
        found = others if len(others) == 1 else [at for at in lengths if labels[at].has(*_SURFACE)]
    if len(found) != 1:
        problem = (
            "it holds several series" if column is None else f"it has no one column {column!r}"
        )
        raise table.source.error(
            f"{problem}; give {table.flag('column')} as one of "
            f"{listing(repr(labels[at].text) for at in others)}"
        )
    return found[0]


def _times(table: Table, at: int) -> Real:
    """Seconds. Dates count from the earliest."""
    cells, unit = table.cells(at), _unit(table.labels[at], (*_SECONDS, "us", "ns"))
    if re.search(r"\d:\d\d", cells[0] + cells[-1]):
        if (day := _day_column(table)) is not None:
            cells = [" ".join(parts) for parts in zip(table.cells(day), cells, strict=True)]
        return _dates(table, cells)
    if unit not in _SECONDS:
        raise table.lacks("times in s, ms, min, h or d", _EXAMPLE)
    time = table.numbers(at)
    if not unit and 2e4 < time.min() < 8e4 and np.ptp(time) < 1e-3 * time.size:
        raise table.source.error(
            f"its times, from {time.min():.10g}, may be seconds or a spreadsheet's days; head "
            "the column 'time (s)' or 'time (d)'"
        )
    return time * _SECONDS[unit]


def _dates(table: Table, cells: list[str]) -> Real:
    """Where the year comes last, day and month are taken in whichever order is possible."""
    readings, failed = [], 0
    for day_first in (True, False):
        moments: list[datetime.datetime] = []
        try:
            for cell in cells:
                moments.append(_moment(cell, day_first))
        except ValueError:
            failed = max(failed, len(moments))
        else:
            first = min(moments)
            readings.append(np.array([(moment - first).total_seconds() for moment in moments]))
    if readings and np.array_equal(readings[0], readings[-1]):
        return readings[0]
    problem = "may have its day or its month first" if readings else "is not a date and time"
    raise table.source.error(
        f"{plain(cells[failed])!r} {problem}; write it as 2018-01-31 12:40:00.5, or in seconds",
        table.lines[failed],
    )


def _moment(cell: str, day_first: bool) -> datetime.datetime:
    if not (match := DATE.fullmatch(cell)):
        raise ValueError(cell)
    year, month, day, clock = match.groups()
    if len(year) < 4:
        year, month, day = (day, month, year) if day_first else (day, year, month)
    clock = clock if clock[2] == ":" else f"0{clock}"
    moment = datetime.datetime.fromisoformat(f"{year}-{month:0>2}-{day:0>2}T{clock}")
    return moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
