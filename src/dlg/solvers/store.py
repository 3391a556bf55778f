"""The store of runs: a folder for each finished run, named by the content of its inputs.

A run is made in a scratch folder and filed by one rename, so the store needs no locks, and any
number of processes may share it. Nothing that has finished is ever deleted.
"""

import hashlib
import json
import os
import secrets
import shutil
import socket
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from dlg._files import whole_file
from dlg.waves.ensemble import Ensemble

RECORD, FAILED, _RUNNING = "run.json", "failed", ".running"
_LITTER = (
    *("__pycache__", "*.pyc", ".git", ".svn", ".hg", ".ipynb_checkpoints"),
    *(".DS_Store", "._*", "Thumbs.db", "desktop.ini", "*~", ".*.sw?", ".nfs*"),
)


def fingerprint(*parts: object) -> str:
    """A digest of plain values, the same on every machine."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()


def is_litter(name: str | Path) -> bool:
    """Whether tools leave such a file or folder behind, so that it is no input of a solver."""
    return any(Path(part).match(kind) for part in Path(name).parts for kind in _LITTER)


def wave_key(wave: Ensemble, *, with_response: bool = False) -> str:
    """A digest of one wave, rounded so that the last digits of another processor do not count."""
    sea = wave.components
    heights = (wave.amplitude * np.exp(1j * wave.phase)).ravel()
    parts = [1e8 * sea.omega, 1e6 * (sea.direction % 360), 1e7 * heights.view(float)]
    size = float(np.abs(wave.transfer).max()) if with_response else 0.0
    if size:
        parts.append(1e6 * np.ascontiguousarray(wave.transfer / size, complex).view(float))
    numbers = np.rint(np.concatenate(parts)).astype("<i8").tobytes()
    scalars = [f"{value + 0.0:.7g}" for value in (sea.heading, sea.speed, sea.depth, size)]
    return fingerprint(hashlib.sha256(numbers).hexdigest(), scalars)


@dataclass(frozen=True)
class RunStore:
    path: Path

    def place(self, key: str) -> Path:
        return self.path / key[:24]

    def record(self, key: str) -> dict[str, Any] | None:
        """What is known of the finished run with that key, if it is there and whole."""
        place = self.place(key)
        try:
            record: dict[str, Any] = json.loads((place / RECORD).read_bytes())
            sizes = record["files"].items()
            whole = all((place / name).stat().st_size == size for name, size in sizes)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None
        return record if whole and record.get("key") == key else None

    def records(self) -> Iterator[dict[str, Any]]:
        for path in self.path.glob(f"*/{RECORD}"):
            with suppress(OSError, ValueError, KeyError, TypeError):  # it may be the user's own
                if record := self.record(json.loads(path.read_bytes())["key"]):
                    yield record

    def failed_place(self, key: str) -> Path:
        """Where the last failed attempt is kept."""
        return self.path / FAILED / key[:24]

    @contextmanager
    def attempt(self, key: str) -> Iterator[Path]:
        """A scratch folder for `file`. One that is not filed is kept among the failed."""
        self._sweep()
        scratch = (
            self.path / _RUNNING / f"{os.getpid()}-{secrets.token_hex(4)}@{socket.gethostname()}"
        )
        scratch.mkdir(parents=True)
        try:
            yield scratch
        finally:
            if scratch.exists():
                with suppress(OSError):
                    shutil.rmtree(self.failed_place(key), ignore_errors=True)
                    self.failed_place(key).parent.mkdir(exist_ok=True)
                    scratch.rename(self.failed_place(key))

    def file(self, made: Path, key: str, files: Iterable[str], facts: Mapping[str, Any]) -> None:
        """Move a finished run into place. `files` are those that its result is read from."""
        sizes = {}
        for name in files:
            # Windows flushes only what is open for writing.
            with (made / name).open("rb" if os.name == "posix" else "rb+") as file:
                os.fsync(file.fileno())
            sizes[name] = (made / name).stat().st_size
        with whole_file(made / RECORD) as draft:
            draft.write_text(json.dumps({"key": key, "files": sizes, **facts}, indent=1) + "\n")
        place = self.place(key)
        if place.exists() and self.record(key) is None:
            with suppress(FileNotFoundError):
                place.rename(place.with_name(f"{place.name}-damaged-{secrets.token_hex(3)}"))
        try:
            made.rename(place)
        except OSError:
            if self.record(key) is None:
                raise
            shutil.rmtree(made, ignore_errors=True)  # its twin, from another process, came first
        shutil.rmtree(self.failed_place(key), ignore_errors=True)

    def _sweep(self) -> None:
        """Remove the unfinished runs of this machine's processes that have died."""
        for scratch in (self.path / _RUNNING).glob("*-*@*"):
            name, _, host = scratch.name.partition("@")
            if host == socket.gethostname() and not is_alive(int(name.partition("-")[0])):
                shutil.rmtree(scratch, ignore_errors=True)


def is_alive(pid: int) -> bool:
    if os.name == "posix":
        try:
            os.kill(pid, 0)
        except ProcessLookupError:
            return False
        except PermissionError:
            pass
    return True
