"""One run of a solver on one wave, and the checks that tell a result from a mishap."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.io.source import FilePath
from dlg.solvers.output import Output, find_channel, read_output
from dlg.solvers.scene import Sea
from dlg.waves.ensemble import Ensemble

# Samples in a mean wave period. With 8 a sine's crest may be 8 % low, and with 12, 3.4 %.
_FEWEST, _FEW = 8, 12
_MISTAKEN = {"milliseconds": 1e-3, "minutes": 60.0, "hours": 3600.0}


class RunFailed(RuntimeError):
    """The error of a run that gave no result, and is worth trying again. A capsize is a result."""


@dataclass(frozen=True, kw_only=True)
class Clock:
    """The times that a run was asked for, in seconds on the solver's clock, which starts at 0."""

    event: float
    duration: float
    dt: float
    period: float
    """The sea's mean period."""

    @classmethod
    def of(cls, wave: Ensemble, t: ArrayLike) -> "Clock":
        """For evenly spaced times `t`, in which the event is at 0."""
        times = _checks.vector("t", t, least=2)
        if not times[0] <= 0 < times[-1]:
            raise InputError(f"t runs from {times[0]:g} to {times[-1]:g} s; it must span t = 0")
        duration = float(times[-1] - times[0])
        return cls(
            event=float(-times[0]) + 0.0,
            duration=duration,
            dt=duration / (times.size - 1),
            period=Sea(wave.components).period,
        )

    def earlier(self, seconds: float) -> "Clock":
        """The same run, started that much sooner."""
        return replace(self, event=self.event + seconds, duration=self.duration + seconds)

    @property
    def window(self) -> tuple[float, float]:
        """Where the peak is sought, with the event at 0: as far before it as the run goes after."""
        after = self.duration - self.event
        return -min(after, self.event), after


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SolverRun:
    """What a solver gave for one wave, at its own samples and in its own units.

    The channels keep their means.

    Attributes
    ----------
    t : ndarray
        The times, in seconds from the event.
    names, units : tuple of str
        The name and the unit of every channel.
    values : ndarray
        Every channel, shaped (channels, samples).
    name, unit : str
        The name and the unit of the channel that was asked for.
    window : pair of float
        The first and last times at which a peak counts, in seconds. The run starts before the
        first.
    lost_at : float or None
        When the response stopped or ceased to be finite, as after a capsize, in seconds from the
        event.
    seconds : float or None
        The seconds that the run took on the wall clock, if they are known.
    reused : bool
        Whether it came from the store of runs.
    folder : Path or None
        Where the solver's own files are kept, if they are.
    """

    t: Real
    names: tuple[str, ...]
    units: tuple[str, ...]
    values: Real
    name: str
    unit: str
    window: tuple[float, float]
    lost_at: float | None = None
    seconds: float | None = None
    reused: bool = False
    folder: Path | None = None

    def index(self, channel: str | None = None) -> int:
        """Find a channel by its name.

        Parameters
        ----------
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.

        Returns
        -------
        int
            Its row in `values`.
        """
        return find_channel(self.names, channel or self.name, "the solver's output")

    def peak(
        self,
        side: Literal["max", "min", "abs"] = "max",
        *,
        channel: str | None = None,
        window: tuple[float, float] | None = None,
    ) -> tuple[float, float]:
        """Give the most severe of the solver's samples in the window.

        Parameters
        ----------
        side : {"max", "min", "abs"}, default "max"
            Whether to take the highest value, the lowest, or the largest in size.
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.
        window : pair of float, optional
            The first and last times to search, in seconds from the event. The default is the run's
            own.

        Returns
        -------
        pair of float
            The peak in the channel's unit, and its time in seconds. After a capsize the peak is
            infinite, and the time is that of the capsize.
        """
        sign = -1 if _checks.choice("side", side, ("max", "min", "abs")) == "min" else 1
        first, last = window or self.window
        if self.lost_at is not None and self.lost_at <= last:
            return sign * math.inf, self.lost_at
        inside = (self.t >= first - 1e-9) & (self.t <= last + 1e-9)
        if not inside.any():
            raise InputError(f"the solver wrote nothing from {first:g} to {last:g} s")
        values = self.values[self.index(channel), inside]
        values = np.abs(values) if side == "abs" else values
        at = int(np.argmax(sign * values))
        return float(values[at]), float(self.t[inside][at])

    def at(self, time: float) -> dict[str, float]:
        """Give every channel at one moment, such as that of a peak.

        Parameters
        ----------
        time : float
            The time, in seconds from the event.

        Returns
        -------
        dict
            The interpolated value of each channel, under its name.
        """
        rows = zip(self.names, self.values, strict=True)
        return {name: float(np.interp(time, self.t, values)) for name, values in rows}

    def series(self, t: ArrayLike, *, channel: str | None = None) -> Real:
        """Give a channel at evenly spaced times.

        Each of the solver's crests and troughs is moved to the nearest time, so that none is lost.

        Parameters
        ----------
        t : array_like
            The times, in seconds from the event.
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.

        Returns
        -------
        ndarray
            The values in the channel's unit. They are NaN from a capsize on.
        """
        times, values = _checks.vector("t", t, least=2), self.values[self.index(channel)]
        sound = self.t < (math.inf if self.lost_at is None else self.lost_at)
        if not sound.any():
            return np.full(times.size, np.nan)
        own, values = self.t[sound], values[sound]
        series = np.interp(times, own, values)
        nearest = np.rint((own - times[0]) / (times[1] - times[0])).astype(int)
        slope = np.sign(np.diff(values, prepend=values[0], append=values[-1]))
        highest, lowest = series.copy(), series.copy()
        for bound, turn, keep in ((highest, 1, np.maximum), (lowest, -1, np.minimum)):
            turns = (turn * (slope[:-1] - slope[1:]) > 0) & (nearest >= 0) & (nearest < times.size)
            keep.at(bound, nearest[turns], values[turns])
        # Where a crest and a trough share a step, the one further from the middle stays.
        middle = np.median(values)
        upward = (lowest == series) | ((highest > series) & (highest - middle >= middle - lowest))
        series = np.where(upward, highest, lowest)
        if self.lost_at is not None:
            series[times >= min(self.lost_at, times[-1]) - 1e-9] = np.nan
        return np.asarray(series)

    def __repr__(self) -> str:
        lost = "" if self.lost_at is None else f", lost at {self.lost_at:g} s"
        return f"SolverRun({len(self.names)} channels from {self.t[0]:g} to {self.t[-1]:g} s{lost})"


