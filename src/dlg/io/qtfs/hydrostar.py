"""HydroStar's QTF of one force, in SI units: a row for each w, with Q(w, w + dw) for each dw."""

import math
import re

import numpy as np

from dlg._types import Complex, Real
from dlg.io.asking import Options
from dlg.io.cells import block, fields
from dlg.io.qtfs.forces import MAX_FREQUENCIES, Force, Forces, force_of
from dlg.io.raos.hydrostar import Header
from dlg.io.source import MAX_VALUES, Source
from dlg.linear.interpolation import subdivide
from dlg.quadratic.qtf import Kind

START = r"#[ \t]*QTF(TYPE|MODE)\b"

_HEADING = re.compile(r"\s*#+\s*Heading([12]?)\s*=(.*)", re.IGNORECASE)
_KINDS: dict[str, Kind] = {"diff": "difference", "sum": "sum"}
_ROUNDING = 2e-4  # rad/s

_Lines = list[tuple[int, str]]


def read(source: Source, options: Options) -> Forces:
    header = Header(source)
    kind = _KINDS.get(header.text("QTFMODE").strip('" ').lower())
    steps = header.numbers(r"DIFF\b", None)
    if kind is None or not steps.size or header.text("CPLXTYPE") != "0":
        raise source.error(
            "it needs the lines '#QTFMODE Diff' or 'Sum', '#DIFF' and '#CPLXTYPE 0', for real and "
            "imaginary parts; export it again"
        )
    if steps[0] != 0 or (np.diff(steps) <= 0).any():
        raise source.error("its #DIFF line must rise from 0, the mean drift; export it again")
    if kind == "sum" and steps.size == 1:
        raise source.error("it holds sum frequencies for dw = 0 alone; export more steps dw")
    name, unit = _name(header)
    blocks = _blocks(source, header.numbers(r"HEADING\b(?!\s*=)", None))
    forces: list[Force] = []
    for heading, lines in blocks.items():
        table = _table(source, lines, steps.size)
        omega, values = table[:, 0], table[:, 1::2] + 1j * table[:, 2::2]
        if kind == "difference":
            values[:, 0] = values[:, 0].real
        omega, values = _by_pairs(omega, steps, values) if steps.size > 1 else (omega, values[:, 0])
        source.limit("values", len(blocks) * values.size, MAX_VALUES)
        forces.append(Force(name, unit, heading, omega, values))
    doubts: tuple[str, ...] = ()
    if (length := header.numbers("Reference length", 1)[0]) not in (0, 1):
        doubts += (f"its reference length is {length:g} m, but its values are taken as SI units",)
    return Forces(
        forces,
        kind,
        depth=header.depth,
        speed=float(header.numbers("Forward speed", 1)[0]),
        wave_point=tuple(header.wave_point),
        moment_point=tuple(header.numbers("COORD", 3)),
        doubts=doubts,
    )


def _name(header: Header) -> tuple[str, str]:
    what, mode = (header.text(key).strip('" ') for key in ("QTFTYPE", "DIRECTION"))
    if what.upper() == "2NDLOAD" and re.fullmatch("[1-6]", mode):
        return force_of(int(mode))
    return "response", ""


def _blocks(source: Source, headings: Real) -> dict[float, _Lines]:
    """The rows of each heading. Those of crossing waves are left out."""
    blocks: dict[tuple[float, float], _Lines] = {}
    first, rows = math.nan, None
    for number, text in source.lines:
        if match := _HEADING.match(text):
            heading = float(fields(source, (number, match[2]), 1)[0])
            first = first if match[1] == "2" else heading
            if match[1] != "1":
                rows = blocks.setdefault((first, heading), [])
        elif text.lstrip()[0] != "#":
            if rows is None:
                raise source.error("no '#Heading =' line stands over it; export it again", number)
            rows.append((number, text))
    own = {first: rows for (first, second), rows in blocks.items() if first == second}
    if not own or set(own) != set(headings) or len(set(map(len, own.values()))) > 1:
        raise source.error(
            "it does not have blocks of one length for the headings of its #HEADING line; it is "
            "damaged or cut short, so export it again"
        )
    return own


def _table(source: Source, lines: _Lines, steps: int) -> Real:
    table = block(source, lines, 1 + 2 * steps)
    source.limit("frequencies", len(table), MAX_FREQUENCIES)
    omega = table[:, 0]
    good = (np.abs(table) < 1e30).all(axis=1) & (np.diff(omega, prepend=0) > 0) & (omega <= 1e4)
    if not good.all():
        raise source.error(
            "a value is out of range, or the frequency does not rise; correct it",
            lines[int(np.argmin(good))][0],
        )
    if omega.size < 2:
        raise source.error("a QTF needs two frequencies or more")
    return table


def _by_pairs(omega: Real, steps: Real, values: Complex) -> tuple[Real, Complex]:
    """One triangle of pairs, on a grid as fine as the steps dw, even where those of w are not."""
    parts = math.ceil(np.diff(omega).max() / np.diff(steps).min() - 0.01)
    grid = subdivide(omega, max(1, min(parts, MAX_FREQUENCIES // omega.size)))
    # Past the last frequency HydroStar writes zeros, which are no data.
    held = omega[:, None] + steps <= omega[-1] + _ROUNDING
    used = np.flatnonzero(held[0])
    columns = np.array([np.interp(grid, omega[held[:, j]], values[held[:, j], j]) for j in used])
    pairs = np.full((grid.size, grid.size), np.nan, complex)
    for i, row in enumerate(columns.T):
        apart = grid[i:] - grid[i]
        apart = apart[apart <= steps[used[-1]] + _ROUNDING]
        pairs[i, i : i + apart.size] = np.interp(apart, steps[used], row)
    return grid, pairs
