"""One run's results from a tank, checked and brought to full scale."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.output import read_output
from dlg.solvers.result import Clock, SolverRun, checked_times, solver_run
from dlg.solvers.tank.correction import Correction, correct
from dlg.solvers.tank.probe import column_of
from dlg.solvers.tank.target import RunTarget
from dlg.waves.ensemble import Ensemble
from dlg.waves.scaling import FroudeScale, froude_powers

WITHIN = 0.05
UNSCALED = "at model scale"
_ELEVATION = re.compile(r"(wave1elev|elevation( at ship)?|eta)", re.IGNORECASE)
_LEAST_LIKENESS = 0.6
_STEPS = 20  # in a mean period, that a run is taken to have been asked for


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How the results are to be read. The fields are the arguments of `collect`."""

    unit: str | None = None
    offset: float | None = None
    probe: str | int | None = None
    probe_unit: str | None = None
    moving: bool | None = None
    order: Literal[1, 2] | None = None
    within: float | None = None

    def __post_init__(self) -> None:
        if (
            self.probe is None
            and (self.probe_unit, self.moving, self.order, self.within) != (None,) * 4
        ):
            raise InputError("the probe's options need a probe; give its column (--probe)")
        if self.within is not None:
            _checks.probability("within", self.within)


def by_wave(
    files: Sequence[Path], number_of: Callable[[Path], int], refused: dict[str, str]
) -> dict[int, Path]:
    """The one file of each wave, in their order. `refused` gets the reasons against the rest."""
    claims: dict[int, list[Path]] = {}
    for file in {file.resolve(): file for file in files}.values():
        try:
            claims.setdefault(number_of(file), []).append(file)
        except InputError as error:
            refused[str(file)] = str(error)
    for number, (file, *others) in claims.items():
        if others:
            both = " and ".join(map(str, (file, *others)))
            refused[str(file)] = f"{both} each claim to be of wave_{number:04d}; give one"
    return {number: found[0] for number, found in sorted(claims.items()) if len(found) == 1}


def has_wave(
    t: Real, channels: Mapping[str, Real], wave: Ensemble, first: float, last: float
) -> bool:
    """False if a result has channels of the elevation, and none of them is this wave's."""
    near = (t >= first) & (t < last)
    given = [values[near] for name, values in channels.items() if _ELEVATION.fullmatch(name)]
    if not given or near.sum() < 10:
        return True
    wanted = [wave.elevation(t[near], frame=frame)[0] for frame in ("ship", "earth")]
    return any(
        not a @ b < _LEAST_LIKENESS * np.linalg.norm(a) * np.linalg.norm(b)
        for a in (values - values.mean() for values in given)
        for b in wanted
    )


def needs_another_run(
    folder: Path, file: Path, number: int, reading: Reading, corrections: list[Correction]
) -> bool:
    """Whether the probe shows that the wave was missed. Its file is then corrected."""
    if reading.probe is None:
        return False
    within = reading.within or WITHIN
    found = correct(
        folder,
        file,
        wave=number,
        channel=reading.probe,
        unit=reading.probe_unit,
        offset=reading.offset,
        moving=reading.moving,
        order=reading.order,
        within=within,
    )
    corrections.append(found)
    return abs(found.event) > within


def read_result(
    file: Path, target: RunTarget, channel: str | int | None, reading: Reading, after: float
) -> SolverRun:
    """At full scale. The record must reach `after` seconds past the event, at the tank's scale."""
    scene, scale, output = target.scene, target.wave.scale, read_output(file)
    time = output.seconds() - _checks.finite("offset", reading.offset or 0)
    if scale.length > 2 and abs(time[-1] / scene.duration / scale.time - 1) < 0.05:
        raise InputError(
            f"{file} lasts {time[-1]:.4g} s for a run of {scene.duration:g} s, so it seems to be "
            "at full scale already; give the record at the tank's own scale"
        )
    unchecked = reading.offset is None and reading.probe is None
    if unchecked and time[-1] > scene.duration + scene.sea.period:
        warn(
            f"{file} goes on to {time[-1]:.4g} s in a run of {scene.duration:g} s, and its clock "
            "is taken to start with the run; give the offset (--offset), even if 0, or a probe"
        )
    values = output.values.copy()
    values[output.time_column] = time
    units = list(output.units)
    units[output.time_column] = units[output.time_column] and "s"
    if (time >= 0).sum() < 2:
        raise InputError(f"{file} ends before its run starts; check the offset")
    output = replace(output, values=values[:, time >= 0], units=tuple(units))
    # A tank's record may stop once the event is over.
    end = float(np.clip(time[-1], min(scene.time + after, scene.duration), scene.duration))
    period = scene.sea.period
    clock = Clock(event=scene.time, duration=end, dt=period / _STEPS, period=period)
    run = solver_run(
        output, checked_times(output, clock, early="failed"), clock, column_of(channel)
    )
    return _full_scale(
        replace(run, window=(-after, min(after, end - scene.time))), scale, reading.unit, file
    )


def _full_scale(run: SolverRun, scale: FroudeScale, unit: str | None, file: Path) -> SolverRun:
    known = froude_powers(run.unit) is not None
    if unit is not None and known and unit != run.unit:
        raise InputError(f"{file} has {run.name} in {run.unit}, not {unit}; leave the unit out")
    if unit is None and not known and scale != FroudeScale():
        raise InputError(
            f"{file} has {run.name} in {run.unit or 'no unit'}, so its scaling is not known; give "
            "its unit (--unit), such as m, deg, N, N m or Pa, or - for a pure number"
        )
    units = list(run.units)
    units[run.index()] = unit = unit or run.unit
    factors = np.ones((len(units), 1))
    for at, each in enumerate(units if scale != FroudeScale() else ()):
        if at == run.index() or froude_powers(each) is not None:
            factors[at] = scale.factor(each)
        else:
            units[at] = f"{each} {UNSCALED}".strip()
    return replace(
        run,
        t=run.t * scale.time,
        values=run.values * factors,
        units=tuple(units),
        unit=unit,
        window=(run.window[0] * scale.time, run.window[1] * scale.time),
        lost_at=None if run.lost_at is None else run.lost_at * scale.time,
    )


def report_refused(refused: Mapping[str, str], *, any_taken: bool) -> None:
    """An error if nothing came of the call, and else a warning for each file."""
    reasons = list(refused.values())
    if reasons and not any_taken:
        others = f" (and {len(reasons) - 1} more files were refused)" * (len(reasons) > 1)
        raise InputError(reasons[0] + others)
    for reason in reasons:
        warn(f"not taken: {reason}")