def read_run(
    path: FilePath,
    clock: Clock,
    *,
    channel: str | int | None = None,
    early: Literal["failed", "capsize"] = "failed",
) -> SolverRun:
    """One result file, checked. `early` is what a run that stops before its end is taken for."""
    output = read_output(path)
    time = checked_times(output, clock, early=early)
    return solver_run(output, time, clock, channel)


def checked_times(output: Output, clock: Clock, *, early: Literal["failed", "capsize"]) -> Real:
    """The times in seconds, less that of a last line that was cut."""
    file, time = output.file, _in_seconds(output, clock)
    if _stops_early(time, clock):
        finite = np.isfinite(output.values[:, [0, -1 if output.whole else -2]])
        blown = (finite[:, 0] & ~finite[:, 1]).any()
        where = f"{file} stops at {time[-1]:g} s of {clock.duration:g} s"
        if not (blown or output.whole):
            raise RunFailed(f"{where}, in the middle of a line, as when a disk is full")
        if not blown and early == "failed":
            raise RunFailed(f"{where}; run it again, or end it with NaN if that is a capsize")
    if not output.whole and time.size > 2 and np.isnan(output.values[-1, -1]):
        time = time[:-1]
    if output.is_series:
        _check_steps(file, time, clock)
    return time


def solver_run(output: Output, time: Real, clock: Clock, channel: str | int | None) -> SolverRun:
    chosen = output.column(channel)
    columns = [at for at in range(len(output.values)) if at != output.time_column]
    names = {at: output.names[at] or f"column {at}" for at in columns}
    if list(names.values()).count(names[chosen]) > 1:
        names[chosen] += f" (column {chosen})"
    response = output.values[chosen, : time.size]
    if np.isnan(response).all():
        raise InputError(f"{output.file} has no numbers in {names[chosen]}; give another channel")
    lost = time[~np.isfinite(response) & (time <= clock.duration + 1e-9)][:1].tolist()
    if not lost and _stops_early(time, clock):
        lost = [float(np.nextafter(np.float32(time[-1]), np.float32(np.inf)))]
    return SolverRun(
        t=time - clock.event,
        names=tuple(names.values()),
        units=tuple(output.units[at] for at in columns),
        values=output.values[columns, : time.size],
        name=names[chosen],
        unit=output.units[chosen],
        window=clock.window,
        lost_at=lost[0] - clock.event if lost else None,
    )


