"""A campaign's folder while it is being written.

Workers build each result in a scratch folder. Only the run that holds the lock moves it into
place, so whatever stands under cases/ with a done.json is whole.
"""

import errno
import json
import os
import secrets
import shutil
import socket
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from dlg._files import whole_file
from dlg.campaign.results import CASES, HEADER, SUMMARY, read_header, read_json
from dlg.errors import InputError, warn
from dlg.solvers.store import is_alive

DONE = "done.json"
_LOCK, _WORK = ".lock", ".work"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@dataclass(frozen=True)
class Folder:
    path: Path
    scratch: Path
    """This run's own. The next run removes it, which stops any workers that are left over."""

    def place(self, piece: str) -> Path:
        return self.path / CASES / piece

    def record(self, piece: str, key: str) -> dict[str, Any] | None:
        """What done.json says, if the piece was made from these inputs and is still whole."""
        record = read_json(self.place(piece) / DONE)
        try:
            sizes = record["files"].items()
            whole = all((self.place(piece) / name).stat().st_size == size for name, size in sizes)
        except (OSError, KeyError, AttributeError):
            return None
        return record if whole and record.get("key") == key else None

    def key_of(self, piece: str) -> str:
        return str(read_json(self.place(piece) / DONE).get("key"))

    def commit(self, made: Path, piece: str, *, merge: bool) -> None:
        """Move a sealed scratch folder into place. With `merge`, other things there stay."""
        target = self.place(piece)
        if merge:
            (target / DONE).unlink(missing_ok=True)
            for file in sorted(made.iterdir(), key=lambda path: path.name == DONE):
                file.replace(target / file.name)
            made.rmdir()
        else:
            self.discard(piece)
            target.parent.mkdir(parents=True, exist_ok=True)
            made.rename(target)

    def discard(self, piece: str) -> None:
        """Remove a piece in one step, so that no part of it is ever left in view."""
        if os.path.lexists(self.place(piece)):
            waste = new_folder(self.scratch)
            self.place(piece).rename(waste / "old")
            shutil.rmtree(waste, ignore_errors=True)

    @contextmanager
    def writing(self, target: Path, encoding: str = "utf-8") -> Iterator[IO[str]]:
        """A text file that appears at `target` whole, or not at all."""
        draft = self.scratch / secrets.token_hex(6)
        with draft.open("w", encoding=encoding, newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def claimed(
    path: Path, header: Mapping[str, Any], migrate: Callable[[Path, Mapping[str, Any]], None]
) -> Iterator[Folder]:
    """The folder, locked against other runs and marked as unfinished.

    `migrate` first gets the folder as it was left, and its header.
    """
    if path.exists() and not path.is_dir():
        raise InputError(f"cannot write into {path}: it is a file; give a folder")
    _refuse_foreign(path)
    try:
        path.mkdir(parents=True, exist_ok=True)
        with _locked(path):
            migrate(path, read_header(path) or {})
            work = path.resolve() / _WORK
            shutil.rmtree(work, ignore_errors=True)
            (path / SUMMARY).unlink(missing_ok=True)
            with whole_file(path / HEADER) as draft:
                draft.write_text(json.dumps(header, indent=2) + "\n")
            work.mkdir(exist_ok=True)
            try:
                yield Folder(path.resolve(), new_folder(work))
            finally:
                shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise InputError(cannot_write(path, error)) from error


def cannot_write(path: Path, error: OSError) -> str:
    remedy = "make room" if error.errno in _NO_ROOM else "put that right"
    reason = os.strerror(error.errno) if error.errno else error
    return f"cannot write into {path}: {reason}; {remedy} and run again to resume"


def lack_of_room(error: BaseException | None) -> OSError | None:
    """The full disk or quota that lies behind an error, if that is its cause."""
    while error is not None and not (isinstance(error, OSError) and error.errno in _NO_ROOM):
        error = error.__cause__ or error.__context__
    return error


def new_folder(scratch: Path) -> Path:
    folder = scratch / secrets.token_hex(8)
    folder.mkdir()
    return folder


def seal(folder: Path, key: str, outcome: Mapping[str, Any], *, spare: str | None = None) -> None:
    """Flush a result to the disk and list it in done.json. The folder `spare` is left unlisted."""
    sizes = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if name.parts[0] != spare and path.is_file():
            with path.open("rb+") as file:
                os.fsync(file.fileno())
            sizes[name.as_posix()] = path.stat().st_size
    with whole_file(folder / DONE) as draft:
        draft.write_text(json.dumps({"key": key, "files": sizes, **outcome}, allow_nan=False))


def _refuse_foreign(path: Path) -> None:
    """Never write over files that only share a name with ours."""
    taken = [name for name in (HEADER, SUMMARY, CASES, _WORK) if os.path.lexists(path / name)]
    if taken and read_header(path) is None:
        raise InputError(
            f"{path} holds {taken[0]}, which is not from a campaign; give another folder, or "
            "move it away"
        )


def _lock(file: IO[str]) -> None:
    """Raises BlockingIOError if another process holds it."""
    if sys.platform == "win32":
        import msvcrt

        file.seek(0)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system releases its lock however the process ends. With no locks, the file names us."""
    busy = InputError(
        f"another run is working in {path}; wait for it to end, or give another folder"
    )
    with (path / _LOCK).open("a+") as file:
        try:
            _lock(file)
        except BlockingIOError:
            raise busy from None
        except OSError:
            owner = read_json(path / _LOCK)
            if owner.get("host") == socket.gethostname() and is_alive(owner["pid"]):
                raise busy from None
            if owner.get("host") not in (None, socket.gethostname()):
                warn(f"a run on {owner['host']} has not finished in {path}; if alive, it stops")
        file.truncate(0)
        file.write(json.dumps({"host": socket.gethostname(), "pid": os.getpid()}))
        file.flush()
        try:
            yield
        finally:
            file.truncate(0)
