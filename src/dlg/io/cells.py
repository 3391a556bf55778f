"""Splitting a text file or a workbook into rows of cells, and reading the numbers in them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import Any, NamedTuple

import numpy as np

from dlg._types import Real
from dlg.errors import install_hint
from dlg.io.asking import listing, option
from dlg.io.source import MAX_BYTES, MAX_ROWS, MAX_VALUES, Source, plain, tidy

MAX_LINE = 100_000
BLANKS = " "

_REAL = r"(?:\d+(?:[.,' ]\d+)*\.?|[.,]\d+)(?:[ed][+-]?\d+|[+-]\d{3})?"
_NUMBER = re.compile(
    rf"[+-]?(?:{_REAL} ?%?|nan|inf|infinity)|\(?[+-]?{_REAL}(?: ?[+-] ?{_REAL})?[ij]\)?",
    re.IGNORECASE | re.ASCII,
)
# A spreadsheet's error, such as #N/A or #DIV/0!, is a damaged value and no comment.
_COMMENT = re.compile(
    r"""\s*"?(?!#(?:N/?[AVD]|[A-Z/0]+[!?]|#{3,}(?=[,;\t]\S))(?!\w))(?:[#%!]|//)"""
)
_RULE = re.compile(r"[\s,;|\"]*[-=_*+]{3}[-=_*+\s,;|\"]*")
_CLASS = re.compile(
    r"(?:[\d.]+ ?(?:-|to|<=? ?\w+ ?<=?)|\w* ?[<>]=?|\w+ than|up to) ?[\d.]+"
)  # as in a scatter diagram
_SHORT_EXPONENT = re.compile(r"(\.\d+)([+-]\d{3})$")  # Fortran drops the E of 0.1E-100


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool = False


def is_number(cell: str) -> bool:
    if len(cell) > 80 or not _NUMBER.fullmatch(cell):
        return False
    # A blank or an apostrophe may only part thousands.
    return not (" " in cell or "'" in cell) or not re.search(r"\d[ '](?!\d{3}(?!\d))\d", cell)


def to_floats(source: Source, cells: Sequence[str], lines: Sequence[int] | int) -> Real:
    """Cells with decimal points as numbers. `lines` gives their line numbers, for errors."""
    if not any("_" in cell for cell in cells):  # Python would take 1_0 for 10
        with suppress(ValueError):
            return np.array(list(map(float, cells)))
    values = np.empty(len(cells))
    for at, cell in enumerate(cells):
        try:
            spelled = cell.lower().replace("d", "e").replace("_", "?")
            values[at] = float(_SHORT_EXPONENT.sub(r"\1e\2", spelled))
        except ValueError:
            what = f"{plain(cell)!r} is not a number" if cell else "a value is missing"
            line = lines if isinstance(lines, int) else lines[at]
            raise source.error(f"{what}; correct it or remove the row", line) from None
    return values


def fields(source: Source, line: tuple[int, str], count: int | None = None) -> Real:
    """The blank-separated numbers of one line of a program's output."""
    number, text = line
    source.limit("characters in a line", len(text), MAX_LINE)
    values = to_floats(source, text.split(), number)
    if count is not None and values.size != count:
        raise source.error(
            f"it has {values.size} values where {count} are expected; "
            "the file is damaged or cut short, so export it again",
            number,
        )
    return values


def block(source: Source, lines: Sequence[tuple[int, str]], count: int) -> Real:
    """Lines of `count` blank-separated numbers, as a table."""
    source.limit("values", len(lines) * count, MAX_VALUES)
    if not lines:
        raise source.error("it has no rows of data; check that the run finished")
    with suppress(ValueError):
        table = np.loadtxt([text for _, text in lines], ndmin=2, comments=None)
        if table.shape == (len(lines), count):
            return table
    return np.array([fields(source, line, count) for line in lines])