def _stops_early(time: Real, clock: Clock) -> bool:
    """By more than one of its own steps."""
    step = max(clock.dt, float(np.diff(time[-10:]).max(initial=0)))
    return bool(time[-1] < clock.duration - 1.5 * step)


def _in_seconds(output: Output, clock: Clock) -> Real:
    file, time = output.file, output.seconds()
    if not output.whole and time.size > 2 and not time[-1] > time[-2]:
        time = time[:-1]  # it was cut inside the last time
    if time.size < 2:
        raise RunFailed(f"{file} holds only one row of numbers")
    if not (rising := np.diff(time) >= 0).all() or time[-1] == time[0]:
        at = int(np.argmin(rising))
        raise RunFailed(
            f"{file} does not hold a response at rising times: {time[at + 1]:g} follows "
            f"{time[at]:g}; the first column must be the time, of one run with no restart"
        )
    step = float(np.median(np.diff(time)))
    if abs(time[-1] - clock.duration) > max(0.05 * clock.duration, 1.5 * min(step, clock.period)):
        _explain_end(file, time, clock, in_seconds=bool(output.units[output.time_column]))
    return time


def _explain_end(file: str, time: Real, clock: Clock, *, in_seconds: bool) -> None:
    """Refuse times whose end shows that they are not the solver's clock in seconds."""
    span = f"the times in {file} run from {time[0]:g} to {time[-1]:g}"
    span += f", for a run of {clock.duration:g} s"
    ratio = time[-1] / clock.duration
    if time[0] < 0 and abs((time[-1] - time[0]) / clock.duration - 1) < 0.05:
        raise InputError(f"{span}; write the solver's own time, from 0 at the start of the wave")
    if in_seconds:
        return
    # A run that capsized in its first moments has the step that was asked for.
    as_asked = 0.5 < np.median(np.diff(time)) / clock.dt < 2
    for name, seconds in _MISTAKEN.items():
        if abs(ratio * seconds - 1) < 0.05 and not as_asked:
            raise InputError(f"{span}, so they are in {name}; write them in seconds")
    counted = (time % 1 == 0).all() and np.ptp(np.diff(time)) == 0
    if counted and (ratio > 1 or (not as_asked and abs(ratio * clock.dt - 1) < 0.05)):
        raise InputError(
            f"{span}, so they are step numbers or in another unit; write the time in seconds in "
            "the first column, or head its column 'time (s)'"
        )
    if ratio > 1:
        advice = "head the column 'time (s)' if they are in seconds"
        if ratio > 20:
            raise InputError(f"{span}, so they are in another unit; {advice}")
        warn(f"{span}; they are taken as seconds, so {advice}")


def _check_steps(file: str, time: Real, clock: Clock) -> None:
    opens = clock.event + clock.window[0]
    longest = max(1.5 * clock.dt, clock.period / _FEWEST)
    if time[0] > opens + longest:
        raise InputError(
            f"{file} starts at {time[0]:g} s, after the window around the event opens at "
            f"{opens:g} s; make the solver write from 0"
        )
    inside = (time[1:] > opens) & (time[:-1] < clock.duration)
    starts, steps = time[:-1][inside], np.diff(time)[inside]
    if not steps.size:
        return
    worst, usual = int(np.argmax(steps)), float(np.median(np.diff(time)))
    coarse = (
        f"{file} has steps of {usual:.3g} s in waves of {clock.period:.3g} s, which is too coarse "
        f"to find a peak; make the solver write every {clock.dt:.3g} s"
    )
    if usual > longest:
        raise InputError(coarse)
    if steps[worst] > longest:
        raise InputError(
            f"{file} has a gap from {starts[worst]:g} to {starts[worst] + steps[worst]:g} s, near "
            f"the event at {clock.event:g} s; make the solver write every step"
        )
    if usual > max(1.5 * clock.dt, clock.period / _FEW):
        warn(
            coarse.replace("too coarse to find a peak", "coarse enough to lose 3 to 8 % of a peak")
        )
