"""What every reader of spectra returns, and the choice of one time from it."""

import datetime
import math
import numbers
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.io.asking import listing, option
from dlg.io.source import Origin

Time = str | int | datetime.date | np.datetime64

_ISO = re.compile(
    r"(\d{4}(?:-\d\d(?:-\d\d)?)?)(?:[T ](\d\d(?::\d\d(?::\d\d)?)?)(Z|[+-]\d\d:\d\d)?)?", re.ASCII
)


@dataclass(frozen=True, eq=False)
class Spectra:
    """The spectra at one site, in dlg's units. A missing one holds NaN."""

    omega: Real
    """Rising."""
    density: Real
    """(times, frequencies), or (times, frequencies, directions)."""
    times: NDArray[np.datetime64] | None = None
    """Rising, in UTC."""
    directions: Real | None = None
    """Of travel, in degrees counter-clockwise from east."""
    moments: Complex | None = None
    """(2, times, frequencies): the means of exp(i b) and exp(2i b) over the directions of travel,
    for a buoy that gives no more than these. One that is not known is NaN."""
    doubts: tuple[str, ...] = ()
    """Warnings for whoever reads it."""
    sites: tuple[str, ...] = ()
    """The names of the file's sites, if it has several."""
    grid: str = ""
    """The extent of the file's grid, if it has one."""

    @cached_property
    def hs(self) -> Real:
        density = self.density
        if self.directions is not None:
            gaps = np.diff(np.unique(self.directions % 360))
            density = density.sum(axis=2) * math.radians(np.median(gaps) if gaps.size else 360)
        return np.asarray(4 * np.sqrt(np.trapezoid(density, self.omega, axis=1)))

    def index(self, source: Origin, time: Time | None) -> int:
        """Where the spectrum for that time is."""
        present = np.flatnonzero(np.isfinite(self.hs))
        if not present.size:
            raise source.error("every spectrum in it is missing or negative; give another file")
        if isinstance(time, str) and time.strip().lower() == "max":
            return int(present[np.argmax(self.hs[present])])
        if time is None and len(self.density) == 1:
            return 0
        if self.times is None:
            raise source.error(f"it has no times; leave {option('time')} out")
        ask = f"give {option('time')} as"
        if time is None:
            raise source.error(
                f"it holds {self.times.size:,} spectra, from {stamp(self.times[0])} to "
                f"{stamp(self.times[-1])}; {ask} one of those times, or 'max' for the highest sea"
            )
        found, moment = _matches(self.times, time)
        usable = np.intersect1d(found, present)
        if usable.size and np.unique(self.times[found]).size == 1:
            return int(usable[-1])
        if np.unique(self.times[found]).size > 1:
            held = listing(map(stamp, self.times[found]), 6)
            raise source.error(f"it has several spectra in {time}; {ask} one of {held}")
        nearest = np.sort(present[np.argsort(np.abs(self.times[present] - moment))[:2]])
        problem = "its spectrum is missing at" if found.size else "it has no spectrum at"
        raise source.error(
            f"{problem} {stamp(moment)}; {ask} the nearest, "
            f"{' or '.join(map(stamp, self.times[nearest]))}, or another from "
            f"{stamp(self.times[0])} to {stamp(self.times[-1])}"
        )


def stamp(time: np.datetime64) -> str:
    return str(time.astype("datetime64[s]")).removesuffix(":00")


def _matches(times: NDArray[np.datetime64], time: Time) -> tuple[NDArray[np.intp], np.datetime64]:
    """The times within the day, hour or minute that `time` names, and its start."""
    if isinstance(time, numbers.Integral) and not isinstance(time, bool):
        if not -times.size <= int(time) < times.size:
            raise InputError(f"time is index {time}, but there are {times.size} spectra")
        return np.array([int(time) % times.size]), times[int(time)]
    start = _moment(time)
    within = times.astype(start.dtype) == start
    return np.flatnonzero(within), start.astype("datetime64[s]")


def _moment(time: object) -> np.datetime64:
    """In UTC, and no more precise than it was given."""
    try:
        if isinstance(time, str) and (match := _ISO.fullmatch(time.strip().upper())):
            if match[3] in (None, "Z"):
                return np.datetime64("T".join(filter(None, match.groups()[:2])))
            time = datetime.datetime.fromisoformat(match[0])
        if isinstance(time, datetime.datetime):
            utc = time.astimezone(datetime.UTC) if time.tzinfo else time
            return np.datetime64(utc.replace(tzinfo=None), "s")
        if isinstance(time, datetime.date):
            return np.datetime64(time)
        if isinstance(time, np.datetime64) and not np.isnat(time):
            return time.astype("datetime64[s]") if "." in str(time) else time
    except (ValueError, OverflowError):
        pass
    raise InputError(f"time must be in UTC as in '2018-01-31T12:40', or 'max', not {time!r}")
