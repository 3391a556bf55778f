"""A [[response]] table, made into an RAO."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dlg import _checks
from dlg.campaign import keys, settings
from dlg.campaign.keys import TomlTable, pick
from dlg.errors import InputError, held_warnings
from dlg.io.named_response import SecondOrder
from dlg.linear.motions import point_motion, relative_motion
from dlg.linear.rao import RAO, elevation_rao
from dlg.linear.ship import closed_form_bending, cort_bending
from dlg.quadratic.resolve import course_of
from dlg.quadratic.response import QuadraticResponse

_HULL = ("length", "beam", "draught", "block")
_MODELS: Mapping[str, tuple[Callable[..., RAO], keys.Keys]] = {
    "elevation": (elevation_rao, {}),
    "cort": (cort_bending, {"elastic": _checks.flag}),
    "closed-form": (closed_form_bending, dict.fromkeys((*_HULL, "water_density"), keys.number)),
}
_READING: keys.Keys = {
    "dof": lambda key, value: value if type(value) is int else keys.text(key, value),
    "symmetric": _checks.flag,
    "origin": keys.as_given,
    "frequency_unit": keys.text,
    "phase_unit": keys.text,
    "phase_convention": keys.text,
    "unit": keys.text,
    "length": _checks.positive,
    "columns": keys.as_given,
    "sheet": keys.text,
}
_FILE: keys.Keys = {
    "file": keys.text,
    **_READING,
    "point": keys.several(keys.number),
    "axis": keys.one_of(("x", "y", "z", "relative")),
}
_SECOND: keys.Keys = {
    "order": keys.whole(1, 2),
    "wave_at": keys.several(keys.number),
    "qtf": keys.distinct(keys.text),
    "qtf_dof": _READING["dof"],
    "transfer": keys.text,
    "gain": keys.number,
    **dict.fromkeys(("qtf_length", "stiffness", "natural_period", "damping"), _checks.positive),
}
_COMMON: keys.Keys = {
    **_SECOND,
    **settings.KEYS,
    "name": keys.name,
    "mean": keys.as_given,
    "also": keys.distinct(keys.name),
    "derivative": keys.one_of(("velocity", "acceleration")),
    "export": lambda key, value: value if value is False else keys.table(key, value),
    "nonlinear": lambda key, value: value if value is False else keys.table(key, value),
}
_MODEL_KEYS = {key: check for _, own in _MODELS.values() for key, check in own.items()}
KEYS = {"model": keys.one_of(_MODELS), **_MODEL_KEYS, **_FILE, **_COMMON}
# The motions that move a point along each axis, with the coordinate that is each one's arm.
_ARMS: Mapping[str, Mapping[str, int | None]] = {
    "x": {"surge": None, "pitch": 2, "yaw": 1},
    "y": {"sway": None, "yaw": 0, "roll": 2},
    "z": {"heave": None, "roll": 1, "pitch": 0},
}
_Course = tuple[float | None, float | None, float | None]
_Built = tuple[RAO | QuadraticResponse, tuple[str, ...]]  # with the warnings from making it


@dataclass(frozen=True)
class Response:
    table: TomlTable
    values: Mapping[str, Any]
    recipe: Mapping[str, Any]
    """All that decides the RAO."""
    _built: dict[_Course, _Built] = field(default_factory=dict)
    _defaults: dict[float | None, _Built | None] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(self.values["name"])

    def mean(self, unit: str) -> float | None:
        """In the RAO's unit. It is a number, or text such as "-1.4 deg"."""
        if (given := self.values.get("mean")) is None:
            return None
        with self.table.named("mean"):
            value, stated = given, None
            if isinstance(given, str) and (parts := re.fullmatch(r"([-+.\deE]+) +(.+)", given)):
                with suppress(ValueError):
                    value, stated = float(parts[1]), parts[2]
            value = keys.number("mean", value)
            if stated and stated.startswith("deg"):
                value, stated = math.radians(value), stated.replace("deg", "rad", 1)
            # The readers turn degrees into radians, so a bare number could be either.
            if stated != unit and (stated or unit.startswith("rad")):
                raise InputError(
                    f"mean is {given!r}, and the RAO is in {unit or 'no unit'}; write it as "
                    + (f'"{value:g} {unit}"' if unit else "a number")
                    + " or in deg" * unit.startswith("rad")
                )
            return value

    def rao(self, heading: float | None, speed: float | None, depth: float | None) -> RAO:
        """None is the file's own heading or speed, or else head seas at rest."""
        return course_of(self.whole(heading, speed, depth))

    def whole(self, *course: float | None) -> RAO | QuadraticResponse:
        """With its second order, if it has one."""
        return self._made(*course)[0]

    def warnings(self, *course: float | None) -> tuple[str, ...]:
        return self._made(*course)[1]

    def _made(self, *course: float | None) -> _Built:
        heading, speed, depth = course
        if (heading, speed, depth) not in self._built:
            with self.table.named():
                built = self._moved(heading, speed, depth) or self._build(heading, speed, depth)
                for earlier, _ in self._built.values():
                    _refuse_relabelling(course_of(earlier), course_of(built[0]))
            self._built[heading, speed, depth] = built
        return self._built[heading, speed, depth]

    def _moved(
        self, heading: float | None, speed: float | None, depth: float | None
    ) -> _Built | None:
        """The RAO of the default course, moved if it can be, so that its file is read once."""
        if depth not in self._defaults:
            self._defaults[depth] = None
            with suppress(InputError):
                self._defaults[depth] = self._build(None, None, depth)
        if default := self._defaults[depth]:
            with suppress(InputError), held_warnings() as doubts:
                rao = default[0].at(heading=heading, speed=speed).named(self.name)
                return rao, tuple(dict.fromkeys((*default[1], *doubts)))
        return None

    def _build(self, heading: float | None, speed: float | None, depth: float | None) -> _Built:
        with held_warnings() as doubts:
            if "file" in self.values:
                rao = self._from_file({"heading": heading, "speed": speed, "depth": depth})
            else:
                make, own = _MODELS[self.values["model"]]
                rao = make(**pick(self.values, own)).at(heading=heading, speed=speed or 0.0)
            if derivative := self.values.get("derivative"):
                rao = rao.velocity() if derivative == "velocity" else rao.acceleration()
            whole = _second_order(self.table, self.values).response(
                rao,
                has_rao=_has_rao(self.values),
                dof=self.values.get("dof"),
                heading=heading,
                depth=depth,
                origin=self.values.get("origin"),
            )
        return whole.named(self.name), tuple(dict.fromkeys(doubts))

    def _from_file(self, course: dict[str, Any]) -> RAO:
        from dlg.io import read_rao

        path = self.table.file.find(self.values["file"])
        reading = pick(self.values, _READING) | course
        if "point" not in self.values:
            return read_rao(path, **reading)
        point, axis = self.values["point"], self.values.get("axis", "z")
        arms = _ARMS.get(axis, _ARMS["z"])
        moving = [dof for dof, arm in arms.items() if arm is None or point[arm]]
        motions = {dof: read_rao(path, dof=dof, **reading) for dof in moving}
        if axis == "relative":
            return relative_motion(point, **motions)
        return point_motion(point, axis=axis, **motions)


