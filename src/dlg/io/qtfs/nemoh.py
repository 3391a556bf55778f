"""Nemoh 3's OUT_QTFM_N.dat and OUT_QTFP_N.dat: values over rho g, with lagging phases."""

import re

import numpy as np

from dlg.io.asking import Options
from dlg.io.cells import block
from dlg.io.labels import Label
from dlg.io.qtfs.forces import Force, Forces, force_of
from dlg.io.qtfs.pairs import Pairs
from dlg.io.source import Source
from dlg.quadratic.qtf import Kind

START = r"\A\s*\S.*MOD\(QTF\)/rho/g"


def read(source: Source, options: Options) -> Forces:
    (number, header), *lines = source.lines
    unit = Label.parse(header.partition("]")[0] + "]").frequency_unit
    if unit is None:
        raise source.error("it does not name its unit of frequency; run Nemoh again", number)
    numbers = np.array([number for number, _ in lines])
    pairs = Pairs.of(source, block(source, lines, 9), numbers, unit, options)
    named = re.search("QTF([MP])", source.path.name.upper())
    stated: Kind | None = named and ("sum" if named[1] == "P" else "difference")
    kind, doubts = pairs.kind(stated)
    # The modes are numbered as Nemoh.cal lists them, so only full sets can be named.
    count = int(pairs.modes.max())
    if count % 6:
        doubts += (f"it has {count} modes, and does not say which are forces and which moments",)
    forces = []
    for mode, heading, omega, values in pairs.tables(kind):
        name, unit = (f"mode {mode}", "") if count % 6 else force_of(mode)
        forces.append(Force(name, unit, heading, omega, values.conj()))
    numbering = {mode: f"mode {mode}" for mode in range(1, count + 1) if count % 6}
    return Forces(forces, kind, speed=0.0, doubts=doubts, numbers=numbering)
