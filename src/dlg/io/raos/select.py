"""Picking one response, speed and heading from the curves of a file."""

from dataclasses import replace

import numpy as np

from dlg.errors import InputError, warn
from dlg.io.options import listing, option
from dlg.io.raos.curves import ROTATIONS, Curve, Curves, motion
from dlg.io.source import plain
from dlg.linear.rao import RAO

_SAME_HEADING = 0.051  # degrees: files round them
_SAME_SPEED = 0.0101  # m/s


def select(
    origin: str,
    found: Curves,
    dof: str | int | None,
    heading: float | None,
    speed: float | None,
    symmetric: bool | None,
) -> RAO:
    """The RAO asked for. `origin` names the file in messages."""
    if not found.curves:
        raise InputError(f"{origin}: it holds no RAO; check that the run finished")
    curves = _of_response(origin, found, dof)
    speed, curves = _at_speed(origin, curves, speed)
    heading, curve = _at_heading(origin, curves, heading)
    curve = _checked(origin, curve)
    for doubt in curve.doubts:
        warn(f"{origin}: {doubt}")
    return RAO(
        curve.omega,
        curve.values,
        heading=heading,
        speed=speed,
        depth=found.depth,
        name=curve.name,
        unit=curve.unit,
    )


def _of_response(origin: str, found: Curves, dof: str | int | None) -> list[Curve]:
    names = found.names
    if dof is None and len(names) == 1:
        return found.curves
    wanted = _key(dof)
    if wanted.isascii() and wanted.isdigit() and len(wanted) < 6:
        dof = found.numbers.get(int(wanted), motion(int(wanted))[0])
        wanted = _key(dof)
    if names == ["response"]:  # the file does not name it, so dof does
        unit = found.curves[0].unit
        if found.format == "WDRT" and wanted in ROTATIONS and unit == "m":
            unit = "rad"  # its header says metres whatever the motion
        return [replace(curve, name=plain(dof), unit=unit) for curve in found.curves]
    matches = [name for name in names if _key(name) == wanted]
    if dof is not None and not matches:
        matches = [name for name in names if _key(name).endswith(f" {wanted}")]
    if dof is None or len(matches) != 1:
        several = dof is None or matches
        problem = "it holds several responses" if several else f"it has no response {dof!r}"
        raise InputError(
            f"{origin}: {problem}; give {option('dof')} as one of {listing(matches or names)}"
        )
    return [curve for curve in found.curves if curve.name == matches[0]]


def _key(name: object) -> str:
    return " ".join(str(name).lower().replace("_", " ").split())


def _at_speed(origin: str, curves: list[Curve], speed: float | None) -> tuple[float, list[Curve]]:
    speeds = sorted({curve.speed for curve in curves if curve.speed is not None})
    if not speeds:
        return speed or 0.0, curves
    wanted = speed if speed is not None else speeds[0] if len(speeds) == 1 else 0.0
    nearest = min(speeds, key=lambda held: abs(held - wanted))
    if not abs(nearest - wanted) <= _SAME_SPEED:
        raise InputError(
            f"{origin}: it has no RAO at {wanted:g} m/s; give {option('speed')} as one of "
            f"{listing(speeds)} m/s"
        )
    if nearest < 0:
        raise InputError(f"{origin}: its speed of {nearest:g} m/s is astern; turn the model round")
    return nearest, [curve for curve in curves if curve.speed == nearest]


def _apart(one: float, other: float) -> float:
    return abs((one - other + 180) % 360 - 180)


def _at_heading(origin: str, curves: list[Curve], heading: float | None) -> tuple[float, Curve]:
    held = {curve.heading: curve for curve in curves if curve.heading is not None}
    if not held:
        return 180.0 if heading is None else heading, curves[0]
    wanted = heading if heading is not None else next(iter(held)) if len(held) == 1 else 180.0
    nearest = min(held, key=lambda angle: _apart(angle, wanted))
    if not _apart(nearest, wanted) <= _SAME_HEADING:
        raise InputError(
            f"{origin}: it has no RAO at heading {wanted:g}; give {option('heading')} as one of "
            f"{listing(sorted(held))} degrees, where 180 is head seas"
        )
    return nearest, held[nearest]


def _checked(origin: str, curve: Curve) -> Curve:
    """The curve in rising frequency, without the row for a period of zero."""
    rows = np.argsort(curve.omega, kind="stable")
    rows = rows[curve.omega[rows] != np.inf]
    omega, values = curve.omega[rows], curve.values[rows]
    faults = {
        "has a frequency that is not a number from 0 to 10,000 rad/s; correct it": ~(
            (omega >= 0) & (omega <= 1e4)
        ),
        "has no usable value at {:.6g} rad/s; correct it or remove the row": ~(
            (np.abs(values.real) < 1e100) & (np.abs(values.imag) < 1e100)
        ),
        "has {:.6g} rad/s repeated; keep one of them, or add a column that tells them apart": (
            np.append(False, omega[1:] <= omega[:-1] * (1 + 1e-12))[: omega.size]
        ),
    }
    for fault, where in faults.items():
        if where.any():
            at = int(np.argmax(where))
            line = "" if curve.lines is None else f", line {curve.lines[rows[at]]}"
            raise InputError(f"{origin}{line}: the RAO of {curve.name} {fault.format(omega[at])}")
    if omega.size < 2:
        raise InputError(f"{origin}: the RAO of {curve.name} needs two frequencies or more")
    return replace(curve, omega=omega, values=values, lines=None)
