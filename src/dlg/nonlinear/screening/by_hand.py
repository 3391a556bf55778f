"""A study whose runs the user makes: waves out to files, and results in from files."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from dlg._files import whole_file
from dlg.errors import InputError, warn
from dlg.nonlinear.screening.folder import StudyFolder
from dlg.nonlinear.screening.handed import Handed, in_tank, wave_name
from dlg.nonlinear.screening.method import alike
from dlg.nonlinear.screening.trials import Outcome, Trial
from dlg.solvers.export import WRITERS
from dlg.solvers.folder import INDEX, SETTINGS, wave_number_in
from dlg.solvers.result import Clock, RunFailed, read_run
from dlg.solvers.tank import results
from dlg.solvers.tank.correction import Correction
from dlg.solvers.tank.paddle import BeyondPaddle
from dlg.solvers.tank.probe import column_of
from dlg.solvers.tank.target import find_target


def hand_out(folder: StudyFolder) -> list[Trial]:
    """Plan the next round if this one is in, write its waves, and return those still to run."""
    study, orders = folder.study, folder.orders
    pending = study.propose(orders.runs, orders.tolerance)
    handed, settings = Handed(study, orders.export or {}), dict[int, str]()
    with tempfile.TemporaryDirectory() as scratch:
        for group in alike(study.trials):
            name = f"settings_{group[0].number:04d}.txt"
            settings |= {trial.number: name for trial in group}
            due = [t for t in group if t in pending and not _file_of(folder, t).exists()]
            if _write(folder, handed, due, place := Path(scratch, name)):
                (place / INDEX).unlink()
                (place / SETTINGS).rename(place / name)
        folder.save()  # the plan comes first, so that no wave is ever on disk without it
        for place in Path(scratch).iterdir():
            for file in (file for file in place.rglob("*") if file.is_file()):
                target = folder.path / file.relative_to(place)
                target.parent.mkdir(parents=True, exist_ok=True)
                with whole_file(target) as draft:
                    draft.write_bytes(file.read_bytes())
    with whole_file(folder.path / INDEX) as draft:
        draft.write_text(handed.index(study.trials, settings))
    return hand_out(folder) if pending and not study.pending else study.pending


def _file_of(folder: StudyFolder, trial: Trial) -> Path:
    suffix = WRITERS[(folder.orders.export or {})["format"]].suffix
    return folder.path / (wave_name(trial.number) + suffix)


def _write(folder: StudyFolder, handed: Handed, due: list[Trial], place: Path) -> bool:
    """Whether any was written. Once a study is under way, a wave beyond the paddle is given up."""
    while due:
        try:
            handed.write(due, place)
        except BeyondPaddle as error:
            if not due[0].round:
                raise
            lost = next(trial for trial in due if wave_name(trial.number) == error.wave)
            folder.study.take(lost, error.need)
            due.remove(lost)
            warn(f"{error.need}; it is left out, as a run that gave no result")
        else:
            return True
    return False


@dataclass
class Collected:
    """What became of the files that were handed in."""

    taken: list[str] = field(default_factory=list)
    refused: dict[str, str] = field(default_factory=dict)
    """Each file's reason."""
    corrections: list[Correction] = field(default_factory=list)


def take_in(
    folder: StudyFolder, files: Sequence[Path], channel: str | None, reading: results.Reading
) -> Collected:
    """Match each file to its wave by name, check it, and keep it."""
    study, orders, done = folder.study, folder.orders, Collected()
    if channel and orders.channel and channel != orders.channel and any(study.finished()):
        raise InputError(
            f"the study in {folder.path} is of the channel {orders.channel}, not {channel}; its "
            "waves were chosen for that one, so start another study"
        )
    orders.channel = channel or orders.channel
    for number, file in results.by_wave(files, partial(number_of, folder), done.refused).items():
        try:
            outcome = _read(folder, study.trials[number], file, reading)
            if not results.needs_another_run(folder.path, file, number, reading, done.corrections):
                study.take(study.trials[number], outcome)
                done.taken.append(wave_name(number))
        except (InputError, RunFailed) as error:
            done.refused[str(file)] = str(error)
    return done


def number_of(folder: StudyFolder, file: Path) -> int:
    """Of the study's wave that a file is named after."""
    if (number := wave_number_in(file)) >= len(folder.study.trials):
        last = wave_name(len(folder.study.trials) - 1)
        raise InputError(f"{file} does not belong to this study, whose last wave is {last}")
    return number


def _read(folder: StudyFolder, trial: Trial, file: Path, reading: results.Reading) -> Outcome:
    study, channel, name = folder.study, folder.orders.channel, wave_name(trial.number)
    if file.resolve() == _file_of(folder, trial).resolve():
        raise InputError(f"{file} is the wave itself; give the solver's result for it")
    wave, t = study.waves([trial]), trial.t
    if in_tank(folder.orders.export or {}) or reading != results.Reading():
        target = find_target(folder.path, trial.number)
        run = results.read_result(file, target, channel, reading, t[-1] / target.wave.scale.time)
    else:
        run = read_run(file, Clock.of(wave, t), channel=column_of(channel))
    outcome = Outcome.of(run)
    for other, known in study.finished():
        if (
            other.record != trial.record
            and np.ptp(outcome.response) > 0
            and np.array_equal(known.response, outcome.response)
        ):
            raise InputError(f"{file} holds the result of {wave_name(other.number)}; run {name}")
        mine, theirs = outcome.units.get(outcome.name), known.units.get(known.name)
        if other != trial and mine and theirs and mine != theirs:
            raise InputError(
                f"{file} is in {mine}, and the other results in {theirs}; use one unit"
            )
    if not results.has_wave(
        outcome.t, outcome.channels, wave, t[0] / 2, min(outcome.capsize, t[-1])
    ):
        raise InputError(
            f"{file} does not belong to {name}: its elevation is that of another wave, or at "
            f"another time or place; run {name} of this study"
        )
    return outcome