def _refuse_relabelling(earlier: RAO, rao: RAO) -> None:
    """A file that names no heading or speed takes any as a label, so it can serve only one."""
    if np.array_equal(earlier.values, rao.values):
        try:
            earlier.at(heading=rao.heading, speed=rao.speed)
        except InputError:
            raise InputError(
                f"the file gives the same curve for heading {earlier.heading:g} at "
                f"{earlier.speed:g} m/s and heading {rao.heading:g} at {rao.speed:g} m/s; add "
                "columns of heading and speed to it, or give this response one of each"
            ) from None


def read_response(table: TomlTable) -> Response:
    values = table.checked(KEYS)
    if "file" not in values and ("qtf" in values or "order" in values):
        values.setdefault("model", "elevation")
        if "qtf" in values and "dof" in values:
            values.setdefault("qtf_dof", values.pop("dof"))
    if ("file" in values) == ("model" in values):
        raise table.error(f"give either an RAO's file or a model ({', '.join(_MODELS)})")
    own = _FILE if "file" in values else {"model": keys.text, **_MODELS[values["model"]][1]}
    if foreign := [key for key in values if key not in own and key not in _COMMON]:
        source = "a file" if "file" in values else f"the {values['model']} model"
        raise table.error(f"{foreign[0]} does not apply to {source}; remove it", foreign[0])
    recipe = pick(values, (*own, *_SECOND, "derivative"))
    with table.named():
        _check_needs(values)
        if "file" in values:
            recipe["file"] = table.file.digest(values["file"])
        if "qtf" in values:
            recipe["qtf"] = [table.file.digest(name) for name in values["qtf"]]
        if "transfer" in values:
            recipe["transfer"] = table.file.digest(values["transfer"])
        _second_order(table, values).check(_has_rao(values), str)
    return Response(table, values, recipe)


def _has_rao(values: Mapping[str, Any]) -> bool:
    return values.get("model") != "elevation"


def _second_order(table: TomlTable, values: Mapping[str, Any]) -> SecondOrder:
    said = pick(values, _SECOND)
    if "qtf" in said:
        said["qtf"] = [table.file.find(name) for name in said["qtf"]]
        said.setdefault("qtf_length", values.get("length") if "file" in values else None)
    if "transfer" in said:
        said["transfer"] = table.file.find(said["transfer"])
    return SecondOrder(**said)


def _check_needs(values: Mapping[str, Any]) -> None:
    if "name" not in values:
        raise InputError('give the response a name, as in name = "heave"')
    if values.get("model") == "closed-form" and len(pick(values, _HULL)) < len(_HULL):
        raise InputError(f"the closed-form model needs {', '.join(_HULL)}")
    if "derivative" in values and ("qtf" in values or values.get("order") == 2):
        raise InputError("derivative is for linear responses; leave it out")
    if "axis" in values and "point" not in values:
        raise InputError("axis needs a point, as in point = [80, 0, 12]")
    if "point" in values and (len(values["point"]) != 3 or "dof" in values):
        raise InputError("point must be [x, y, z], and takes the place of dof")
