"""Motions of a point on a rigid body."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Complex
from dlg.errors import InputError
from dlg.linear.filters import Filter, RegularWaves
from dlg.linear.rao import RAO, Combination, elevation_rao, require_rao


def point_motion(
    point: ArrayLike,
    *,
    axis: Literal["x", "y", "z"] = "z",
    surge: RAO | None = None,
    sway: RAO | None = None,
    heave: RAO | None = None,
    roll: RAO | None = None,
    pitch: RAO | None = None,
    yaw: RAO | None = None,
) -> RAO:
    """Give the RAO of the displacement of a point on a rigid body.

    Every motion that moves the point along the axis must be given.

    Parameters
    ----------
    point : array_like
        The point's (x, y, z), in metres from the origin of the motions, with x forward, y to port
        and z up.
    axis : {"x", "y", "z"}, default "z"
        The direction of the displacement.
    surge, sway, heave : RAO, optional
        The translations, in m/m.
    roll, pitch, yaw : RAO, optional
        The rotations, in rad/m. They are right-handed, so positive pitch puts the bow down.

    Returns
    -------
    RAO
        The displacement, in metres per metre of wave amplitude.
    """
    x, y, z = _coordinates(point, (3,))
    motions = {"surge": surge, "sway": sway, "heave": heave}
    rotations = {"roll": roll, "pitch": pitch, "yaw": yaw}
    arms = {
        "x": {"surge": 1.0, "pitch": z, "yaw": -y},
        "y": {"sway": 1.0, "yaw": x, "roll": -z},
        "z": {"heave": 1.0, "roll": y, "pitch": -x},
    }[_checks.choice("axis", axis, ("x", "y", "z"))]
    place = f"({x:g}, {y:g}, {z:g})"
    terms = []
    for dof, arm in arms.items():
        rao = (motions | rotations)[dof]
        if arm == 0:
            continue
        if rao is None:
            raise InputError(
                f"{dof} moves the point {place} along {axis}; give {dof}=, or a zero RAO such as "
                "0 * heave to leave it out"
            )
        if require_rao(dof, rao).unit.lower().startswith(("deg", "°")):
            raise InputError(f"{dof} is in {rao.unit}; multiply it by pi / 180 to give radians")
        terms.append((Filter(arm), rao))
    return Combination(terms, f"{axis} motion at {place}", "m")


def relative_motion(
    point: ArrayLike, *, heave: RAO, pitch: RAO | None = None, roll: RAO | None = None
) -> RAO:
    """Give the RAO of a point's height above the undisturbed wave, less its height in still water.

    Its maxima mean emergence and slamming. Its minima (``side="min"``) mean immersion and green
    water. The waves that the hull itself makes are left out.

    Parameters
    ----------
    point : array_like
        The point's (x, y), in metres from the origin of the motions, with x forward and y to port.
    heave : RAO
        The heave, in m/m.
    pitch, roll : RAO, optional
        The rotations, in rad/m. Pitch is needed unless x is zero, and roll unless y is zero.

    Returns
    -------
    RAO
        The relative motion, in metres per metre of wave amplitude.
    """
    x, y, *_ = _coordinates(point, (2, 3))
    body = point_motion((x, y, 0), heave=heave, pitch=pitch, roll=roll)
    wave = elevation_rao(body.heading, body.speed)
    terms = [(Filter(1), body), (_Shift(-1, x, y), wave)]
    return Combination(terms, f"relative motion at ({x:g}, {y:g})", "m")


def elevation_at(x: float, y: float, heading: float, speed: float) -> RAO:
    """The undisturbed wave at a point that moves with the ship."""
    wave = elevation_rao(heading, speed)
    return Combination([(_Shift(1, x, y), wave)], wave.name, wave.unit) if x or y else wave


@dataclass(frozen=True)
class _Shift(Filter):
    """From the wave at the origin to the wave at (x, y)."""

    x: float
    y: float

    def __call__(self, waves: RegularWaves) -> Complex:
        b = np.radians(waves.direction)
        along = self.x * np.cos(b) + self.y * np.sin(b)
        return np.asarray(self.gain * np.exp(-1j * waves.k * along))


def _coordinates(point: ArrayLike, sizes: tuple[int, ...]) -> list[float]:
    values = _checks.vector("point", point)
    if values.size not in sizes:
        names = "(x, y)" if sizes[0] == 2 else "(x, y, z)"
        raise InputError(f"point must be {names} in metres, not {values.size} numbers")
    return [float(value) for value in values]
