"""The results of an export's runs: each at full scale, and their peaks with the waves' weights."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np

from dlg import _checks
from dlg._files import whole_file
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.folder import wave_number_in
from dlg.solvers.output import read_output
from dlg.solvers.result import RunFailed, SolverRun
from dlg.solvers.tank import results
from dlg.solvers.tank.correction import Correction
from dlg.solvers.tank.crests import HALF_WINDOW
from dlg.solvers.tank.target import RunTarget, target_files
from dlg.solvers.writer import rows, with_unit
from dlg.waves.choice import weighted_quantile
from dlg.waves.scaling import FroudeScale

STUDY, TAKEN, PEAKS = "screening.json", "full_scale", "full_scale/peaks.csv"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Collection:
    """The peaks of one channel in an export's runs at full scale, as `collect` returns them.

    Attributes
    ----------
    channel, unit : str
        The name and the unit of the response.
    scale : object
        The Froude scale at which the runs were made.
    waves : tuple of str
        The names of the waves whose results are in, from this call and earlier ones.
    peaks : ndarray
        Each run's largest value within 2.5 mean periods of the event, or its lowest if the waves
        are for minima.
    peak_times : ndarray
        The time of each peak, in seconds from the event.
    weights : ndarray
        The weight of each of those waves, as a share of all that were exported.
    missing : tuple of str
        The waves that are still to be run.
    refused : mapping
        Why each file that was not taken was refused, under its name.
    corrections : tuple of Correction
        What the probe showed in each file, if a probe was named.
    """

    channel: str
    unit: str
    scale: FroudeScale
    waves: tuple[str, ...]
    peaks: Real
    peak_times: Real
    weights: Real
    missing: tuple[str, ...]
    refused: Mapping[str, str]
    corrections: tuple[Correction, ...]

    def quantile(self, q: float) -> float:
        """Give the peak that a share of the waves stay below, by their weights.

        Parameters
        ----------
        q : float
            That share, such as 0.9.

        Returns
        -------
        float
            The peak at full scale, in `unit`. A warning says if waves are missing.
        """
        if not self.waves:
            raise InputError("no result is in yet; collect the runs first")
        if self.missing:
            warn(f"{len(self.missing)} waves are missing, so the rest do not stand for the whole")
        return weighted_quantile(self.peaks, self.weights, _checks.probability("q", q))

    def __repr__(self) -> str:
        return f"Collection({len(self.waves)} peaks of {self.channel}, {len(self.missing)} missing)"


def collect(
    folder: str | os.PathLike[str],
    files: Sequence[str | os.PathLike[str]] = (),
    *,
    channel: str | int | None = None,
    unit: str | None = None,
    offset: float | None = None,
    probe: str | int | None = None,
    probe_unit: str | None = None,
    moving: bool | None = None,
    order: Literal[1, 2] | None = None,
    within: float | None = None,
) -> Collection:
    """Take the results of exported waves, and give them back at full scale.

    Parameters
    ----------
    folder : str or Path
        The export's folder. Each result is kept in its folder ``full_scale``, with the event at t =
        0, so the results may come over several calls.
    files : list of str or Path, optional
        Tables at the tank's own scale, each named after its wave, as in ``wave_0003.csv``.
    channel : str or int, optional
        The response's column, by its name or by its number from 0.
    unit : str, optional
        The unit of that column, if the table gives none whose scaling is known.
    offset : float, optional
        The time in the records at which the runs started, in seconds. The default is 0.
    probe : str or int, optional
        The column of the elevation at the event's place. A run that missed its wave is then not
        taken, and the wave's file is corrected for another run.
    probe_unit, moving, order : optional
        The `unit`, `moving` and `order` of `correct`.
    within : float, optional
        The error at the event that a run may have, as a share. The default is 0.05.

    Returns
    -------
    Collection
        The peaks so far. A file that cannot be taken is named in a warning, and the rest are taken.
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"folder must be a path, not {folder!r}")
    home = Path(folder)
    if (home / STUDY).exists():
        raise InputError(
            f"{home} is a screening study; give its results to the command dlg collect"
        )
    reading = results.Reading(
        unit=unit,
        offset=offset,
        probe=probe,
        probe_unit=probe_unit,
        moving=moving,
        order=order,
        within=within,
    )
    targets = {number: RunTarget.read(path) for number, path in target_files(home).items()}
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    refused: dict[str, str] = {}
    corrections: list[Correction] = []
    taken = []
    for number, file in results.by_wave(paths, partial(_number, targets), refused).items():
        try:
            run = _read(home, file, targets[number], channel, reading)
            if not results.needs_another_run(home, file, number, reading, corrections):
                _keep(run, home / TAKEN / f"{targets[number].name}.csv")
                taken.append(run.name)
        except (InputError, RunFailed) as error:
            refused[str(file)] = str(error)
    results.report_refused(refused, any_taken=bool(taken or corrections))
    name = taken[0] if taken else channel
    return _gathered(home, list(targets.values()), name, refused, corrections)


