"""Froude scaling, of a quantity by its unit and of waves as a whole."""

import math
import re
from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

import numpy as np

from dlg import _checks
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.waves.wave_set import WaveSet

SEA_OVER_FRESH = 1.025
_Waves = TypeVar("_Waves", bound=WaveSet)

# The powers of the ratio of densities and of the ratio of lengths. A tonne scales as its weight.
_POWERS = {
    (0, 0.0): "1 % deg degree degrees ° rad mrad radian radians g",
    (0, 1.0): "m mm cm km ft in metre metres meter meters",
    (0, 0.5): "s ms sec min h kt knot knots",
    (0, -0.5): "Hz rpm",
    (1, 3.0): "N kN MN GN kg kgf t te tf tonne tonnes lb lbf kip kips",
    (1, 4.0): "Nm kNm MNm GNm Nmm tm J kJ MJ",
    (1, 1.0): "Pa hPa kPa MPa GPa bar mbar psi",
    (1, 3.5): "W kW MW",
}
# Case tells a mega from a milli, which scale alike.
_UNITS = {word.lower(): powers for powers, words in _POWERS.items() for word in words.split()}
_KNOT = (0, 0.5)  # kn, which only its case tells from kN
_FACTOR = re.compile(r"[ .*·-]*(/?) *([A-Za-z°%]+|1)(?:\^?([+-]?\d+))?")
_RAISED = str.maketrans("⁻¹²³⁴", "-1234")
_TIMES = {"exposure": 1, "duration": 1, "dt": 1, "omega": -1, "components": -1, "cutoff": -1}


@dataclass(frozen=True)
class FroudeScale:
    """A Froude scale.

    Attributes
    ----------
    length : full-scale lengths over the model's, so 50 for 1:50.
    density_ratio : the density of the sea over that of the tank's water.
    """

    length: float = 1.0
    density_ratio: float = 1.0

    def factor(self, unit: str) -> float:
        """What turns a quantity at model scale into its full-scale value.

        Parameters
        ----------
        unit : such as "m", "deg/s", "kN m" or "kPa"; "-" for a pure number. "g" is gravity.

        Returns
        -------
        The full-scale value over the model's, both in that unit.
        """
        if (powers := froude_powers(unit)) is None:
            raise InputError(
                f"how the unit {unit!r} scales is not known; give one such as m, deg, kN, kN m or "
                "kPa, or - for a pure number"
            )
        return float(self.density_ratio ** powers[0] * self.length ** powers[1])

    @property
    def time(self) -> float:
        """Full-scale times and speeds over the model's."""
        return math.sqrt(self.length)

    def __str__(self) -> str:
        return f"1:{self.length:g}, with a ratio of densities of {self.density_ratio:g}"


def froude_powers(unit: str) -> tuple[int, float] | None:
    """Of the ratio of densities and of the ratio of lengths; None if the unit is not known."""
    text = str(unit).strip().translate(_RAISED).replace("**", "^")
    if text == "-":
        return 0, 0.0
    # All that follows a slash is below the line, so its brackets say nothing more.
    text = re.sub(r"^\(([^()]*)\)", r"\1", re.sub(r"/ *\(([^()/]*)\)$", r"/\1", text))
    at, sign, density, length = 0, 1, 0, 0.0
    while at < len(text):
        found = _FACTOR.match(text, at)
        powers = found and (_KNOT if found[2] == "kn" else _UNITS.get(found[2].lower()))
        if not (found and powers):
            return None
        sign = -1 if found[1] else sign
        power = sign * int(found[3] or 1)
        at, density, length = found.end(), density + power * powers[0], length + power * powers[1]
    return (density, length) if at else None


def scale_of(waves: WaveSet) -> FroudeScale:
    stored = waves.provenance.scale or {}
    return FroudeScale(
        *(_checks.positive(f"the stored {k}", stored.get(k, 1)) for k in asdict(FroudeScale()))
    )


