"""WAMIT's second-order forces (.10d to .12s) and its mean drift forces (.7, .8 and .9).

A force is divided by rho g L and a moment by rho g L^2, where L is the reference length ULEN.
"""

import re

import numpy as np

from dlg._types import Real
from dlg.io.asking import Options, option
from dlg.io.cells import block
from dlg.io.qtfs.forces import Force, Forces, force_of, is_moment
from dlg.io.qtfs.pairs import Pairs
from dlg.io.source import Source
from dlg.quadratic.qtf import Kind

_TITLE = "Numeric Output"
_ANY, _REAL = r"[-+]?[\d.]+(?:[ED][-+]?\d+)?", r"[-+]?\d*\.\d+(?:[ED]?[-+]\d+)?"
_LONGEST_DOUBTFUL = 7.0  # s: a run for a real hull has longer periods, and lower frequencies


def _start(extension: str, waves: int) -> str:
    """By the file's name in the title, or by the shape of the first row."""
    row = "[ \t]+".join([*[_ANY] * waves, r"-?[1-9]\d?", *[_REAL] * 4])
    return rf"\A\s*(?:WAMIT {_TITLE}.*\.{extension}\s|(?:\w+ {_TITLE}.*\s+)?{row}[ \t]*$)"


QTF_START, DRIFT_START = _start("1[0-2][sd]", 4), _start("[789]", 3)


def read(source: Source, options: Options) -> Forces:
    return _read(source, options, 9)


def read_drift(source: Source, options: Options) -> Forces:
    return _read(source, options, 8)


def _read(source: Source, options: Options, width: int) -> Forces:
    title = source.lines[0][1] if _TITLE.lower() in source.lines[0][1].lower() else ""
    lines = source.lines[bool(title) :]
    table, numbers = block(source, lines, width), np.array([number for number, _ in lines])
    named = re.search(r"\.(1\d)([sd])(?:\.gz)?(?:\s|$)", f"{title} {source.path.name}".lower())
    stated: Kind | None = named and ("sum" if named[2] == "s" else "difference")
    doubts = _scale_doubts(table[:, 0], options)
    if width == 8:
        # A mode below zero repeats a moment about the fixed origin, and a period is a limit.
        kept = ~((table[:, 3] < 0) | (table[:, 0] <= 0))
        table, numbers = np.column_stack([table[:, 0], table])[kept], numbers[kept]
        stated = "difference"
    elif named and int(named[1]) > 12:
        raise source.error(
            f"a WAMIT .{named[1]}{named[2]} file holds no forces; give the .12d or .12s"
        )
    elif named and named[1] == "10":
        doubts += (
            "it holds the quadratic part of the force alone, without that of the second-order "
            f"potential; the .12{named[2]} file holds both",
        )
    pairs = Pairs.of(source, table, numbers, options.frequency_unit or "s", options)
    kind, more = pairs.kind(stated)
    length = options.length or 1.0
    forces = [
        Force(*force_of(mode), heading, omega, values * length ** (1 + is_moment(mode)))
        for mode, heading, omega, values in pairs.tables(kind)
    ]
    return Forces(forces, kind, speed=0.0, doubts=doubts + more)


def _scale_doubts(first: Real, options: Options) -> tuple[str, ...]:
    doubts: tuple[str, ...] = ()
    if options.frequency_unit is None and first.max() < _LONGEST_DOUBTFUL:
        doubts += (
            f"its first column runs from {first.min():g} to {first.max():g} and is taken as "
            "periods, but WAMIT can write frequencies there; give "
            f"{option('frequency_unit', ('s', 'rad/s'))}",
        )
    if options.length is None:
        doubts += (
            "its forces are scaled by WAMIT's length ULEN, which is not in the file and is taken "
            f"as 1 m; give {option('length')} from line 2 of the .gdf file",
        )
    return doubts
