"""Picking one response, speed and heading from the curves of a file."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from dlg.errors import InputError, warn
from dlg.io.asking import listing, option
from dlg.io.raos.curves import MOTIONS, ROTATIONS, Curve, Curves, motion, moved
from dlg.io.raos.symmetry import SAME_HEADING, apart, mirrored, shows_symmetry
from dlg.io.raos.titles import stated
from dlg.io.source import MAX_VALUES, Origin, plain
from dlg.linear.directional_rao import DirectionalRAO, over_speeds
from dlg.linear.dispersion import GRAVITY
from dlg.linear.rao import RAO, without_phases

_SAME_SPEED = 0.0101  # m/s: files round them
_LONG_WAVE = 0.25  # rad/s
SAME_PLACE = 1.0  # m
_NO_MOTION = 1e-7  # m or rad, per metre of wave


class AbsentHeadingError(InputError):
    """The file lacks the heading asked for. `nearest` is one that it holds."""

    def __init__(self, message: str, nearest: float | None = None) -> None:
        super().__init__(message)
        self.nearest = nearest


@dataclass(frozen=True)
class Choice:
    dof: str | int | None
    heading: float | None
    speed: float | None
    symmetric: bool | None
    origin: tuple[float, float] | None


def select(source: Origin, found: Curves, choice: Choice) -> RAO:
    """The RAO asked for, which keeps the response's other headings and speeds."""
    name, choice = source.name, _without_heading(found, choice)
    curves = [checked(source, curve) for curve in _of_response(source, found, choice.dof)]
    speed = _speed(source, curves, choice.speed)
    if curves[0].heading is None:
        heading = 180.0 if choice.heading is None else choice.heading
        curves = [replace(curve, heading=heading) for curve in curves]
    tables: dict[float, list[Curve]] = {}
    for curve in curves:
        tables.setdefault(speed if curve.speed is None else curve.speed, []).append(curve)
    only = tables[speed][0].heading if len(tables[speed]) == 1 else None
    if choice.symmetric or (choice.symmetric is None and shows_symmetry(found)):
        tables = {u: mirrored(source, table) for u, table in tables.items()}
    chosen = _at_heading(name, tables[speed], only if choice.heading is None else choice.heading)
    raos = [
        _over_headings(source, table, chosen, u, found.depth, choice.origin)
        for u, table in tables.items()
        if u >= 0 and any(curve.heading == chosen.heading for curve in table)
    ]
    raos = raos if all(curve.phased for curve in curves) else list(map(without_phases, raos))
    _warn(name, chosen, choice)
    _warn_if_round_off(name, curves)
    with source.named():
        return raos[0] if len(raos) == 1 else over_speeds(raos, speed=speed)


def _without_heading(found: Curves, choice: Choice) -> Choice:
    """A `dof` such as 'heave 90 deg' names one heading's columns of a wide table."""
    facts = stated(str(choice.dof))
    if facts.heading is None or facts.named or _key(choice.dof) in map(_key, found.names):
        return choice
    heading = facts.heading if choice.heading is None else choice.heading
    return replace(choice, dof=facts.rest.strip() or None, heading=heading)


def _warn(name: str, curve: Curve, choice: Choice) -> None:
    for doubt in curve.doubts:
        warn(f"{name}: {doubt}")
    if curve.name.lower() in ROTATIONS and not curve.unit:
        warn(
            f"{name}: it gives no unit for {curve.name}, so the values are used as they stand; "
            f"give {option('unit', ('deg/m', 'rad/m', 'rad/rad'))}"
        )
    if curve.phased and _opposes_long_waves(curve):
        warn(
            f"{name}: {curve.name} at {curve.omega[0]:.3g} rad/s and heading {curve.heading:g} has "
            f"a phase of {np.angle(curve.values[0], deg=True):.0f} degrees, opposite to that of a "
            "body that follows the water; check the heading, lead or lag, and the axes"
        )
    if choice.origin is None and math.hypot(*curve.point) > SAME_PLACE:
        x, y = curve.point
        warn(
            f"{name}: this is the {curve.name} of the point ({x:g}, {y:g}), but its phases refer "
            f"to the wave at (0, 0); give {option('origin')} as {x:g},{y:g} to make that point "
            "the ship's origin, as motions at other points need, or as 0,0 to keep it so"
        )


def _warn_if_round_off(name: str, curves: list[Curve]) -> None:
    most = max(np.abs(curve.values).max() for curve in curves)
    if curves[0].name.lower() in MOTIONS and 0 < most < _NO_MOTION:
        warn(
            f"{name}: {curves[0].name} is at most {most:.1g} per metre of wave, which is "
            "round-off; choose another response, or a file with other headings"
        )


def _opposes_long_waves(curve: Curve) -> bool:
    """A slip of convention leaves the size of a motion in long waves right, and its sign wrong."""
    omega, angle = curve.omega[0], math.radians(curve.heading or 0.0)
    expected = {
        "surge": -1j * math.cos(angle),
        "sway": -1j * math.sin(angle),
        "heave": 1,
        "roll": -1j * math.sin(angle) * omega**2 / GRAVITY,
        "pitch": 1j * math.cos(angle) * omega**2 / GRAVITY,
    }.get(curve.name.lower(), 0)
    opposite = abs(curve.values[0] + expected) < 0.25 * abs(expected)
    return bool(omega <= _LONG_WAVE and abs(expected) > 1e-5 and opposite)


