"""Design waves placed in a solver's frame, which is fixed to the earth with z up."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.linear.dispersion import GRAVITY, wave_number
from dlg.linear.synthesis import synthesize
from dlg.quadratic.pairs import PairTerms
from dlg.solvers.tank.basin import Tank
from dlg.waves.ensemble import Ensemble

_LEAD_PERIODS = 3  # mean periods of fully grown sea, at the least, before an event
_FARTHEST = 1e8  # metres or seconds
_SLOW_SHARE = 0.05  # of the energy may be in waves too slow to reach the event in time


@dataclass(frozen=True)
class Sea:
    """Scales of the sea that set the default times and depth."""

    components: Components

    @cached_property
    def shares(self) -> Real:
        energy = self.components.amplitude**2
        return energy / energy.sum() if energy.any() else np.full(energy.size, 1 / energy.size)

    @cached_property
    def period(self) -> float:
        """The mean period."""
        return 2 * math.pi / float(self.shares @ self.components.omega)

    @cached_property
    def long_crested(self) -> bool:
        return bool(np.ptp(self.components.direction) < 1e-9)

    @property
    def heading(self) -> float:
        return float(self.components.direction[0] if self.long_crested else self.components.heading)

    def quantile(self, share: float) -> float:
        """The frequency below which that share of the energy lies."""
        return float(self.components.omega[np.searchsorted(np.cumsum(self.shares), share)])

    def deep_water(self) -> float:
        """A round depth with k h of 4 or more for all but a thousandth of the energy."""
        depth = 4 * GRAVITY / self.quantile(1e-3) ** 2
        unit = 10.0 ** (math.floor(math.log10(depth)) - 1)
        return float(f"{math.ceil(depth / unit) * unit:.2g}")

    def travel_time(self, distance: float, depth: float) -> float:
        """How long nearly all of the energy takes to go that far."""
        omega = self.quantile(1 - _SLOW_SHARE) * np.array([1, 1.0001])
        return float(distance * np.diff(wave_number(omega, depth=depth))[0] / np.diff(omega)[0])

    def time_step(self) -> float:
        """A power of two, so exact in binary, that resolves every component."""
        longest = min(self.period / 48, math.pi / 2 / self.components.omega[-1])
        return float(2.0 ** math.floor(math.log2(longest)))


@dataclass(frozen=True, kw_only=True)
class Scene:
    """Where and when the event happens. Lengths are in metres, times in s, angles in degrees."""

    sea: Sea
    transfer: Complex
    pairs: PairTerms | None = None
    """The second-order part of a quadratic response."""
    unit: str
    time: float
    x: float
    y: float
    direction: float
    """Of the waves' mean travel, counter-clockwise from the solver's x axis."""
    depth: float
    ramp: float
    duration: float
    dt: float
    tank: Tank | None = None
    """The basin, if a paddle makes the waves."""
    cutoff: float | None = None
    """The highest wave frequency in the second order, in rad/s; None if the waves are linear."""

    @property
    def omega(self) -> Real:
        return self.sea.components.omega

    @property
    def speed(self) -> float:
        return self.sea.components.speed

    @property
    def finite_depth(self) -> float:
        """For a solver that cannot be told that the water is deep."""
        return self.sea.deep_water() if math.isinf(self.depth) else self.depth

    @property
    def bow(self) -> float:
        """Where the bow points, counter-clockwise from the solver's x axis."""
        return float(wrapped(self.direction - self.sea.heading))

    @property
    def start(self) -> tuple[float, float]:
        """The ship's place at t = 0, if it holds its speed."""
        run, bow = self.speed * self.time, math.radians(self.bow)
        return self.x - run * math.cos(bow), self.y - run * math.sin(bow)

    @cached_property
    def directions(self) -> Real:
        return wrapped(self.sea.components.direction + self.bow)

    @cached_property
    def wave_vectors(self) -> Real:
        """(N, 2), in rad/m."""
        b = np.radians(self.directions)
        along = np.column_stack([np.cos(b), np.sin(b)])
        along[np.abs(along) < 1e-15] = 0
        return np.asarray(wave_number(self.omega, depth=self.depth)[:, None] * along)

    @cached_property
    def _shift(self) -> Real:
        return np.asarray(self.wave_vectors @ (self.x, self.y) - self.omega * self.time)

    def phase(self, wave: "Wave", sign: int = 1) -> Real:
        """sign * p for eta = sum a cos(omega t - k.x + p) in the solver's frame, in [0, 2 pi)."""
        return np.asarray(sign * (wave.phase + self._shift) % (2 * math.pi))

    def times(self) -> Real:
        """Steps of dt over the run. With the event at t = 0 they lie on both sides of it."""
        steps = self.duration / self.dt
        _checks.fits_memory(f"a series of {steps:.3g} steps", 100 * steps, "use a larger dt")
        count = math.ceil(steps - 1e-9)
        first = -(count // 2) if self.time == 0 else 0
        return self.dt * np.arange(first, first + count + 1, dtype=np.float64)

    def elevation_at_origin(self, wave: "Wave", t: Real) -> Real:
        return synthesize(self.omega, wave.amplitude, self.phase(wave), t).ravel()

    def warn_if_aliased(self) -> None:
        lost = float(self.sea.shares[self.omega * self.dt >= math.pi].sum())
        if lost > 1e-3:
            warn(
                f"{lost:.1%} of the sea's energy is in waves too short for a dt of {self.dt:g} s; "
                f"use {self.sea.time_step():g} s"
            )


@dataclass(frozen=True)
class Wave:
    """One realization, with its event at t = 0 and the origin."""

    amplitude: Real
    phase: Real


def wrapped(degrees: Real | float) -> Real:
    """Into (-180, 180]."""
    return np.asarray(180 - (180 - np.round(degrees, 10)) % 360)


def place(
    waves: Ensemble,
    *,
    time: float | None,
    x: float,
    y: float,
    direction: float | None,
    ramp: float | None,
    duration: float | None,
    dt: float | None,
    depth: float | None,
    tank: bool,
    ramped: bool,
) -> Scene:
    """Check the caller's choices and fill in the rest.

    In a `tank` the waves start from one side and travel along x. A `ramped` solver needs time to
    start.
    """
    sea = Sea(waves.components)
    x, y = _checks.finite("x", x), _checks.finite("y", y)
    for name, value in {"x": x, "y": y, "time": time, "ramp": ramp, "duration": duration}.items():
        if value is not None and abs(_checks.finite(name, value)) > _FARTHEST:
            raise InputError(f"{name} of {value:g} would lose the phases; keep it under 1e8")
    if direction is None:
        direction = 0.0 if tank else sea.heading
    direction = float(wrapped(_checks.finite("direction", direction)))
    depth = _solver_depth(sea, depth)
    along = x * math.cos(math.radians(direction)) + y * math.sin(math.radians(direction))
    travel = sea.travel_time(max(along, 0), depth) if tank else 0.0
    time, ramp = _event_time(sea, time, ramp, travel, ramped)
    if duration is None:
        most = max(sea.components.encounter_repeat_period, time + 2 * sea.period)
        duration = min(2 * time or waves.components.duration, most)
        duration = max(duration, time + 2 * sea.period)
        duration = math.floor(duration) if duration > time + 2 else duration
    duration = _checks.positive("duration", duration)
    if duration < time:
        raise InputError(
            f"duration= of {duration:g} s ends the run before the event at {time:g} s; lengthen "
            "it, or give an earlier time="
        )
    _warn_if_repeating(sea, duration, waves.scale.time)
    step = sea.time_step() if dt is None else _checks.positive("dt", dt)
    if step > duration:
        raise InputError(f"dt of {step:g} s is longer than the run of {duration:g} s; shorten it")
    return Scene(
        sea=sea,
        transfer=waves.transfer,
        pairs=waves.pairs,
        unit=waves.unit,
        time=time,
        x=x,
        y=y,
        direction=direction,
        depth=depth,
        ramp=ramp,
        duration=float(duration),
        dt=step,
    )


def depth_change(sea: Sea, depth: float) -> float:
    """The share by which another depth changes the wave numbers, where the energy is."""
    own = sea.components
    return float(sea.shares @ np.abs(replace(own, depth=depth).k / own.k - 1))


def _solver_depth(sea: Sea, depth: float | None) -> float:
    own = sea.components
    chosen = own.depth if depth is None else _checks.depth(depth)
    if (change := depth_change(sea, chosen)) > 0.01:
        made_for = "deep water" if math.isinf(own.depth) else f"{own.depth:g} m"
        warn(
            f"a depth of {chosen:g} m changes the wave numbers by {change:.0%} from those in "
            f"{made_for}, for which the waves were made; make them again with that depth"
        )
    return chosen


def _event_time(
    sea: Sea, time: float | None, ramp: float | None, travel: float, ramped: bool
) -> tuple[float, float]:
    """The time of the event, and the length of the ramp before it."""
    if time is not None:
        time = _checks.not_negative("time", time)
    if ramp is not None:
        ramp = _checks.not_negative("ramp", ramp)
    elif ramped:
        ramp = min(math.ceil(2 * sea.period), math.inf if time is None else time / 2)
    else:
        ramp = 0.0
    earliest = ramp + travel + _LEAD_PERIODS * sea.period
    if time is None:
        return float(math.ceil(max(sea.components.duration / 2, earliest))), float(ramp)
    if time <= ramp and (ramped or ramp > 0):
        raise InputError(
            f"time= of {time:g} s puts the event inside the solver's ramp; give "
            f"{math.ceil(earliest)} s or more"
        )
    if ramped and time < ramp + travel + sea.period:
        way = f", and the waves take {travel:.0f} s to reach it" if travel >= 1 else ""
        warn(
            f"the event at {time:g} s comes {time - ramp:.3g} s after the ramp ends{way}; "
            f"give a time of {math.ceil(earliest)} s or more"
        )
    return time, float(ramp)


def _warn_if_repeating(sea: Sea, duration: float, to_full_scale: float) -> None:
    period = sea.components.encounter_repeat_period
    if duration > period * (1 + 1e-9):
        warn(
            f"the run lasts {duration:g} s, but the record repeats after {period:.0f} s; make the "
            f"waves with a duration of {math.ceil(duration * to_full_scale)} s"
            + " at full scale"
            * (to_full_scale != 1)
        )
