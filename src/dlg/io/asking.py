"""Options that supply what a file leaves unsaid, and the words for asking for them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.io.source import Origin
from dlg.linear.dispersion import GRAVITY

FREQUENCY_UNITS = ("rad/s", "Hz", "s")
WAVE_SIZE_UNITS = ("rad/m", "m")
"""Of wave numbers and wave lengths, which WAMIT and HAMS can write in place of frequencies."""
_FOR_ALL = ("prefix", "depth", "heading", "speed", "any_site")


class Options(NamedTuple):
    """What the caller says of a file, once checked. `prefix` is that of the command's flags."""

    prefix: str = ""
    depth: float | None = None
    heading: float | None = None
    speed: float | None = None
    frequency_unit: str | None = None
    phase_unit: str | None = None
    phase_convention: str | None = None
    unit: str | None = None
    density_unit: str | None = None
    period: str | None = None
    length: float | None = None
    density: float | None = None
    columns: str | Sequence[str] | None = None
    sheet: str | None = None
    site: object = None
    weights: str | None = None
    any_site: bool = False

    def allow(self, source: Origin, what: str, names: Sequence[str]) -> None:
        """Refuse an option that would have no effect."""
        for name, value in self._asdict().items():
            if value is not None and name not in (*names, *_FOR_ALL):
                raise source.error(f"{option(name)} does not apply to {what}; leave it out")


class AmbiguousError(InputError):
    """The file can be read in several ways. `choices` maps each option to its values."""

    def __init__(self, message: str, choices: Mapping[str, Sequence[object]] | None = None) -> None:
        super().__init__(message)
        self.choices = choices or {}


def option(name: str, values: Sequence[str] = (), *, prefix: str = "") -> str:
    """An option as both Python and the command spell it, and the values that it takes."""
    text = f"{name} (--{prefix}{name.replace('_', '-')})"
    return f"{text} as {' or '.join(map(repr, values))}" if values else text


def pick(name: str, value: object, values: Sequence[str]) -> str | None:
    """The one of `values` that was meant, in any letter case."""
    if value is None:
        return None
    spelled = str(value).strip().lower()
    spelled = {"degrees": "deg", "radians": "rad", "period": "s"}.get(spelled, spelled)
    for candidate in values:
        if candidate.lower() == spelled:
            return candidate
    raise InputError(f"{name} must be one of {', '.join(map(repr, values))}, not {value!r}")


def pair(name: str, value: object) -> tuple[float, float]:
    """Two numbers, from a sequence or from text such as ``"12.5,0"``."""
    try:
        parts: Any = value.strip("() ").split(",") if isinstance(value, str) else value
        first, second = map(float, parts)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be two numbers, such as 12.5,0, not {value!r}") from None
    return _checks.finite(name, first), _checks.finite(name, second)


def listing(items: Iterable[object], most: int = 40) -> str:
    """Items for a message, with the middle of a long list left out."""
    texts = [f"{item:g}" if isinstance(item, float) else str(item) for item in items]
    if len(texts) > most:
        texts = [*texts[: most - 2], "...", f"{texts[-1]} ({len(texts):,} in all)"]
    return ", ".join(texts)


def to_omega(values: Real, unit: str, depth: float | None = None) -> Real:
    """Frequencies in rad/s, also from wave numbers and lengths. A period of 0 gives infinity."""
    if unit in WAVE_SIZE_UNITS:
        k = values if unit == "rad/m" else 2 * math.pi / values
        return np.asarray(np.sqrt(GRAVITY * k * np.tanh(k * min(depth or math.inf, 1e30))))
    if unit == "s":
        return 2 * math.pi / values
    return 2 * math.pi * values if unit == "Hz" else values
