"""Argument checks. Each returns the clean value, or raises an InputError that names it."""

import math
import operator
import os
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg._types import Complex, Real
from dlg.errors import InputError

_Array = TypeVar("_Array", bound=NDArray[Any])
_LARGEST_COUNT = 2**31 - 16  # the core counts in 32 bits, and rounds up to whole vectors


def finite(name: str, value: Any) -> float:
    if type(value) is float and math.isfinite(value):  # as for each cell of a climate
        return value
    try:
        number = math.nan if isinstance(value, str | bytes | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return number


def positive(name: str, value: Any) -> float:
    number = finite(name, value)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {number:g}")
    return number


def not_negative(name: str, value: Any) -> float:
    number = finite(name, value)
    if number < 0:
        raise InputError(f"{name} must be zero or more, not {number:g}")
    return number


def probability(name: str, value: Any) -> float:
    number = finite(name, value)
    if not 0 < number < 1:
        raise InputError(f"{name} must be a probability above 0 and below 1, not {number:g}")
    return number


def count(name: str, value: Any, least: int = 1, most: int = _LARGEST_COUNT) -> int:
    number = None
    with suppress(TypeError):
        number = operator.index(value)
    if number is None or isinstance(value, bool):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if number > most:
        raise InputError(f"{name} = {number:,} is too large for memory; use far fewer")
    return number


def choice(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        from difflib import get_close_matches

        hint = "".join(f"; did you mean {w!r}?" for w in get_close_matches(str(value), options, 1))
        listed = ", ".join(map(repr, options))
        raise InputError(f"{name} must be one of {listed}, not {value!r}{hint}")
    return value


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, int | np.integer | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def depth(value: Any) -> float:
    """Water depth in metres; None and infinity both mean deep water."""
    return math.inf if value is None or value == math.inf else positive("depth", value)


def order(value: Any) -> int:
    """Of the waves: 1 for linear ones, or 2."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value not in (1, 2):
        raise InputError(f"order must be 1, for linear waves, or 2, not {value!r}")
    return int(value)


def threads(value: Any) -> int:
    """The thread count as the core takes it, where 0 means OpenMP's limit."""
    return 0 if value is None else count("threads", value)


def real_array(name: str, values: ArrayLike) -> Real:
    """A contiguous array of finite numbers, of any shape. It may share the caller's memory."""
    return _finite_array(name, values, np.float64, "iufO")


def complex_array(name: str, values: ArrayLike) -> Complex:
    return _finite_array(name, values, np.complex128, "iufcO")


def _finite_array(name: str, values: ArrayLike, dtype: type, kinds: str) -> NDArray[Any]:
    try:
        given = np.asarray(values)
        if given.dtype.kind not in kinds:
            raise TypeError
        array: NDArray[Any] = np.asarray(given, dtype=dtype, order="C")
    except (TypeError, ValueError):
        kind = "numbers" if "c" in kinds else "real numbers"
        raise InputError(f"{name} must be an array of {kind}") from None
    if hasattr(values, "filled"):  # as from netCDF4, with a finite fill value under the mask
        array = np.where(np.ma.getmask(values), np.nan, array)
    good = np.isfinite(array)
    if not good.all():
        at = int(np.argmin(good))
        raise InputError(f"{name} holds {array.flat[at]} at index {at}; remove or replace it")
    return array


def vector(name: str, values: ArrayLike, least: int = 1) -> Real:
    array = real_array(name, values)
    if array.ndim != 1 or array.size < least:
        raise InputError(
            f"{name} must be one-dimensional with {least} or more values, not shaped {array.shape}"
        )
    return array


def frequencies(name: str, values: ArrayLike, least: int = 2) -> Real:
    """A read-only copy of rising frequencies, the first of which may be zero."""
    omega = vector(name, values, least)
    rising = omega[1:] > omega[:-1]
    if not rising.all():
        at = int(np.argmin(rising)) + 1
        if omega[at] == omega[at - 1]:
            raise InputError(f"{name} has {omega[at]:g} repeated at index {at}; keep one of them")
        raise InputError(
            f"{name} must be sorted in increasing order, but {omega[at]:g} follows "
            f"{omega[at - 1]:g} at index {at}; sort it, and its values with it"
        )
    if omega[0] < 0:
        raise InputError(f"{name} holds the negative frequency {omega[0]:g}; remove it")
    return frozen(omega.copy())


def frozen(array: _Array) -> _Array:
    """A read-only view of the array."""
    view = array.view()
    view.flags.writeable = False
    return view


def fits_memory(what: str, numbers: float, remedy: str) -> None:
    """Refuse a result of so many doubles before the system would kill the process for it."""
    if 8 * numbers > 0.8 * _memory():
        raise InputError(
            f"{what} would take {8 * numbers / 1e9:,.1f} GB of memory, and this machine has "
            f"{_memory() / 1e9:,.1f} GB; {remedy}"
        )


@cache
def _memory() -> float:
    """Bytes of physical memory, or the container's limit if that is lower."""
    limits = [2.0**47]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(ValueError, OSError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return min(limits)
