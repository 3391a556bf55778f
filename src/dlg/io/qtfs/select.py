"""Picking one force and heading from those of a file."""

import math
from dataclasses import replace

import numpy as np

from dlg.errors import warn
from dlg.io.asking import listing, option
from dlg.io.qtfs.forces import Force, Forces
from dlg.io.raos.curves import wave_numbers
from dlg.io.raos.select import SAME_PLACE, response_name
from dlg.io.raos.symmetry import SAME_HEADING, apart
from dlg.io.source import Origin
from dlg.quadratic.qtf import QTF


def select(
    source: Origin,
    found: Forces,
    dof: str | int | None,
    heading: float | None,
    origin: tuple[float, float] | None,
) -> QTF:
    name = response_name(source, found.names, dof, found.numbers)
    forces = [
        replace(force, name=name) for force in found.forces if force.name in (name, "response")
    ]
    wanted = heading if heading is not None else forces[0].heading if len(forces) == 1 else 180.0
    force = min(forces, key=lambda force: apart(force.heading, wanted))
    if apart(force.heading, wanted) > SAME_HEADING:
        raise source.error(
            f"it has no QTF at heading {wanted:g}; give {option('heading')} as one of "
            f"{listing(sorted(force.heading for force in forces))} degrees, where 180 is head seas"
        )
    qtf = as_qtf(source, found, force, origin or (0.0, 0.0))
    for doubt in found.doubts:
        warn(f"{source.name}: {doubt}")
    if force.unit == "N m" and origin is None and math.hypot(*found.moment_point) > SAME_PLACE:
        x, y, z = found.moment_point
        warn(
            f"{source.name}: this is the moment about the point ({x:g}, {y:g}, {z:g}), and its "
            f"phases refer to the wave at (0, 0); give {option('origin')} as {x:g},{y:g} to "
            "confirm that point as the ship's origin, or as 0,0 to keep it so"
        )
    return qtf


def as_qtf(source: Origin, found: Forces, force: Force, origin: tuple[float, float]) -> QTF:
    """The force, with its phases referred to the wave at `origin`."""
    omega, heading, speed, depth = force.omega, force.heading, found.speed, found.depth
    name, unit = force.name, force.unit
    with source.named():
        if force.values.ndim == 1:
            drift = force.values.real
            return QTF.newman(
                omega, drift, heading=heading, speed=speed, depth=depth, name=name, unit=unit
            )
        x, y = np.subtract(origin, found.wave_point)
        along = x * math.cos(math.radians(heading)) + y * math.sin(math.radians(heading))
        lead = np.exp(1j * wave_numbers(omega, depth) * along)
        values = force.values * lead[:, None] * (lead if found.kind == "sum" else lead.conj())
        return QTF(
            omega,
            values,
            kind=found.kind,
            heading=heading,
            speed=speed,
            depth=depth,
            name=name,
            unit=unit,
        )
