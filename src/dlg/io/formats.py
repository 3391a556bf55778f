"""Every format that dlg reads: its name, what it holds, how it is recognized and how it is read."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from dlg.io import outb
from dlg.io.asking import Options, listing
from dlg.io.qtfs import hydrostar as hydrostar_qtf
from dlg.io.qtfs import nemoh as nemoh_qtf
from dlg.io.qtfs import wamit as wamit_qtf
from dlg.io.raos import (
    aqwa,
    capytaine,
    hydrostar,
    maxsurf,
    nemoh,
    objects,
    orcaflex,
    orcaflex_text,
    sesam,
    veres,
    wamit,
    wamit_out,
)
from dlg.io.seas import buoys, hindcast, ndbc, swan
from dlg.io.source import Loaded, Origin, Source, load, plain
from dlg.io.states import netcdf, stdmet
from dlg.io.table import Sheet
from dlg.io.unusable import UNUSABLE

KINDS = {
    "rao": "RAOs",
    "qtf": "quadratic transfer functions",
    "spectrum": "wave spectra",
    "scatter": "a scatter diagram",
    "sea_states": "sea states",
    "elevation": "a time series",
}


class Format(NamedTuple):
    name: str
    kind: str | None
    """A key of KINDS. A plain table has none, since its columns tell what it holds."""
    recognize: Callable[[Origin], bool]
    read: Callable[[Any, Options], Any]
    """Gives `Curves` for RAOs, `Forces` for QTFs, `Spectra` for spectra, or a `Sheet` of cells."""
    options: tuple[str, ...] = ()
    """The fields of `Options` that it takes. Any other is refused."""


def text(pattern: str, head: int | None = 20_000) -> Callable[[Origin], bool]:
    """Text with a line that starts so. ``\\A\\s*`` ties the pattern to the first line."""
    search = re.compile(f"^(?:{pattern})", re.IGNORECASE | re.MULTILINE).search
    return lambda file: isinstance(file, Source) and file.is_text and bool(search(file.text[:head]))


def variables(*names: str) -> Callable[[Origin], bool]:
    """A NetCDF file or an xarray object with one of these variables."""
    return lambda source: isinstance(source, Loaded) and not source.variables.isdisjoint(names)


_SPECTRA = ("efth", "d2fd", "density")
_PHASES = ("phase_unit", "phase_convention", "unit")
_SCALES = ("frequency_unit", "length", "density")
TABLE = Format("table", None, lambda source: isinstance(source, Source), Sheet, Options._fields)
# The first that recognizes a file reads it.
FORMATS = (
    Format("OpenFAST", "elevation", outb.is_outb, outb.OutbSheet),
    Format("WAMIT QTF", "qtf", text(wamit_qtf.QTF_START), wamit_qtf.read, _SCALES),
    Format("WAMIT mean drift", "qtf", text(wamit_qtf.DRIFT_START), wamit_qtf.read_drift, _SCALES),
    Format("HydroStar QTF", "qtf", text(hydrostar_qtf.START), hydrostar_qtf.read),
    Format("Nemoh QTF", "qtf", text(nemoh_qtf.START), nemoh_qtf.read, ("density",)),
    Format("Nemoh", "rao", text(r'\A\s*"?VARIABLES\s*=.*\|X\|'), nemoh.read, ("unit",)),
    Format("VERES", "rao", text(veres.TITLE), veres.read),
    Format("HydroStar", "rao", text(r"#[ \t]*(NBHEADING|RAOTYPE)\b"), hydrostar.read, ("unit",)),
    Format("OrcaFlex", "rao", text(r"VesselTypes:|\A\s*%YAML", None), orcaflex.read),
    Format("WAMIT", "rao", text(wamit.START), wamit.read, ("frequency_unit", "length")),
    Format("WAMIT .out", "rao", text(wamit_out.START), wamit_out.read),
    Format("Aqwa", "rao", text(aqwa.START, 1_000_000), aqwa.read),
    Format("Sesam", "rao", text(sesam.START), sesam.read),
    Format("Maxsurf Motions", "rao", maxsurf.recognize, maxsurf.read),
    Format("OrcaFlex text", "rao", text(orcaflex_text.START), orcaflex_text.read, _PHASES),
    Format("Capytaine", "rao", variables("radiating_dof"), capytaine.read),
    Format("waveresponse", "rao", objects.is_waveresponse, objects.from_waveresponse, ("unit",)),
    Format("NDBC stdmet", "sea_states", stdmet.is_stdmet, stdmet.read, ("period",)),
    Format("NDBC", "spectrum", text(r"\A\s*#?YY(YY)?\s+MM\s+DD\s+hh\b"), ndbc.read),
    Format("SWAN", "spectrum", text(r"\A\s*SWAN\s+1\b"), swan.read, ("site",)),
    Format("WAVEWATCH III", "spectrum", text(r"\A\s*'WAVEWATCH III"), hindcast.read_ww3, ("site",)),
    Format("TRIAXYS", "spectrum", text(r"\A\s*TRIAXYS BUOY"), buoys.read_triaxys),
    Format("Datawell", "spectrum", text(buoys.DATAWELL), buoys.read_datawell),
    Format("Spotter", "spectrum", buoys.is_spotter, buoys.read_spotter),
    Format("Obscape", "spectrum", text(r"# *Rows \[Hz\] *="), buoys.read_obscape),
    Format("Octopus", "spectrum", text(r"nfreqs *, *\d+.*\nndir *,"), buoys.read_octopus),
    Format("NDBC NetCDF", "spectrum", variables("spectral_wave_density"), ndbc.read_netcdf),
    Format("WWM", "spectrum", variables("SPSIG"), hindcast.read_wwm, ("site",)),
    Format("wavespectra", "spectrum", variables(*_SPECTRA), hindcast.read_dataset, ("site",)),
    Format("hindcast", "sea_states", netcdf.holds_states, netcdf.read, ("period", "site")),
    TABLE,
)


@contextmanager
def opened(given: object, kind: str | None, options: Options) -> Iterator[tuple[Origin, str, Any]]:
    """A file or object that holds data of that kind: its origin, its format's name, its content."""
    with np.errstate(all="ignore"), load(given) as source:  # what is not finite is refused
        formats = (TABLE,) if options.columns and isinstance(source, Source) else FORMATS
        format = next((format for format in formats if format.recognize(source)), None)
        if format is None:
            held = listing(sorted(map(plain, getattr(source, "variables", ()))), 8)
            known = listing(format.name for format in FORMATS if kind in (None, format.kind))
            raise source.error(f"its variables ({held}) fit no format that dlg reads: {known}")
        binary = format.recognize is outb.is_outb
        for pattern, what in UNUSABLE.items() if formats is FORMATS and not binary else ():
            if text(pattern)(source):
                raise source.error(f"it is {what}")
        counted = (kind, format.kind) == ("scatter", "sea_states")
        if kind and format.kind not in (None, kind) and not counted:
            raise source.error(
                f"it holds {KINDS[format.kind or kind]} ({format.name}), not {KINDS[kind]}; "
                "give another file"
            )
        options.allow(source, f"the {format.name} format", format.options)
        found = format.read(source, options)
        if format.kind == "rao" and not found.curves:
            raise source.error("it holds no RAO; check that the run finished")
        yield source, format.name, found
