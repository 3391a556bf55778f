"""A solver that is run as a command, as a system."""

import copy
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg.errors import InputError
from dlg.solvers.export import FORMATS, export
from dlg.solvers.inputs import Inputs
from dlg.solvers.output import Output, read_output
from dlg.solvers.process import LOG, execute, exit_failure, log_tail
from dlg.solvers.result import Clock
from dlg.solvers.solver import Job, Solver
from dlg.solvers.store import wave_key
from dlg.waves.ensemble import Ensemble

_SET_BY_RUN = ("time", "duration", "dt", "format", "realizations", "overwrite")


@dataclass(frozen=True)
class ExternalSolver(Solver):
    """A system that runs your own program once for each wave, and reads its response.

    Each wave is exported to a fresh folder, and the command is run there. A run that exits with an
    error, times out or is cut short raises `RunFailed`, which `exposure_maximum` counts as a
    failure. A run that stops early is NaN from there on.

    Parameters
    ----------
    command : list of str or Path
        The program and its arguments, as a list; no shell is involved. In each of them, ``{wave}``,
        ``{output}`` and ``{folder}`` become paths, and ``{duration}`` and ``{dt}`` become seconds.
    timeout : float
        The seconds after which a run is killed, with all that it started, and counts as failed.
    format : str, default "csv"
        The format of the wave file, as for `dlg.export`.
    output : str, default "response.csv"
        The file that the solver writes in the folder. It is a table whose first column is the time,
        from 0 to ``{duration}``. Lines of text are skipped.
    column : int, default 1
        The response's column, counted from 0.
    channel : str, optional
        The response's name in the header, in place of `column`.
    read : callable, optional
        For any other output, a function that takes the file's path and returns (times, response).
    store : str or Path, optional
        A folder that keeps every finished run, which is used again for the same wave and inputs.
    inputs : list of str or Path, optional
        The files and folders that the solver reads. Their content is part of a stored run's key, as
        is that of the files that the command names.
    home : str or Path, optional
        The folder from which relative names in `command` and `inputs` start. It is also ``{here}``.
    keep : bool, default True
        Whether a stored run keeps all its files, or only `output` and the log.
    lead_in : float, optional
        The seconds that the solver needs to forget its start, for `solve`. The default is ten peak
        periods.
    folder : str or Path, optional
        Where to keep the runs' folders, if there is no store. By default each is deleted.
    export_options : mapping, optional
        Further options for `dlg.export`.
    facts : mapping, optional
        Further names in braces for the command, each with its text.

    Attributes
    ----------
    files : object
        The program and the input files that were found, with their digests.
    """

    command: Sequence[str | os.PathLike[str]]
    _: KW_ONLY
    timeout: float
    format: str = "csv"
    output: str = "response.csv"
    column: int = 1
    channel: str | None = None
    read: Callable[[Path], tuple[ArrayLike, ArrayLike]] | None = None
    store: str | os.PathLike[str] | None = None
    inputs: Sequence[str | os.PathLike[str]] = ()
    home: str | os.PathLike[str] | None = None
    keep: bool = True
    lead_in: float | None = None
    folder: str | os.PathLike[str] | None = None
    export_options: Mapping[str, Any] = field(default_factory=dict)
    facts: Mapping[str, str] = field(default_factory=dict)
    files: Inputs = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        words = self.command
        if not isinstance(words, list | tuple) or not words:
            raise InputError(
                f'command must be a list such as ["solver", "{{wave}}"], not {words!r}'
            )
        if not all(isinstance(word, str | os.PathLike) for word in words):
            raise InputError(f"command must hold only text and paths, not {words!r}")
        if isinstance(self.inputs, str | os.PathLike):
            raise InputError(f"inputs must be a list of files and folders, not {self.inputs!r}")
        _checks.positive("timeout", self.timeout)
        if self.lead_in is not None:
            _checks.positive("lead_in", self.lead_in)
        _checks.choice("format", self.format, FORMATS)
        _checks.count("column", self.column)
        if Path(self.output).is_absolute() or ".." in Path(self.output).parts:
            raise InputError(f"output must name a file in the run's folder, not {self.output!r}")
        if self.folder is not None and not Path(self.folder).is_dir():
            raise InputError(f"there is no folder {self.folder} to keep the runs in; create it")
        if self.folder is not None and self.store is not None:
            raise InputError("the store keeps each run's folder; leave folder out")
        if self.format == "paddle":
            raise InputError(
                "a paddle's runs are made by hand; use dlg export or dlg screen --format"
            )
        if taken := sorted(set(self.export_options) & set(_SET_BY_RUN)):
            raise InputError(f"export_options holds {taken[0]}, which each run sets; remove it")
        self._find_files([os.fspath(word) for word in words])

    def _find_files(self, words: list[str]) -> None:
        home = None if self.home is None else Path(self.home).absolute()
        # The run has a folder of its own, where a relative path would mean something else.
        if home is None and (program := shutil.which(words[0])):
            words[0] = str(Path(program).absolute())
        vars(self)["command"] = tuple(words)
        words = ["{output}" if home and word == self.output else word for word in words]
        if home is None and self.store is None:
            files = Inputs(tuple(words), {}, {}, {})
        else:
            files = Inputs.of(words, [os.fspath(name) for name in self.inputs], home)
        if not (program := shutil.which(files.words[0])):
            raise InputError(
                f"command starts with {words[0]!r}, which is no program; give its path"
            )
        vars(self)["files"] = replace(
            files, words=(str(Path(program).absolute()), *files.words[1:])
        )

    def knowing(self, facts: Mapping[str, str]) -> Self:
        """Give the same solver with other `facts`, without reading its inputs again.

        Parameters
        ----------
        facts : mapping
            The names in braces for the command, each with its text.

        Returns
        -------
        ExternalSolver
            A copy with those facts.
        """
        twin = copy.copy(self)
        vars(twin)["facts"] = facts
        return twin

    @property
    def _channel(self) -> str | int:
        return 1 if self.read else self.channel or self.column

    def _job(self, wave: Ensemble, clock: Clock) -> Job:
        digests = self.files.digests
        words = [os.fspath(word).removeprefix("{here}/") for word in self.command]
        named = {name: digest for name, digest in digests.items() if name not in words}
        words = [digests.get(word) or _filled(word, self.facts) for word in words]
        options = {
            key: float(value) for key, value in self.export_options.items() if value is not None
        }
        content = wave_key(wave, with_response=self.format.startswith("csv"))
        identity = content, words, named, self.format, self.output, options
        return Job(identity, partial(self._execute, wave, clock))

    def _execute(self, wave: Ensemble, clock: Clock, folder: Path) -> None:
        times = {"time": clock.event, "duration": clock.duration, "dt": clock.dt}
        settings: dict[str, Any] = {**times, **self.export_options}
        names = {
            "wave": str(export(wave, folder, format=self.format, **settings).files[0]),
            "output": str(folder / self.output),
            "folder": str(folder),
            "duration": f"{clock.duration:.12g}",
            "dt": f"{clock.dt:.12g}",
        }
        with self.files.lending(folder) as words:
            command = [_filled(word, {**self.facts, **names}) for word in words]
            status = execute(command, folder, self.timeout)
        if status:
            last = log_tail(folder).strip().rpartition("\n")[2]
            raise exit_failure(status, last.replace(f"{folder}{os.sep}", "")[-200:])

    def _read(self, folder: Path) -> Output:
        path = folder / self.output
        if not path.is_file():
            raise InputError(f"the solver wrote no {self.output}")
        if not self.read:
            return replace(read_output(path), file=self.output)
        times, response = (np.asarray(column, float) for column in self.read(path))
        if times.ndim != 1 or times.shape != response.shape:
            raise InputError(f"{self.output} does not hold a response at rising times")
        values = np.array([times, response])
        return Output(self.output, ("time", "response"), ("", ""), values, is_series=times.size > 2)

    def _kept(self, folder: Path) -> list[str]:
        needed = {LOG, Path(self.output).parts[0]}
        for path in () if self.keep or self.read else list(folder.iterdir()):
            if path.name not in needed:
                shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
        return [self.output]

    @contextmanager
    def _scratch(self) -> Iterator[tuple[Path, bool]]:
        if self.folder is None:
            with super()._scratch() as scratch:
                yield scratch
        else:
            yield Path(tempfile.mkdtemp(prefix="run_", dir=self.folder)).resolve(), True


def _filled(word: str, names: Mapping[str, str]) -> str:
    for name, value in names.items():
        word = word.replace(f"{{{name}}}", value)
    return word
