"""A probe's record on the run's clock, in metres from still water, checked against its wave."""

import hashlib
import math
from dataclasses import dataclass

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.io.source import FilePath
from dlg.linear.dispersion import GRAVITY
from dlg.linear.record import Record
from dlg.linear.synthesis import synthesize
from dlg.linear.units import METRES
from dlg.solvers.output import read_output
from dlg.solvers.tank.delivery import distance
from dlg.solvers.tank.target import RunTarget

_FEWEST_SAMPLES = 8  # in a mean period
_LEAST_LIKENESS, _LARGEST_GAIN = 0.6, 3.0
_LARGEST_LAG = 0.25  # mean periods that pass for the tank's own doing
_CLEARLY = 0.05  # by which another clock or sign must fit better, to be blamed


@dataclass(frozen=True, eq=False)
class Probe:
    name: str
    t: Real
    """Seconds from the event."""
    elevation: Real
    still: float
    """The reading that was taken for still water, in metres."""
    digest: str


def read_probe(
    source: FilePath | Record,
    target: RunTarget,
    channel: str | int | None,
    unit: str | None,
    offset: float | None,
) -> Probe:
    if isinstance(source, Record):
        name, time, values, stated = source.name, source.time, source.values, source.unit
    else:
        output = read_output(source)
        at, whole = output.column(column_of(channel)), slice(None if output.whole else -1)
        name, stated = output.file, output.units[at]
        time, values = output.seconds()[whole], output.values[at, whole]
    if unit is not None and stated in METRES and stated != unit:
        raise InputError(f"{name} says that the probe is in {stated}, not {unit}; leave that out")
    if unit is None and stated not in METRES:
        raise InputError(
            f"{name} has the probe in {stated or 'no unit'}; give its unit of length, one of "
            f"{', '.join(METRES)}"
        )
    values = values * METRES[_checks.choice("the probe's unit", unit or stated, METRES)]
    digest = hashlib.sha256(np.array([time, values]).tobytes()).hexdigest()[:16]
    sound = np.isfinite(values)  # a dropout counts as a gap
    time, values = time[sound] - _checks.finite("offset", offset or 0), values[sound]
    if time.size < 2 or not (np.diff(time) > 0).all():
        raise InputError(
            f"{name} does not hold numbers at rising times; give the record of one run"
        )
    scene = target.scene
    calm = time < 0.8 * distance(scene) / math.sqrt(GRAVITY * scene.finite_depth)
    still = float(values[calm].mean() if calm.any() else values.mean())
    return Probe(name, time - scene.time, values - still, still, digest)


def column_of(channel: str | int | None) -> str | int | None:
    return int(channel) if isinstance(channel, str) and channel.isdecimal() else channel


def require_cover(probe: Probe, target: RunTarget, first: float, last: float) -> None:
    """The record must resolve the waves between these times from the event."""
    t, event, period = probe.t, target.scene.time, target.scene.sea.period
    longest = period / _FEWEST_SAMPLES
    if t[0] > first + longest or t[-1] < last - longest:
        raise InputError(
            f"{probe.name} runs from {t[0] + event:.4g} to {t[-1] + event:.4g} s, and must cover "
            f"{first + event:.4g} to {last + event:.4g} s, around the event of {target.name}; "
            "check its clock, and that it is at the tank's own scale"
        )
    steps = np.diff(t) * ((t[1:] > first) & (t[:-1] < last))
    if steps.max() > longest:
        raise InputError(
            f"{probe.name} has a step of {steps.max():.3g} s at {t[steps.argmax()] + event:.4g} s, "
            f"in waves of {period:.3g} s; record at least every {longest:.2g} s, with the time in "
            "seconds at the tank's own scale"
        )


def averaged(probe: Probe, t: Real) -> Real:
    """The mean over each step of the even times `t`, which quiets a probe's noise."""
    step, y = t[1] - t[0], probe.elevation
    area = np.append(0, np.cumsum(np.diff(probe.t) * (y[1:] + y[:-1]) / 2))
    edges = np.append(t, t[-1] + step) - step / 2
    return np.asarray(np.diff(np.interp(edges, probe.t, area)) / step)


def find_lag(probe: Probe, target: RunTarget, omega: Real, t: Real, clock_given: bool) -> float:
    """How late the wave came. It refuses another wave, unit, sign or clock than the one stated."""
    from scipy.signal import correlate

    period, wave = target.scene.sea.period, target.wave
    step = period / 64
    own = np.arange(t[0], t[-1], step)
    asked = synthesize(omega, wave.amplitude, wave.phase, own)[0]
    reach = math.ceil(
        min(max(own[0] - probe.t[0], probe.t[-1] - own[-1], period), 1e3 * period) / step
    )
    seen = averaged(probe, own[0] + step * np.arange(-reach, own.size + reach))
    power = correlate(seen**2, np.ones(own.size), "valid").clip(0)
    # The floor keeps a quiet stretch from passing for a likeness.
    likeness = correlate(seen, asked, "valid") / np.sqrt(
        np.maximum(power, 0.1 * power.max() + 1e-300) * (asked @ asked)
    )
    lags = step * np.arange(-reach, reach + 1)
    near = np.abs(lags) <= period * (0.5 if clock_given else _LARGEST_LAG)
    here, best = int(np.where(near, likeness, -np.inf).argmax()), int(likeness.argmax())
    inverted, about = -likeness[near].min(), f"{probe.name} "
    if inverted > max(likeness[best] + _CLEARLY, _LEAST_LIKENESS):
        raise InputError(
            f"{about}is {target.name} upside down; the probe must read upward, and a paddle that "
            "is positive away from the model needs reverse (--reverse) in the export"
        )
    other_clock = likeness[best] > max(likeness[here] + _CLEARLY, _LEAST_LIKENESS)
    if other_clock and (not clock_given or likeness[here] < _LEAST_LIKENESS):
        raise InputError(
            f"{about}has {target.name} {abs(lags[best]):.3g} s too "
            f"{'late' if lags[best] > 0 else 'early'}; give the offset (--offset), which is the "
            "time in the record at which the run started, and check the probe's place"
        )
    if likeness[here] < _LEAST_LIKENESS:
        raise InputError(
            f"{about}does not look like {target.name} (their correlation is {likeness[here]:.2f}); "
            "give the record of that wave, from a probe at the event's place"
        )
    gain = math.sqrt(power[here] / (asked @ asked))
    if not 1 / _LARGEST_GAIN < gain < _LARGEST_GAIN:
        raise InputError(
            f"{about}has waves {gain:.3g} times as high as {target.name}; check the probe's unit, "
            "and that it is at the tank's own scale"
        )
    return float(lags[here])
