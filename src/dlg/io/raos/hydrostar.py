"""HydroStar's .rao file: one response, with all amplitudes and then all phases in each row."""

import math
import re

import numpy as np

from dlg._types import Real
from dlg.io.asking import Options, option
from dlg.io.cells import block, fields
from dlg.io.raos.curves import MOTIONS, ROTATIONS, Curve, Curves, moved, polar, scaling
from dlg.io.source import Source, plain

_REFUSED = {
    r"#\s*DIFF\b": "a quadratic transfer function",
    r"#\s*LINPARVALUE": "one RAO for each of several dampings",
    r"#-+m\b": "a load along the hull, not against frequency",
    r"#\s*RAOTYPE\s*:\s*(ADDED|WAVEDAMP|DAMP|CM\b|CA\b|DRIFT)": "mass, damping or drift terms",
}


class Header:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = [(n, text.strip()) for n, text in source.lines if text.lstrip()[0] == "#"]

    def line(self, key: str) -> tuple[int, str] | None:
        """What follows the key, and its line number."""
        for number, text in self.lines:
            if match := re.match(rf"#\s*{key}\s*:?", text, re.IGNORECASE):
                return number, text[match.end() :].strip()
        return None

    def text(self, key: str) -> str:
        return plain((self.line(key) or (0, ""))[1])

    def numbers(self, key: str, count: int | None) -> Real:
        """Zeros if the key is absent."""
        if not (line := self.line(key)):
            return np.zeros(count or 0)
        values = fields(self.source, (line[0], re.sub(r"[(),]|m/s", " ", line[1])), count)
        if not np.all(np.abs(values) < 1e9):
            raise self.source.error("a value is out of range; correct it", line[0])
        return values

    @property
    def depth(self) -> float | None:
        if not self.line("Waterdepth"):
            return None
        if self.text("Waterdepth").lower().startswith("inf"):
            return math.inf
        depth = float(self.numbers("Waterdepth", 1)[0])
        return depth if depth > 0 else math.inf

    @property
    def wave_point(self) -> Real:
        """The (x, y) of the wave to which the phases refer."""
        return self.numbers(r"Ref\.?\s*pt incident wave", 2)


def read(source: Source, options: Options) -> Curves:
    header = Header(source)
    for pattern, what in _REFUSED.items():
        if any(re.match(pattern, text, re.IGNORECASE) for _, text in header.lines):
            raise source.error(f"it holds {what}; export the first-order RAO of one response")
    headings = header.numbers(r"HEADING\b", None)
    if not headings.size or not header.line("ENDFILE"):
        raise source.error("its #HEADING or #ENDFILE line is missing; export the file again")
    lines = [line for line in source.lines if line[1].lstrip()[0] != "#"]
    table = block(source, lines, 1 + 2 * headings.size)
    # HAMS writes placeholders for the limits of zero and infinite frequency.
    kept = (table[:, 0] != -1) & table[:, : 1 + headings.size].any(axis=1)
    table, numbers = table[kept], [line[0] for line, keep in zip(lines, kept, strict=True) if keep]
    omega, name, depth = table[:, 0], _name(header), header.depth
    stated = "" if header.text("UNIT").lower() in ("none", "unknown") else header.text("UNIT")
    scale, unit = scaling(options.unit or stated, omega, depth)
    doubts: tuple[str, ...] = ()
    if name in ROTATIONS and len(header.text("COMPONENT")) == 2 and not options.unit:
        doubts += (
            f"it was written by HAMS, whose rotations may be in rad/m though labelled {stated}; "
            f"give {option('unit', ('rad/m', 'deg/m'))}",
        )
    values = polar(table[:, 1 : 1 + headings.size], table[:, 1 + headings.size :])
    speed = float(header.numbers("Forward speed", 1)[0])
    x, y, _ = header.numbers(r"Reference point of body\s*\d*", 3).tolist()
    point = (x, y) if name in MOTIONS[:3] else (0.0, 0.0)
    wave_x, wave_y = header.wave_point
    curves = [
        Curve(name, unit, float(heading), speed, omega, column * scale, numbers, doubts, point)
        for heading, column in zip(headings, values.T, strict=True)
    ]
    curves = [moved(curve, -wave_x, -wave_y, depth) for curve in curves]
    component = header.text("COMPONENT")
    numbering = {int(component): name} if re.fullmatch("[0-9]{1,3}", component) else {}
    return Curves(curves, depth, numbers=numbering)


def _name(header: Header) -> str:
    kind, component = header.text("RAOTYPE").lower(), header.text("COMPONENT")
    if not (match := re.fullmatch(r"([1-6])\1?", component)):  # HAMS doubles the digit
        return kind or "response"
    index = int(match[1]) - 1
    if kind == "motion":
        return MOTIONS[index]
    if kind in ("velocity", "acceleration"):
        return f"{MOTIONS[index]} {kind}"
    return (
        f"{kind} {('fx', 'fy', 'fz', 'mx', 'my', 'mz')[index]}"
        if "load" in kind
        else kind or "response"
    )
