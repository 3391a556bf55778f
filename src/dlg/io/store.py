"""Ensembles in NetCDF-4 files.

They go through h5netcdf alone, since importing xarray takes longer than making the waves.
"""

import io
import os
from pathlib import Path

import h5netcdf

from dlg import _checks
from dlg._files import whole_file
from dlg.errors import InputError
from dlg.waves import dataset
from dlg.waves.ensemble import Ensemble

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_CHUNK = 2**17  # numbers under one checksum: a megabyte
# What HDF5 and h5netcdf raise on a file with bytes changed or missing.
_DAMAGE = (OSError, RuntimeError, LookupError, ValueError, TypeError, AttributeError)


def save(waves: Ensemble, path: str | os.PathLike[str]) -> None:
    """Write the waves as NetCDF-4, with their units, inputs and seed.

    If the write fails or is interrupted, `path` is left as it was.
    """
    if not isinstance(waves, Ensemble):
        raise InputError(f"waves must be a dlg.Ensemble, not {type(waves).__name__}")
    if not len(waves):
        raise InputError("waves is empty; select at least one wave to save")
    _checks.fits_memory(
        f"saving {len(waves):,} waves",
        2 * (waves.phase.size + waves.amplitude.size),
        "save them in parts, as in waves[:100000]",
    )
    with whole_file(_path(path)) as scratch:
        # HDF5 can crash after a failed write, so it never meets the disk.
        scratch.write_bytes(_image(waves).getbuffer())


def load(path: str | os.PathLike[str]) -> Ensemble:
    """Read waves that `save` wrote, in this release or an earlier one."""
    try:
        if not _is_hdf5(_path(path)):
            raise InputError("it is not a NetCDF-4 file; give one from dlg generate or dlg.save")
        with h5netcdf.File(os.fspath(path), "r", phony_dims="access") as file:
            found = {name: (v.dimensions, v) for name, v in file.variables.items()}
            return dataset.from_variables(found, dict(file.attrs))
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
        with h5netcdf.File(os.fspath(path), "r", phony_dims="access") as file:
            return str(file.attrs.get("format")) == dataset.FORMAT
    except InputError:
        return False
    except _DAMAGE:
        return True  # no other reader can open it either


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


def _image(waves: Ensemble) -> io.BytesIO:
    """The bytes of the file."""
    image = io.BytesIO()
    with h5netcdf.File(image, "w") as file:
        file.attrs.update(dataset.attributes(waves))
        file.dimensions = {"wave": len(waves), "component": len(waves.components)}
        for name, (dims, values, attrs) in dataset.variables(waves).items():
            checked = {"fletcher32": True, "chunks": _chunks(values.shape)} if dims else {}
            variable = file.create_variable(name, dims, data=values, **checked)
            variable.attrs.update(attrs)
            if "component" in dims and name != "omega":
                variable.attrs["coordinates"] = "omega"
    return image


def _chunks(shape: tuple[int, ...]) -> tuple[int, ...]:
    """Whole rows, in pieces of equal size so that the last is not mostly padding."""
    most = max(1, _CHUNK // shape[1]) if len(shape) > 1 else _CHUNK
    pieces = -(-shape[0] // most)
    return (-(-shape[0] // pieces), *shape[1:])