def _over_headings(
    source: Origin,
    curves: list[Curve],
    chosen: Curve,
    speed: float,
    depth: float | None,
    origin: tuple[float, float] | None,
) -> RAO:
    x, y = origin or (0.0, 0.0)
    curves = [moved(curve, x, y, depth) for curve in curves]
    own = next(curve for curve in curves if curve.heading == chosen.heading)
    omega = np.unique(np.concatenate([curve.omega for curve in curves]))
    omega = omega[(omega >= own.omega[0]) & (omega <= own.omega[-1])]
    source.limit("values", omega.size * len(curves), MAX_VALUES)
    heading, name, unit = own.heading or 0.0, own.name, own.unit
    with source.named():
        if len(curves) == 1:
            return RAO(
                omega, own.values, heading=heading, speed=speed, depth=depth, name=name, unit=unit
            )
        columns = [
            c.values if np.array_equal(c.omega, omega) else RAO(c.omega, c.values)(omega)
            for c in curves
        ]
        return DirectionalRAO(
            omega,
            [curve.heading or 0.0 for curve in curves],
            np.column_stack(columns),
            heading=heading,
            speed=speed,
            depth=depth,
            name=name,
            unit=unit,
        )


def _of_response(source: Origin, found: Curves, dof: str | int | None) -> list[Curve]:
    names = found.names
    numbers = dict(enumerate(names, 1)) if found.numbered else found.numbers
    name = response_name(source, names, dof, numbers)
    if names == ["response"]:
        return [replace(curve, name=name) for curve in found.curves]
    return [curve for curve in found.curves if curve.name == name]


def response_name(
    source: Origin, names: list[str], dof: str | int | None, numbers: dict[int, str]
) -> str:
    """The one of a file's names that `dof` means. `numbers` are the file's own for them."""
    if dof is None and len(names) == 1:
        return names[0]
    wanted = _key(dof)
    if re.fullmatch("[0-9]{1,5}", wanted) and wanted not in names:
        dof = numbers.get(int(wanted), motion(int(wanted))[0])
        wanted = _key(dof)
    if names == ["response"]:  # the file does not name it, so dof does
        return plain(dof)
    matches = [name for name in names if _key(name) == wanted]
    if dof is not None and not matches:
        matches = [name for name in names if _key(name).endswith(f" {wanted}")]
    if dof is None or len(matches) != 1:
        several = dof is None or matches
        problem = "it holds several responses" if several else f"it has no response {dof!r}"
        raise source.error(f"{problem}; give {option('dof')} as one of {listing(matches or names)}")
    return matches[0]


def _key(name: object) -> str:
    return " ".join(str(name).lower().replace("_", " ").split())


def _speed(source: Origin, curves: list[Curve], speed: float | None) -> float:
    speeds = sorted({curve.speed for curve in curves if curve.speed is not None})
    if not speeds:
        return speed or 0.0
    wanted = speed if speed is not None else speeds[0] if len(speeds) == 1 else 0.0
    nearest = min(speeds, key=lambda held: abs(held - wanted))
    if not abs(nearest - wanted) <= _SAME_SPEED:
        raise source.error(
            f"it has no RAO at {wanted:g} m/s; give {option('speed')} as one of "
            f"{listing(speeds)} m/s"
        )
    if nearest < 0:
        raise source.error(f"its speed of {nearest:g} m/s is astern; turn the model round")
    return nearest


def _at_heading(origin: str, curves: list[Curve], heading: float | None) -> Curve:
    wanted = 180.0 if heading is None else heading
    nearest = min(curves, key=lambda curve: apart(curve.heading, wanted))
    if apart(nearest.heading, wanted) <= SAME_HEADING:
        return nearest
    opposite = any(apart(curve.heading, -wanted) <= SAME_HEADING for curve in curves)
    hint = f", or give {option('symmetric')} to mirror a symmetric hull"
    raise AbsentHeadingError(
        f"{origin}: it has no RAO at heading {wanted:g}; give {option('heading')} as one of "
        f"{listing(sorted(curve.heading or 0.0 for curve in curves))} degrees, where 180 is head "
        f"seas{hint if opposite else ''}",
        nearest.heading,
    )


def checked(source: Origin, curve: Curve) -> Curve:
    """The curve in rising frequency, without the row for a period of zero."""
    if not (abs(curve.heading or 0) <= 720 and abs(curve.speed or 0) <= 1000):
        raise source.error(f"a heading or speed of {curve.name} is out of range; correct it")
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
            line = None if curve.lines is None else curve.lines[rows[at]]
            raise source.error(f"the RAO of {curve.name} {fault.format(omega[at])}", line)
    if omega.size < 2:
        raise source.error(f"the RAO of {curve.name} needs two frequencies or more")
    return replace(curve, omega=omega, values=values, lines=None)
