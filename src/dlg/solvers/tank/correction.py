"""A probe's record against the wave that was asked for, and the next file to run."""

import math
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from dlg import _checks
from dlg._files import whole_file
from dlg._types import Complex, Real
from dlg.errors import InputError, held_warnings, warn
from dlg.linear.record import Record
from dlg.linear.synthesis import synthesize
from dlg.quadratic.series import bound_waves
from dlg.solvers.export import WRITERS
from dlg.solvers.folder import TARGETS, wave_number_in
from dlg.solvers.scene import Wave
from dlg.solvers.tank import fit
from dlg.solvers.tank.crests import HALF_WINDOW
from dlg.solvers.tank.delivery import Delivery, distance, group_speed
from dlg.solvers.tank.economy import event_size
from dlg.solvers.tank.paddle import Paddle
from dlg.solvers.tank.probe import Probe, averaged, find_lag, read_probe, require_cover
from dlg.solvers.tank.target import Pass, RunTarget, find_target, target_files

_SAMPLES = 16  # in a mean period, for the fit
# Mean periods before the event. An inlet may lie further away than x, so its waves may come later.
_FIT_FOR_PADDLE, _FIT_FOR_INLET = 40, 5
_FAR_WEIGHT = 0.1  # of a sample outside the window, against one at the event


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Correction:
    """How one run differed from its wave at the tank's own scale, as `correct` returns it.

    Attributes
    ----------
    wave : str
        The wave's name, such as ``"wave_0003"``.
    run : int
        Which run of that wave the record is, from 1.
    event : float
        The error of the linear response at the event, as a share of it. It is negative if the run
        fell short. For waves that were made for the elevation itself, it is the error of the
        probe's reading.
    crest : float
        The error of the highest crest in the window, as a share of it.
    window : float
        The root mean square of the error over the window, as a share of that of the wave.
    lag : float
        How late the waves came, in seconds.
    still_water : float
        The probe's reading that was taken for still water, in metres.
    t : ndarray
        The times of the window, in seconds from the event.
    asked, measured : ndarray
        The elevation that was asked for and the one that was measured, in metres.
    order : int
        1 if the probe was compared with the linear wave, or 2 if with its second order too.
    bound : float
        What the second order adds to the linear wave's crest, as a share of it. A real tank adds
        that by itself, so a correction of order 1 leaves the linear part lower by as much.
    file : Path or None
        The corrected file that is to be run next, if one was written.
    """

    wave: str
    run: int
    event: float
    crest: float
    window: float
    order: int
    bound: float
    lag: float
    still_water: float
    t: Real
    asked: Real
    measured: Real
    file: Path | None = None

    def __repr__(self) -> str:
        return (
            f"Correction({self.wave}, run {self.run}: event {self.event:+.1%}, crest "
            f"{self.crest:+.1%}, window {self.window:.1%})"
        )