def split(text: str, delimiter: str) -> list[str]:
    """The trimmed cells of a line, less the empty ones at its end."""
    if delimiter == BLANKS:
        if '"' not in text:
            return text.split()
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', text)]
    cells = text.split(delimiter)
    if '"' in text:
        with suppress(csv.Error):
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def text_rows(source: Source) -> tuple[list[Row], str]:
    """The rows of a text file, and the delimiter that makes the most of them numbers."""
    lines = _unwrapped(source.lines) if '"' in source.text else source.lines
    source.limit("characters in a line", max(len(text) for _, text in lines), MAX_LINE)
    data = [text for _, text in lines if not _COMMENT.match(text)]
    sample = data[:: len(data) // 40 + 1]
    delimiter = max(("\t", ";", ",", BLANKS, "|"), key=lambda mark: _score(sample, mark))
    if delimiter == "," and _is_one_column(sample):
        delimiter = ";"
    source.limit("cells", source.text.count(delimiter) * (delimiter != BLANKS), MAX_VALUES)
    rows, total = [], 0
    for number, text in lines:
        comment = _COMMENT.match(text) is not None
        if comment:
            text = re.sub(r"[#%!/]+", "", text, count=1)
        cells = split(text, delimiter)
        if cells and not _RULE.fullmatch(text):
            rows.append(Row(number, cells, comment))
        total += len(cells)
        source.limit("cells", total, MAX_VALUES)
    return rows, delimiter


def _unwrapped(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """A spreadsheet saves a cell with wrapped text in quotes, over several lines."""
    joined, at = [], 0
    while at < len(lines):
        (number, text), count = lines[at], 1
        if text.count('"') % 2 and re.search(r'(?:^|[,;\t])"[^"]*$', text):
            rest = (
                more
                for more, (_, line) in enumerate(lines[at + 1 : at + 30], 2)
                if line.count('"') % 2 and not re.search(r'[,;\t]"[^"]*$', line)
            )
            count = next(rest, 1)
        joined.append((number, " ".join(line for _, line in lines[at : at + count])))
        at += count
    return joined


def _is_one_column(sample: list[str]) -> bool:
    """One name over numbers such as 1,25: their commas are decimal marks."""
    name, *values = (text.strip() for text in sample or [","])
    return "," not in name and all(re.fullmatch(r"[+-]?\d+(,\d+)?", text) for text in values)


def _score(sample: list[str], delimiter: str) -> float:
    score = 0.0
    for text in sample:
        cells = [cell for cell in split(text, delimiter)[:50] if cell]
        if len(cells) > 1:
            score += sum(is_number(cell) or bool(_CLASS.fullmatch(cell)) for cell in cells) / len(
                cells
            )
    # Blanks also part the cells of most other layouts, so they must win clearly.
    return score * (0.9 if delimiter == BLANKS else 1)


def workbook_rows(source: Source, sheet: str | None, prefix: str) -> list[Row]:
    """The rows of one sheet of an xlsx workbook. Formulas give their saved values."""
    try:
        import openpyxl
    except ImportError:
        raise source.error(
            f"reading a workbook needs openpyxl; save the sheet as CSV, or {install_hint('xlsx')}"
        ) from None
    with source.library("an xlsx workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        source.limit("bytes when unzipped", size, MAX_BYTES)
        stream = io.BytesIO(source.data)
        with closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as book:
            names = [page.title for page in book.worksheets]
            wanted = [n for n in names if sheet is None or n.lower() == str(sheet).lower()]
            pages = {name: _sheet_rows(source, book[name]) for name in wanted}
    tables = {
        name: rows
        for name, rows in pages.items()
        if sum(any(map(is_number, row.cells)) for row in rows[:1000]) > 1
    }
    if len(tables) != 1:
        found = "several sheets hold numbers" if tables else "no table of numbers was found"
        raise source.error(
            f"{found}{'' if sheet is None else f' in a sheet named {sheet!r}'}; give "
            f"{option('sheet', prefix=prefix)} as one of {listing(map(plain, tables or names))}"
        )
    return next(iter(tables.values()))


def _sheet_rows(source: Source, page: Any) -> list[Row]:
    page.reset_dimensions()
    rows, total = [], 0
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        total += len(values)
        source.limit("rows", number, MAX_ROWS)
        source.limit("cells", total, MAX_VALUES)
        cells = ["" if value is None else tidy(str(value)).strip() for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            comment = _COMMENT.match(cells[0]) is not None
            cells[0] = cells[0].lstrip("#%!/ ")
            rows.append(Row(number, cells, comment))
    return rows
