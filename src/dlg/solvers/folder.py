"""Writing that leaves either the whole export or what was there before."""

import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from dlg.errors import InputError

INDEX, SETTINGS, TARGETS = "index.csv", "settings.txt", "targets"
_WAVE = re.compile(r"wave[_-]?(\d+)", re.IGNORECASE)
_WAVE_FILE = re.compile(r"wave_\d+(/\w+)*(\.\w+)?(?=,)")


def wave_number_in(file: Path) -> int:
    """Of the wave that a file, or the nearest folder above it, is named after."""
    found = next(filter(None, map(_WAVE.search, reversed(file.parts))), None)
    if found is None:
        raise InputError(
            f"{file} is named after no wave; name it as its wave is, such as wave_0003"
        )
    return int(found[1])


@contextmanager
def whole_folder(
    folder: str | os.PathLike[str], names: Sequence[str], overwrite: bool
) -> Iterator[Path]:
    """Yield a scratch folder, and move the files `names` into `folder` if the block succeeds.

    The folder may hold other files, which stay. With `overwrite`, an earlier export's files go.
    """
    if not isinstance(folder, str | os.PathLike) or "\0" in os.fspath(folder):
        raise InputError(f"folder must be a path, not {folder!r}")
    try:
        target = Path(folder).resolve()
        home = next(path for path in (target, *target.parents) if path.exists())
        if not home.is_dir():
            raise InputError(f"cannot write into {folder}: {home} is a file; give a folder")
        replaced = _replaced(target, names, overwrite)
        scratch = home / f".{secrets.token_hex(6)}.partial"
        try:
            (scratch / "new").mkdir(parents=True)
            yield scratch / "new"
            if home == target:
                _merge(scratch, target, names, replaced)
            else:
                target.parent.mkdir(parents=True, exist_ok=True)
                (scratch / "new").rename(target)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(f"cannot write into {folder}: {error.strerror or error}") from error


def _replaced(target: Path, names: Sequence[str], overwrite: bool) -> list[str]:
    """The files in the way, and those that an earlier export's index lists. The index is first."""
    found = [name for name in names if os.path.lexists(target / name)]
    for name in found:
        if (target / name).is_dir():
            raise InputError(f"cannot write {target / name}: it is a folder; give another folder")
    if found and not overwrite:
        raise InputError(
            f"{target} already holds {found[-1]}; give another folder, or set overwrite "
            "(--overwrite) to replace the export in it"
        )
    if INDEX in found:
        lines = (target / INDEX).read_text("utf-8", errors="replace").splitlines()
        listed = (match[0] for match in map(_WAVE_FILE.match, lines) if match)
        found += [name for name in listed if (target / name).is_file()]
        found += [f"{TARGETS}/{file.name}" for file in target.glob(f"{TARGETS}/wave_*")]
    return sorted(set(found), key=lambda name: name != INDEX)


def _merge(scratch: Path, target: Path, names: Sequence[str], replaced: Sequence[str]) -> None:
    """Move the old files out and the new ones in, and undo it all if any move fails."""
    moves = [(target / name, scratch / f"old{i}") for i, name in enumerate(replaced)]
    moves += [(scratch / "new" / name, target / name) for name in names]
    done = []
    try:
        for source, destination in moves:
            destination.parent.mkdir(parents=True, exist_ok=True)
            source.rename(destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            destination.rename(source)
        _prune(target, names)
        raise
    _prune(target, replaced)


def _prune(target: Path, names: Iterable[str]) -> None:
    """Remove the folders of these files that are left empty."""
    for name in names:
        with suppress(OSError):
            for parent in Path(name).parents[:-1]:
                (target / parent).rmdir()
