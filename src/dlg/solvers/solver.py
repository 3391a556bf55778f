"""What every outside solver shares: the way from a wave to a checked, stored result."""

import errno
import os
import shutil
import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg._types import Real
from dlg.errors import InputError, held_warnings
from dlg.solvers.output import Output
from dlg.solvers.process import log_tail
from dlg.solvers.result import Clock, RunFailed, SolverRun, checked_times, solver_run
from dlg.solvers.store import RunStore, fingerprint
from dlg.waves.ensemble import Ensemble, require_ensemble

Tell: TypeAlias = Callable[[str], None]
"""Is told, in a sentence, what the runs will cost."""
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LEAD_PERIODS = 10
_ROOM = 1 << 16  # bytes that a disk which is not full can still take


@dataclass(frozen=True)
class Job:
    identity: object
    """The wave and the solver's inputs, in plain values that owe nothing to their paths."""
    run: Callable[[Path], None]
    """Writes the inputs into a folder and runs the program there, or raises RunFailed."""

    def key(self, clock: Clock) -> str:
        times = [f"{value:.9g}" for value in (clock.event, clock.duration, clock.dt)]
        return fingerprint(times, self.identity)


class Solver(ABC):
    """A program that is run once for each wave. It is a system; `run` gives all that it wrote."""

    store: str | os.PathLike[str] | None
    timeout: float | None
    lead_in: float | None

    batch: ClassVar[int] = 1
    exact_peaks: ClassVar[bool] = True
    """Its series hold the solver's own crests, which need no refining."""

    def __call__(self, waves: Ensemble, t: ArrayLike) -> Real:
        """Run each wave, one after another.

        Parameters
        ----------
        waves : Ensemble
            The waves.
        t : array_like
            Evenly spaced times, in seconds from the event. The solver's clock reads 0 at the first.

        Returns
        -------
        ndarray
            The response in the solver's unit, shaped (len(waves), len(t)).
        """
        rows = [self.run(wave, t).series(t) for wave in require_ensemble(waves)]
        return np.reshape(rows, (len(waves), np.size(t)))

    def run(self, wave: Ensemble, t: ArrayLike) -> SolverRun:
        """Run one wave, or take its run from the store.

        A run that crashes, times out or is cut short raises `RunFailed`. One whose times cannot be
        right raises `dlg.InputError`.

        Parameters
        ----------
        wave : Ensemble
            An ensemble of one wave.
        t : array_like
            Evenly spaced times, in seconds from the event. The solver starts at the first.

        Returns
        -------
        SolverRun
            Every channel, at the solver's own samples.
        """
        if len(require_ensemble(wave)) != 1:
            raise InputError(f"wave holds {len(wave)} waves; give one, as in waves[0]")
        clock = self._clock(wave, t)
        return self._perform(self._job(wave, clock), clock)

    def key(self, wave: Ensemble, t: ArrayLike) -> str:
        """Give the name under which a run is stored.

        Parameters
        ----------
        wave : Ensemble
            An ensemble of one wave.
        t : array_like
            Evenly spaced times, in seconds from the event. The solver starts at the first.

        Returns
        -------
        str
            A digest of all that decides what the solver writes. How the output is read is no part
            of it.
        """
        clock = self._clock(wave, t)
        return self._job(wave, clock).key(clock)

    def is_stored(self, wave: Ensemble, t: ArrayLike) -> bool:
        """Tell whether a run is in the store.

        Parameters
        ----------
        wave : Ensemble
            An ensemble of one wave.
        t : array_like
            Evenly spaced times, in seconds from the event. The solver starts at the first.

        Returns
        -------
        bool
            True if `run` would take it from there.
        """
        return self.store is not None and bool(RunStore(Path(self.store)).record(self.key(wave, t)))

    def adopt(self, folder: Path, wave: Ensemble, t: ArrayLike) -> None:
        """Move a run that was made elsewhere into the store, if it passes the checks.

        Parameters
        ----------
        folder : Path
            The folder that holds the run's output.
        wave : Ensemble
            An ensemble of one wave.
        t : array_like
            Evenly spaced times, in seconds from the event. The solver starts at the first.
        """
        clock = self._clock(wave, t)
        with suppress(InputError, RunFailed), held_warnings():
            checked_times(self._read(folder), clock, early="capsize")
            store = RunStore(Path(self.store or "").absolute())
            store.file(folder, self.key(wave, t), self._kept(folder), _facts(clock, None))

    @property
    def depth(self) -> float | None:
        """The water depth in metres, if the solver's own inputs fix it."""
        return None

    @property
    def heading(self) -> float:
        """The heading of the solver's own waves in degrees from the bow, or else head seas."""
        return 180.0

    def lead_in_for(self, peak_period: float) -> float:
        """Give the time that a run needs before its peaks count.

        Parameters
        ----------
        peak_period : float
            The sea's peak period, in seconds.

        Returns
        -------
        float
            The lead-in, in seconds.
        """
        return self.lead_in or _LEAD_PERIODS * peak_period

    def require(self, channels: Sequence[str], tell: Tell | None = None) -> None:  # noqa: B027
        """Refuse a channel that the solver will not write, if that can be known beforehand.

        Parameters
        ----------
        channels : list of str
            The names of the channels that will be read.
        tell : callable, optional
            A function, such as ``print``, that is told in a sentence what the runs will cost.
        """

    def review(self, runs: Sequence[SolverRun], channel: str | None = None) -> None:  # noqa: B027
        """Warn of whatever this kind of solver is known to get wrong in some runs.

        Parameters
        ----------
        runs : list of SolverRun
            The finished runs.
        channel : str, optional
            The name of a channel. The default is the one that the solver was given.
        """

    def _clock(self, wave: Ensemble, t: ArrayLike) -> Clock:
        return Clock.of(wave, t)

    def _perform(self, job: Job, clock: Clock) -> SolverRun:
        if self.store is None:
            with self._scratch() as (folder, kept):
                output, times, seconds = self._finish(job, clock, folder)
            run = solver_run(output, times, clock, self._channel)
            return replace(run, seconds=seconds, folder=folder if kept else None)
        store, key = RunStore(Path(self.store).absolute()), job.key(clock)
        if record := store.record(key):
            output = self._read(store.place(key))
            times, seconds = checked_times(output, clock, early="capsize"), record["seconds"]
        else:
            with store.attempt(key) as folder:
                output, times, seconds = self._finish(job, clock, folder)
                store.file(folder, key, self._kept(folder), _facts(clock, seconds))
        run = solver_run(output, times, clock, self._channel)
        return replace(run, seconds=seconds, reused=bool(record), folder=store.place(key))

    def _finish(self, job: Job, clock: Clock, folder: Path) -> tuple[Output, Real, float]:
        started = time.monotonic()
        job.run(folder)
        seconds = round(time.monotonic() - started, 3)
        try:
            output = self._read(folder)
        except InputError as error:
            _require_room(folder)
            raise RunFailed(str(error).replace(f"{folder}{os.sep}", "")) from None
        try:
            times = checked_times(output, clock, early="capsize")
        except InputError:
            output.column(self._channel)  # a file of another kind is the likelier cause
            raise
        if times[-1] < clock.duration - clock.dt / 2:
            _require_room(folder)
        return output, times, seconds

    @contextmanager
    def _scratch(self) -> Iterator[tuple[Path, bool]]:
        """A folder for a run that is not stored, and whether it stays."""
        folder = Path(tempfile.mkdtemp(prefix="run_")).resolve()
        try:
            yield folder, False
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    @property
    @abstractmethod
    def _channel(self) -> str | int: ...

    @abstractmethod
    def _job(self, wave: Ensemble, clock: Clock) -> Job: ...

    @abstractmethod
    def _read(self, folder: Path) -> Output: ...

    @abstractmethod
    def _kept(self, folder: Path) -> list[str]:
        """Tidy a finished run's folder, and name the files that `_read` needs."""


def _facts(clock: Clock, seconds: float | None) -> dict[str, float | None]:
    return {"seconds": seconds, "duration": clock.duration, "event": clock.event}


def _require_room(folder: Path) -> None:
    """Many solvers exit with 0 after a write has failed, and leave what looks like a capsize."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(os.urandom(_ROOM))
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise RunFailed(f"the solver's output is cut short: {error.strerror}") from error
    said = log_tail(folder).lower()
    if reason := next((text for text in map(os.strerror, _NO_ROOM) if text.lower() in said), None):
        raise RunFailed(f"the solver's output is cut short, and its log says: {reason}")