def scaled(waves: _Waves, length: float, density_ratio: float | None, unit: str | None) -> _Waves:
    old = scale_of(waves)
    new = _new_scale(old, _checks.positive("scale", length), density_ratio)
    step = FroudeScale(new.length / old.length, new.density_ratio / old.density_ratio)
    origin, sea, unit = waves.provenance, waves.components, _unit(waves, unit)
    response, gain = step.factor(unit), step.factor(unit) / step.length
    others, score = waves.others, waves.score
    if others is not None:
        units = (origin.event or {}).get("units", [""] * (len(others) + 1))[1:]
        others = others * step.length / np.array([[step.factor(each)] for each in units])
    inputs = {key: value for key, value in waves.inputs.items() if key != "sigma_map"}
    if score is not None:
        if froude_powers(origin.system_unit or "") is None:
            score = None
            inputs.pop("scores", None)
        else:
            score = score / step.factor(origin.system_unit or "")
    divisors = {key: step.time**power for key, power in _TIMES.items()}
    for key, divisor in (divisors | {"sea_hs": step.length, "level": response}).items():
        if isinstance(value := getattr(origin, key), float | tuple):
            inputs[key] = np.divide(value, divisor).tolist()
    inputs.pop("scale", None)
    noted: dict[str, Any] = {} if new == FroudeScale() else {"scale": asdict(new)}
    return replace(
        waves,
        components=Components(
            sea.omega * step.time,
            sea.amplitude / step.length,
            sea.direction,
            sea.heading,
            sea.speed / step.time,
            sea.depth / step.length,
            sea.duration / step.time,
        ),
        amplitude=waves.amplitude / step.length,
        transfer=waves.transfer / gain,
        sigma=waves.sigma / response,
        unit=unit,
        others=others,
        pairs=waves.pairs and waves.pairs.times(step.length / gain),
        start=None if waves.start is None else waves.start / step.time,
        score=score,
        inputs=inputs | noted,
    )


def at_scale(
    waves: _Waves, length: float | None, density_ratio: float | None, unit: str | None = None
) -> _Waves:
    """At the scale that an option names, which waves that are there already do not leave."""
    if length is None:
        if density_ratio is not None or unit is not None:
            raise InputError("the ratio of densities and the unit go with a scale; give one")
        return waves
    own = scale_of(waves)
    if own == FroudeScale():
        return scaled(waves, length, density_ratio, unit)
    if own != FroudeScale(length, density_ratio or own.density_ratio):
        raise InputError(f"the waves are at a scale of {own} already; leave the scale out")
    return waves


def _new_scale(old: FroudeScale, length: float, density_ratio: float | None) -> FroudeScale:
    total = float(f"{old.length * length:.14g}")
    if density_ratio is None:
        density_ratio = (
            1 if total == 1 else SEA_OVER_FRESH if old == FroudeScale() else old.density_ratio
        )
    if not 0.5 < _checks.positive("density_ratio", density_ratio) < 2:
        raise InputError(
            f"density_ratio is the sea's density over the tank's, as 1.025, not {density_ratio}"
        )
    if total < 1:
        warn(f"a scale of {total:g} makes the waves larger; for 1:{1 / total:g} give {1 / total:g}")
    elif old.length > 1 and length > 1:
        warn(f"the waves were at 1:{old.length:g} already, and are now at 1:{total:g}")
    return FroudeScale(total, float(density_ratio))


def _unit(waves: WaveSet, given: str | None) -> str:
    known = froude_powers(waves.unit) is not None
    if given is None and not known:
        has = f"is in {waves.unit!r}, whose" if waves.unit else "has no unit, so its"
        raise InputError(
            f"{waves.name} {has} scaling is not known; give its unit (--unit), such as m, deg, kN, "
            "kN m or kPa, or - for a pure number"
        )
    if given is not None and known and given != waves.unit:
        raise InputError(f"{waves.name} is in {waves.unit}, not {given}; leave the unit out")
    return waves.unit if given is None else given
