"""Recognizing a format from the content."""

import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from dlg.errors import InputError
from dlg.io.cells import is_number
from dlg.io.options import listing
from dlg.io.source import MAX_ROWS, Origin, Source, plain

KINDS = {
    **dict.fromkeys(
        ("WAMIT", "HydroStar", "Nemoh", "VERES", "OrcaFlex", "Capytaine", "waveresponse"), "rao"
    ),
    **dict.fromkeys(("NDBC", "SWAN", "WAVEWATCH III", "wavespectra"), "spectrum"),
}
_WORDS = {
    "rao": "RAOs",
    "spectrum": "wave spectra",
    "scatter": "a scatter diagram",
    "elevation": "an elevation record",
}
_FIRST_LINES = {
    "Nemoh": r'"?VARIABLES\s*=.*\|X\|',
    "VERES": r"[^,;#]*- VERES Version|MOTION TRANSFER FUNCTIONS\s+-",
    "NDBC": r"#?YY(YY)?\s+MM\s+DD\s+hh\b",
    "SWAN": r"SWAN\s+1\b",
    "WAVEWATCH III": r"'WAVEWATCH III SPECTRA'",
    "WAMIT": r"WAMIT Numeric Output",
}
_SPECTRA = {"efth", "d2fd", "density", "spectral_wave_density", "AC"}


@contextmanager
def opened(
    given: object, kind: str | None = None, *, as_table: bool = False
) -> Iterator[tuple[Origin, str, Any]]:
    """A file or object: its name for errors, its format, and its `Source`, dataset or object.

    The format of a plain table is "table". Any other must hold data of that `kind`.
    """
    with _opened(given, as_table) as (origin, format, content):
        held = KINDS.get(format, kind)
        if kind and held and held != kind:
            raise origin.error(
                f"it holds {_WORDS[held]} ({format}), not {_WORDS[kind]}; give another file"
            )
        yield origin, format, content


@contextmanager
def _opened(given: object, as_table: bool) -> Iterator[tuple[Origin, str, Any]]:
    if not isinstance(given, str | os.PathLike):
        yield _of_object(given)
        return
    source = Source(given)
    if source.head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        with _netcdf(source) as data:
            yield source, _dataset_format(source, data), data
    elif source.head.startswith(b"MATLAB "):
        raise source.error("a MATLAB file states no units; save it as a table with named columns")
    elif as_table or source.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        yield source, "table", source
    else:
        yield source, _text_format(source), source


def _of_object(given: Any) -> tuple[Origin, str, Any]:
    classes = {(c.__module__.partition(".")[0], c.__name__) for c in type(given).__mro__}
    origin = Origin(f"the {type(given).__name__}")
    if ("waveresponse", "RAO") in classes:
        return origin, "waveresponse", given
    if ("wavespectra", "SpecDataset") in classes:
        given = given.dset
    elif ("xarray", "DataArray") in classes:
        is_rao = "radiating_dof" in given.coords
        if is_rao and "influenced_dof" in given.dims:
            raise origin.error("it is a matrix of coefficients; give the whole dataset")
        given = given.to_dataset(name="RAO" if is_rao else "efth")
    elif ("xarray", "Dataset") not in classes:
        raise InputError(
            "path must be a file's name, a Capytaine or wavespectra xarray object or a "
            f"waveresponse.RAO, not a {type(given).__name__}"
        )
    return origin, _dataset_format(origin, given), given


def _dataset_format(origin: Origin, data: Any) -> str:
    names = set(map(str, data.variables))
    if "radiating_dof" in names:
        return "Capytaine"
    if names & _SPECTRA:
        return "wavespectra"
    raise origin.error(
        f"its variables ({listing(sorted(map(plain, names)), 8)}) are those of neither Capytaine "
        "nor a wave spectrum; give another file"
    )


@contextmanager
def _netcdf(source: Source) -> Iterator[Any]:
    """Opened lazily, so that one site of a large hindcast costs little."""
    import xarray

    def target() -> Any:
        return io.BytesIO(source.data) if source.gzipped else source.path

    with source.library("NetCDF"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the encoding of variables that are not used
        hdf = source.head.startswith(b"\x89HDF")
        if hdf:  # xarray loads every coordinate at once, and these may be compressed
            import h5py

            with h5py.File(target(), "r") as file:
                shapes = [getattr(item, "shape", None) or () for item in file.values()]
            source.limit(
                "rows", max((max(shape, default=0) for shape in shapes), default=0), MAX_ROWS
            )
        data = xarray.open_dataset(target(), engine="h5netcdf" if hdf else "scipy")
    with data:
        yield data


def _text_format(source: Source) -> str:
    first = source.lines[0][1].strip()[:2000]
    for format, pattern in _FIRST_LINES.items():
        if re.match(pattern, first, re.IGNORECASE):
            return format
    if re.search(r"^#[ \t]*(NBHEADING|RAOTYPE)\b", source.text[:20_000], re.MULTILINE):
        return "HydroStar"
    if "\nVesselTypes:" in source.text or first.startswith("VesselTypes:"):
        return "OrcaFlex"
    if first.startswith("%YAML"):
        raise source.error("it is YAML with no VesselTypes; give an OrcaFlex file with a vessel")
    cells = first.split()
    if len(cells) == 7 and cells[2].isdigit() and all(map(is_number, cells)):
        return "WAMIT"
    return "table"
