"""Lengths of time as people write them: 3h, 20min, 25y."""

import math
import re

from dlg.errors import InputError
from dlg.linear.units import YEAR

_SPELLINGS = {
    1.0: ("", "s", "sec", "second", "seconds"),
    60.0: ("min", "minute", "minutes"),
    3600.0: ("h", "hr", "hour", "hours"),
    86400.0: ("d", "day", "days"),
    YEAR: ("y", "yr", "year", "years"),
}
_UNITS = {word: size for size, words in _SPELLINGS.items() for word in words}
_PATTERN = re.compile(r"((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) *([a-z]*)")


def seconds(name: str, value: str | float) -> float:
    """A positive duration in seconds. A bare number is seconds, and a year is 365.25 days."""
    match = _PATTERN.fullmatch(str(value).strip().lower())
    length = float(match[1]) * _UNITS.get(match[2], math.nan) if match else math.nan
    if not 0 < length < math.inf:
        raise InputError(
            f"{name} must be a positive length of time such as 90s, 20min, 3h, 7d or 25y, "
            f"not {value!r}"
        )
    return length