def _number(targets: Mapping[int, RunTarget], file: Path) -> int:
    if (number := wave_number_in(file)) not in targets:
        raise InputError(f"{file} is named after a wave that this export does not hold")
    return number


def _read(
    home: Path, file: Path, target: RunTarget, channel: str | int | None, reading: results.Reading
) -> SolverRun:
    if file.resolve() == (home / target.file).resolve():
        raise InputError(f"{file} is the wave itself; give the result of its run")
    if file.resolve().parent == (home / TAKEN).resolve():
        raise InputError(f"{file} is at full scale already; give the tank's own record")
    run = results.read_result(file, target, channel, reading, _reach(target))
    channels, time = dict(zip(run.names, run.values, strict=True)), target.wave.scale.time
    if not results.has_wave(run.t / time, channels, target.wave, -_reach(target), _reach(target)):
        raise InputError(
            f"{file} does not belong to {target.name}: its elevation is that of another wave, or "
            "at another time or place; check the name, and the offset of its clock"
        )
    return run


def _reach(target: RunTarget) -> float:
    return HALF_WINDOW * target.scene.sea.period


def _keep(run: SolverRun, file: Path) -> None:
    """The collected channel comes first, and is NaN from a capsize on."""
    order = sorted(range(len(run.names)), key=lambda at: at != run.index())
    labels = [with_unit(re.sub(r"[^\w .-]", " ", run.names[at]), run.units[at]) for at in order]
    file.parent.mkdir(exist_ok=True)
    with whole_file(file) as draft:
        table = rows([run.t, *run.values[order]], ",", digits=10)
        draft.write_text(",".join(["time [s]", *labels]) + "\n" + table, "utf-8")


def _gathered(
    home: Path,
    targets: list[RunTarget],
    channel: str | int | None,
    refused: Mapping[str, str],
    corrections: list[Correction],
) -> Collection:
    files = {target: home / TAKEN / f"{target.name}.csv" for target in targets}
    found = {t: _peak(file, t, channel) for t, file in files.items() if file.is_file()}
    labels = {(name, unit) for name, unit, _, _ in found.values()}
    if len(labels) > 1:
        told = " and ".join(sorted(with_unit(*label) for label in labels))
        raise InputError(f"the results in {home / TAKEN} hold {told}; collect one, in one unit")
    name, unit = labels.pop() if labels else (str(channel or ""), "")
    shares = {t: 1.0 if t.wave.weight is None else float(t.wave.weight[0]) for t in targets}
    done = Collection(
        channel=name,
        unit=unit,
        scale=targets[0].wave.scale,
        waves=tuple(target.name for target in found),
        peaks=np.array([each[2] for each in found.values()]),
        peak_times=np.array([each[3] for each in found.values()]),
        weights=np.array([shares[target] for target in found]) / sum(shares.values()),
        missing=tuple(target.name for target in targets if target not in found),
        refused=refused,
        corrections=tuple(corrections),
    )
    if found:
        lines = rows([done.peaks, done.peak_times, done.weights], ",", digits=8).splitlines()
        with whole_file(home / PEAKS) as draft:
            body = "".join(f"{a},{b}\n" for a, b in zip(done.waves, lines, strict=True))
            draft.write_text(f"wave,{with_unit(name, unit)},time [s],weight\n{body}", "utf-8")
    return done


def _peak(
    file: Path, target: RunTarget, channel: str | int | None
) -> tuple[str, str, float, float]:
    """The channel's name and unit in a kept result, and its peak with its time."""
    output = read_output(file)
    named = isinstance(channel, str) and not channel.isdecimal()
    at = output.column(re.sub(r"[^\w .-]", " ", str(channel)) if named else 1)
    name, unit, t = output.names[at], output.units[at], output.seconds()
    if unit.endswith(results.UNSCALED):
        raise InputError(
            f"{name} was kept {results.UNSCALED}; collect its files again, with a unit"
        )
    reach, sign = _reach(target) * target.wave.scale.time, 1 if target.wave.side == "max" else -1
    values = np.where(np.isfinite(output.values[at]), sign * output.values[at], math.inf)
    counted = (t <= reach) & ((t >= -reach) | np.isinf(values))
    top = int(np.where(counted, values, -math.inf).argmax())
    return name, unit, sign * float(values[top]), float(t[top])
