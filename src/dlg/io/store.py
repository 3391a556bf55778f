"""Ensembles in NetCDF-4 files.

Nothing here imports xarray, which takes longer than making the waves.
"""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5netcdf
import h5py
import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._files import whole_file
from dlg.errors import InputError
from dlg.waves import dataset, variables
from dlg.waves.ensemble import Ensemble, require_waves

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_DIMENSIONS = ("wave", "component")
_CHUNK = 2**17  # numbers under one checksum: a megabyte
_CHECKSUM = 4  # bytes
# What h5py raises on a file with bytes changed or missing.
_DAMAGE = (OSError, RuntimeError, LookupError, ValueError, TypeError, AttributeError)


def save(waves: Ensemble, path: str | os.PathLike[str]) -> None:
    """Write design waves to a NetCDF-4 file, with their units, inputs and seed.

    Parameters
    ----------
    waves : Ensemble
        The waves to store.
    path : str or Path
        The file to write. If the write fails or is interrupted, the file is left as it was.
    """
    require_waves(waves)
    _checks.fits_memory(
        f"saving {len(waves):,} waves",
        2 * (waves.phase.size + waves.amplitude.size),
        "save them in parts, as in waves[:100000]",
    )
    with whole_file(_path(path)) as scratch:
        # HDF5 can crash after a failed write, so it never meets the disk.
        scratch.write_bytes(_image(waves).getvalue())


def load(path: str | os.PathLike[str]) -> Ensemble:
    """Read design waves that `save` or ``dlg generate`` wrote, in this release or an earlier one.

    Parameters
    ----------
    path : str or Path
        The NetCDF-4 file.

    Returns
    -------
    Ensemble
        The waves, with their inputs and seed.
    """
    try:
        if not _is_hdf5(_path(path)):
            raise InputError("it is not a NetCDF-4 file; give one from dlg generate or dlg.save")
        with _opened(path) as file:
            found = _variables(file)
            for _, variable in found.values():
                _find_chunks(variable)
            return dataset.from_variables(found, _attributes(file))
    except InputError as error:
        raise InputError(f"cannot load {path}: {error}") from None
    except _DAMAGE as error:
        raise InputError(
            f"cannot load {path}: it is damaged or cut short; copy it or make the waves again"
        ) from error


def is_ensemble_file(path: str | os.PathLike[str]) -> bool:
    """Whether `load` is the reader for this file, be it whole or damaged."""
    try:
        if not _is_hdf5(Path(path)):
            return False
        with _opened(path) as file:
            return str(_attributes(file).get("format")) == variables.FORMAT
    except InputError:
        return False
    except _DAMAGE:
        return True  # no other reader can open it either


@contextmanager
def _opened(path: str | os.PathLike[str]) -> Iterator[h5py.File]:
    """Through Python's own file, since HDF5 would ask for a lock that a cluster may not have."""
    with Path(path).open("rb") as stream, h5py.File(stream, "r") as file:
        yield file


def _path(path: str | os.PathLike[str]) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise InputError(f"path must be a file name, not {type(path).__name__}") from None


def _is_hdf5(path: Path) -> bool:
    try:
        if not path.is_file():
            raise InputError("it is not a file" if path.exists() else "there is no such file")
        with path.open("rb") as file:
            return file.read(len(_SIGNATURE)) == _SIGNATURE
    except OSError as error:
        raise InputError(str(error.strerror)) from error


def _attributes(file: h5py.File) -> dict[str, Any]:
    def simple(value: Any) -> Any:
        if isinstance(value, h5py.Empty):
            return ""
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    return {name: simple(value) for name, value in file.attrs.items()}


def _variables(file: h5py.File) -> dict[str, tuple[tuple[str, ...], h5py.Dataset]]:
    """Each variable with its dimensions, found by NetCDF's numbers for them.

    HDF5's own list of dimensions has no checksum, and reading a damaged one never returns.
    """
    links: list[bytes] = []
    # In any other order, HDF5 1.14 first sorts the names, and crashes if they are damaged.
    file.id.links.iterate(links.append, order=h5py.h5.ITER_NATIVE)
    listed = (name.decode() for name in links)
    own = (name for name in listed if isinstance(file.get(name, getlink=True), h5py.HardLink))
    stored = {name: item for name in own if isinstance(item := file[name], h5py.Dataset)}
    names = {
        int(stored[name].attrs.get("_Netcdf4Dimid", -1)): name
        for name in (*_DIMENSIONS, *variables.PAIR)
        if name in stored
    }

    def dimensions(variable: h5py.Dataset) -> tuple[str, ...]:
        numbers = variable.attrs.get("_Netcdf4Coordinates")
        if numbers is None and variable.ndim == 1 and "_Netcdf4Dimid" in variable.attrs:
            numbers = [variable.attrs["_Netcdf4Dimid"]]  # all that an older h5netcdf writes
        if numbers is None:
            return _DIMENSIONS[-variable.ndim :] if variable.ndim else ()
        return tuple(names.get(int(number), "unknown") for number in numbers)

    return {name: (dimensions(variable), variable) for name, variable in stored.items()}


def _find_chunks(variable: h5py.Dataset) -> None:
    """HDF5's index of chunks has no checksum, so it can lose one or empty it unnoticed.

    A lost chunk would read as zeros, and an empty one would crash the test of its checksum.
    """
    if variable.fletcher32:
        for chunk in variable.iter_chunks():
            _, stored = variable.id.read_direct_chunk([part.start for part in chunk])
            if len(stored) <= _CHECKSUM:
                raise OSError("a chunk is empty")


def _image(waves: Ensemble) -> io.BytesIO:
    """The bytes of the file."""
    image = io.BytesIO()
    with h5netcdf.File(image, "w") as file:
        file.attrs.update(_fixed_text(variables.attributes(waves)))
        file.dimensions = dict(zip(_DIMENSIONS, waves.phase.shape, strict=True))
        if waves.pairs:
            file.dimensions.update(dict.fromkeys(variables.PAIR, len(waves.pairs.tables[0])))
        for name, (dims, values, attrs) in variables.variables(waves, waves.extremes).items():
            checked = {"fletcher32": True, "chunks": _chunks(values.shape)} if dims else {}
            variable = file.create_variable(name, dims, data=values, **checked)
            on_omega = {"coordinates": "omega"} if "component" in dims and name != "omega" else {}
            variable.attrs.update(_fixed_text(attrs | on_omega))
    return image


def _fixed_text(attrs: dict[str, Any]) -> dict[str, Any]:
    """HDF5 checksums text of fixed length, unlike its default, and older NetCDF tools read it."""
    return {name: _fixed(v) if isinstance(v, str) else v for name, v in attrs.items()}


def _fixed(text: str) -> NDArray[np.bytes_]:
    data = text.encode()
    return np.array(data, h5py.string_dtype("utf-8", max(1, len(data))))


def _chunks(shape: tuple[int, ...]) -> tuple[int, ...]:
    """Whole rows, in pieces of equal size so that the last is not mostly padding."""
    most = max(1, _CHUNK // shape[1]) if len(shape) > 1 else _CHUNK
    pieces = -(-shape[0] // most)
    return (-(-shape[0] // pieces), *shape[1:])