def correct(
    folder: str | os.PathLike[str],
    probe: str | os.PathLike[str] | Record,
    *,
    wave: int | None = None,
    channel: str | int | None = None,
    unit: str | None = None,
    offset: float | None = None,
    moving: bool | None = None,
    order: Literal[1, 2] | None = None,
    within: float | None = None,
    write: bool = True,
) -> Correction:
    """Compare a probe's record with its wave, and write the next paddle signal or inlet wave.

    Parameters
    ----------
    folder : str or Path
        The folder of an export or of a screening study. The wave's file there is replaced, and the
        one that was run is kept in its folder ``targets``.
    probe : str or Path or Record
        A table or a record of the elevation at the event's place, at the tank's own scale. It must
        come from a run of the wave's present file.
    wave : int, optional
        The wave's number. The default is the wave that the record is named after, or the only one.
    channel : str or int, optional
        The probe's column in the table, by its name or by its number from 0.
    unit : str, optional
        The probe's unit, if the table does not say: ``"m"``, ``"cm"``, ``"mm"``, ``"ft"`` or
        ``"in"``.
    offset : float, optional
        The time in the record at which the run started, in seconds. Without it, the record must
        start with the run, and one that is over a quarter of a period off is refused.
    moving : bool, optional
        Whether the probe rides on the carriage. It must be given for a towed model.
    order : {1, 2}, optional
        2 aims at the design wave with its second-order waves, as a real sea would have it. The
        default is the linear wave, unless the waves were made for second order.
    within : float, optional
        The file is left as it is if the error at the event is within this share, such as 0.05.
    write : bool, default True
        If false, the errors are reported and nothing is written.

    Returns
    -------
    Correction
        The errors of the run that was measured, and the file to run next.
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"folder must be a path, not {folder!r}")
    target = find_target(Path(folder), _number(Path(folder), probe, wave))
    if not WRITERS[target.format].tank:
        raise InputError(f"{target.format} files drive no paddle or inlet, so need no correction")
    if moving is None and target.scene.speed:
        raise InputError(
            "the model is towed, so say whether the probe rides on the carriage (--moving) or "
            "stands at the event's place (--fixed)"
        )
    within = None if within is None else _checks.probability("within", within)
    seen = read_probe(probe, target, channel, unit, offset)
    digests = [each.digest for each in target.passes]
    run = digests.index(seen.digest) if seen.digest in digests else len(digests)
    drive = target.passes[run - 1].drive if run else target.components
    aim = _checks.order(target.order if order is None else order)
    found, made = _compare(seen, target, drive, bool(moving), offset is not None, aim)
    found = replace(found, run=run + 1)
    if not write or (within is not None and abs(found.event) <= within):
        return found
    if run < len(digests):
        warn(
            f"{seen.name} has corrected {target.name} already; run its file again for a new record"
        )
        return found
    drive = fit.next_drive(target.components, target.wave.components.amplitude, drive, made)
    return replace(found, file=_write(Path(folder), target, Pass(seen.digest, drive)))


def _number(folder: Path, probe: str | os.PathLike[str] | Record, wave: int | None) -> int:
    if not isinstance(probe, str | os.PathLike | Record):
        raise InputError(f"probe must be a file or a dlg.Record, not {type(probe).__name__}")
    if wave is not None:
        return _checks.count("wave", wave, least=0)
    try:
        return wave_number_in(Path(probe.name if isinstance(probe, Record) else probe))
    except InputError as error:
        only, *others = target_files(folder)
        if others:
            raise InputError(f"{error}, or give the wave's number") from None
        return only


def _compare(
    probe: Probe, target: RunTarget, drive: Complex, moving: bool, clock_given: bool, order: int
) -> tuple[Correction, fit.Made]:
    scene, wave = target.scene, target.wave
    period, omega = scene.sea.period, wave.omega_e if moving else wave.omega
    # Only once the waves have grown and arrived, and until the paddle slows, can they be right.
    arrival = scene.ramp + distance(scene) / group_speed(2 * math.pi / period, scene.depth)
    start = min(arrival - scene.time, -period)
    end = max(scene.duration - scene.time - (scene.ramp if scene.tank else 0), 0)
    first, last = max(start, -HALF_WINDOW * period), min(end, HALF_WINDOW * period)
    require_cover(probe, target, first, last)
    t = probe.t[(probe.t >= first) & (probe.t <= last)]
    lag = find_lag(probe, target, omega, t, clock_given)

    met = 2 * math.pi / max(float(scene.sea.shares @ np.abs(omega)), 2 * math.pi / period)
    step = met / _SAMPLES
    # A moving probe was elsewhere before the window, or not yet at speed.
    longest = period * (_FIT_FOR_PADDLE if scene.tank else _FIT_FOR_INLET)
    start = first if moving else max(start, probe.t[0], -longest)
    times = np.arange(start + step / 2, min(last, probe.t[-1]) - step / 2, step)
    basis = np.exp(1j * np.outer(times, omega)).astype(complex)
    basis *= np.sinc(omega * step / (2 * math.pi))
    weight = _FAR_WEIGHT + (1 - _FAR_WEIGHT) * np.exp(-0.5 * (times / period) ** 2)
    sizes, delay = wave.components.amplitude, np.exp(-1j * omega * lag)
    seen = averaged(probe, times) - _start_up(target, drive, times - lag, moving)
    if order == 2:
        seen -= _bound(target, times - lag, moving)
    made = fit.what_was_made(wave.omega, sizes, drive, basis, seen, weight, delay)

    asked = synthesize(omega, wave.amplitude, wave.phase, t)[0]
    top = asked.argmax()
    bound = _bound(target, t[[top]], moving).item() / asked[top]
    if order == 2:
        even = np.linspace(t[0], t[-1], 8 * _SAMPLES * math.ceil(np.ptp(t) / met))
        asked += np.interp(t, even, _bound(target, even, moving))
    measured, beside = np.interp(t, probe.t, probe.elevation), np.abs(t - t[top]) <= met / 2
    excess = float(((made.components - target.components) @ wave.transfer).real)
    if np.allclose(wave.transfer, 1):
        excess = float(np.interp(0, t, measured - asked))
    excess *= -1 if wave.extremes[0] < 0 else 1
    found = Correction(
        wave=target.name,
        run=1,
        event=float(excess / event_size(wave)[0]),
        crest=float(measured[beside].max() / asked.max() - 1),
        window=float(np.linalg.norm(measured - asked) / np.linalg.norm(asked)),
        order=order,
        bound=float(bound),
        lag=lag,
        still_water=probe.still,
        t=t,
        asked=asked,
        measured=measured,
    )
    return found, made


def _bound(target: RunTarget, t: Real, moving: bool) -> Real:
    wave, sea = target.wave, replace(target.wave.components, depth=target.scene.depth)
    return np.ravel(
        bound_waves(sea, wave.amplitude, wave.phase, t, cutoff=wave.cutoff, moving=moving)
    )


def _start_up(target: RunTarget, drive: Complex, t: Real, moving: bool) -> Real:
    """What a perfect tank would show beyond the steady waves, which is no fault of this one."""
    scene = target.scene
    if not scene.sea.long_crested:
        return np.zeros(t.size)
    sent = replace(target.wave, amplitude=np.abs(drive), phase=np.angle(drive)[None])
    steady = synthesize(sent.omega_e if moving else sent.omega, sent.amplitude, sent.phase, t)
    return np.ravel(Delivery(scene, sent, scene.duration - scene.time).surface(t, moving) - steady)


def _write(folder: Path, target: RunTarget, done: Pass) -> Path:
    with held_warnings():  # the export has given them
        writer = WRITERS[target.format](target.scene)
    wave, file = Wave(np.abs(done.drive), np.angle(done.drive)), folder / target.file
    if isinstance(writer, Paddle):
        writer.demands(wave, f"the corrected {target.name}")
    content = writer.content(wave)
    if file.is_file():
        kept = f"{target.name}_run_{len(target.passes) + 1}{file.suffix}"
        with whole_file(folder / TARGETS / kept) as draft:
            draft.write_bytes(file.read_bytes())
    file.parent.mkdir(parents=True, exist_ok=True)
    after = replace(target, passes=(*target.passes, done))
    with whole_file(folder / target.path) as state, whole_file(file) as draft:
        state.write_text(after.text(), "utf-8")
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
    return file
