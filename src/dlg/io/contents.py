"""Listing what an input file holds."""

import math
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from dlg._types import Real
from dlg.errors import InputError, held_warnings, warn
from dlg.io.asking import AmbiguousError, Options, listing
from dlg.io.formats import KINDS, opened
from dlg.io.qtfs.forces import Forces
from dlg.io.qtfs.select import as_qtf
from dlg.io.raos import tables
from dlg.io.raos.curves import Curve, Curves
from dlg.io.raos.select import checked
from dlg.io.raos.symmetry import shows_symmetry
from dlg.io.seas import elevation, gaps, scatter, spectrum
from dlg.io.seas.series import Spectra, stamp
from dlg.io.source import FilePath, Origin
from dlg.io.states.rows import Rows, joined
from dlg.io.table import Sheet, Table
from dlg.linear.scatter import ScatterDiagram
from dlg.linear.sea_states import as_scatter, facts

_ENOUGH_ROWS = 3000  # to tell what a table holds


@dataclass(frozen=True, kw_only=True)
class Contents:
    """What a file holds, as `describe` returns it. A field that does not apply is empty.

    Attributes
    ----------
    kind : str
        One of ``"rao"``, ``"qtf"``, ``"spectrum"``, ``"scatter"``, ``"sea_states"`` and
        ``"elevation"``.
    format : str
        The name of the file's format.
    responses : tuple of str
        The names that `dof` takes, or the columns of a record.
    headings : tuple of float
        The headings in degrees, where 180 is head seas.
    speeds : tuple of float
        The speeds, in m/s.
    times : tuple of str
        The times of the spectra that are not missing, in UTC.
    sites : tuple of str
        The names of the sites.
    details : dict
        Further facts in words, under their labels.
    """

    kind: str
    format: str
    responses: tuple[str, ...] = ()
    headings: tuple[float, ...] = ()
    speeds: tuple[float, ...] = ()
    times: tuple[str, ...] = field(default=(), repr=False)
    sites: tuple[str, ...] = ()
    details: dict[str, str] = field(default_factory=dict)

    def rows(self) -> list[tuple[str, str]]:
        """Give the summary that ``dlg info`` prints.

        Returns
        -------
        list of pair of str
            A label and a text for each line.
        """
        times = self.times
        rows = {
            "Holds": KINDS[self.kind],
            "Format": self.format,
            "Responses": listing(self.responses, 100),
            "Headings": self.headings and f"{listing(self.headings)} degrees (180 is head seas)",
            "Speeds": self.speeds and f"{listing(self.speeds)} m/s",
            "Sites": listing(self.sites),
            "Times": f"{len(times):,} from {times[0]} to {times[-1]} UTC" if times else "",
        }
        return [(label, text) for label, text in (rows | self.details).items() if text]

    def to_dict(self) -> dict[str, Any]:
        """Give the fields as plain values, ready for JSON.

        Returns
        -------
        dict
            Each field under its name.
        """
        return asdict(self)


def describe(path: FilePath | object, *, sheet: str | None = None) -> Contents:
    """List the responses, headings and speeds, or the times and sites, in any input file.

    Parameters
    ----------
    path : str or Path or object
        A file of any format that dlg reads, or an object that one of its readers takes.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    Contents
        What the file holds. Where a table leaves a unit open, the details say which option it
        needs.
    """
    with held_warnings() as warnings:
        found = _described(path, Options(sheet=sheet, any_site=True))
    notes = [warning.removeprefix(f"{path}: ") for warning in warnings]
    return replace(found, details=found.details | {"Note": notes[0]}) if notes else found


def _described(path: object, options: Options) -> Contents:
    """List what does not depend on the open questions, and pass the first of them on."""
    try:
        with opened(path, None, options) as (source, format, found):
            if isinstance(found, Rows):
                return _of_states(source, found, format)
            if isinstance(found, Forces):
                return _of_qtfs(source, found, format)
            if isinstance(found, Sheet):
                return _of_sheet(found, format)
            return (_of_raos if isinstance(found, Curves) else _of_spectra)(source, found, format)
    except AmbiguousError as error:
        guesses: dict[str, Any] = {name: values[0] for name, values in error.choices.items()}
        if all(getattr(options, name) is not None for name in guesses):
            raise
        with held_warnings():  # they would be about the guesses
            guessed = _described(path, options._replace(**guesses))
        if guesses.keys() & {"heading", "speed"}:
            guessed = replace(guessed, headings=(), speeds=())
        return replace(guessed, details={"Needs": str(error).removeprefix(f"{path}: ")})


def _of_sheet(sheet: Sheet, format: str) -> Contents:
    if scatter.holds_scatter(sheet):
        found = scatter.from_sheet(sheet)
        if isinstance(found, Rows) and found.weights is None:
            return _of_states(sheet.source, found, format)
        return _of_scatter(
            as_scatter(joined(sheet.source, [found])) if isinstance(found, Rows) else found
        )
    head = sheet.part(sheet.rows[:_ENOUGH_ROWS])
    try:
        labels = Table(head).labels
    except InputError:  # blocks of RAOs are no one table
        labels = []
    densities = any(map(spectrum.is_density, labels)) and any(x.is_frequency for x in labels)
    timed = any(map(elevation.is_time, labels))
    if not (densities and len(labels) == 2) and tables.holds_raos(head):
        try:
            name = "WDRT" if tables.is_wdrt(labels) else format
            return _of_raos(sheet.source, tables.read(sheet), name)
        except InputError as error:
            if not (densities or timed) or "phase_unit" in getattr(error, "choices", ()):
                raise
    if densities:
        return _of_spectra(sheet.source, spectrum.from_table(Table(sheet)), format)
    return _of_record(Table(sheet), format)


def _frequencies(omega: Real) -> str:
    omega = np.unique(omega[np.isfinite(omega)])
    return f"{omega.size:,} from {omega[0]:.4g} to {omega[-1]:.4g} rad/s" if omega.size else ""


def _depth(depth: float | None) -> str:
    return "deep water" if depth == math.inf else f"{depth:g} m" if depth else ""


def _readable(source: Origin, found: Curves) -> list[Curve]:
    """The curves of the responses that `read_rao` will accept."""
    faults: dict[str, InputError] = {}
    for curve in found.curves:
        try:
            checked(source, curve)
        except InputError as error:
            faults.setdefault(curve.name, error)
    curves = [curve for curve in found.curves if curve.name not in faults]
    for fault in faults.values():
        if not curves:
            raise fault
        warn(str(fault))
    return curves


def _of_raos(source: Origin, found: Curves, format: str) -> Contents:
    curves = _readable(source, found)
    units = {curve.name: curve.unit for curve in curves}
    details = {
        "Units": listing(dict.fromkeys(f"{unit}/m" for unit in units.values() if unit)),
        "Frequencies": _frequencies(np.concatenate([curve.omega for curve in curves])),
        "Depth": _depth(found.depth),
        "Symmetry": "port and starboard, so 360 less each heading is there too"
        * shows_symmetry(found),
        "Phases": "none, so it serves for statistics but not for design waves"
        * (not any(curve.phased for curve in curves)),
        "Note": next((curve.doubts[0] for curve in curves if curve.doubts), ""),
    }
    return Contents(
        kind="rao",
        format=format,
        responses=tuple(units),
        headings=tuple(sorted({c.heading for c in curves if c.heading is not None})),
        speeds=tuple(sorted({c.speed for c in curves if c.speed is not None})),
        details={label: text for label, text in details.items() if text},
    )


def _of_qtfs(source: Origin, found: Forces, format: str) -> Contents:
    qtfs = [as_qtf(source, found, force, (0.0, 0.0)) for force in found.forces]
    first = qtfs[0]
    pairs = f"{found.kind} frequencies, of waves up to {first.max_difference:.4g} rad/s apart"
    details = {
        "Pairs": "mean drift alone, for Newman's approximation" if first.is_newman else pairs,
        "Units": listing(dict.fromkeys(f"{qtf.unit}/m^2" for qtf in qtfs if qtf.unit)),
        "Frequencies": _frequencies(first.omega),
        "Depth": _depth(found.depth),
        "Note": next(iter(found.doubts), ""),
    }
    return Contents(
        kind="qtf",
        format=format,
        responses=tuple(found.names),
        headings=tuple(sorted({force.heading for force in found.forces})),
        speeds=() if found.speed is None else (found.speed,),
        details={label: text for label, text in details.items() if text},
    )


def _of_spectra(source: Origin, found: Spectra, format: str) -> Contents:
    present = np.isfinite(found.hs)
    one_site = not (found.sites or found.grid)  # heights and gaps differ between sites
    if one_site:
        for doubt in spectrum.one_sea(source, found, found.index(source, "max"))[1]:
            warn(doubt)
    details = {"Frequencies": _frequencies(found.omega)}
    if found.directions is not None:
        details["Directions"] = str(found.directions.size)
    elif found.moments is not None and np.isfinite(found.moments[0]).any():
        details["Directions"] = "a mean and a spread at each frequency"
    if found.grid:
        details["Grid"] = found.grid
    if one_site and not present.all():
        details["Missing"] = f"{np.count_nonzero(~present):,} of {present.size:,} spectra"
    if one_site:
        at = int(np.argmax(np.where(present, found.hs, -1)))
        when = "" if found.times is None else f" at {stamp(found.times[at])}"
        details["Largest Hs" if present.size > 1 else "Hs"] = f"{found.hs[at]:.3g} m{when}"
    times = () if found.times is None else tuple(map(stamp, found.times[present | (not one_site)]))
    return Contents(kind="spectrum", format=format, times=times, sites=found.sites, details=details)


def _of_states(source: Origin, found: Rows, format: str) -> Contents:
    return Contents(kind="sea_states", format=format, details=facts(joined(source, [found])))


def _of_scatter(found: ScatterDiagram) -> Contents:
    details = {
        "Hs": f"{found.hs.size} classes from {found.hs[0]:g} to {found.hs[-1]:g} m",
        found.period_kind.title(): (
            f"{found.period.size} classes from {found.period[0]:g} to {found.period[-1]:g} s"
        ),
        "Sea states": f"{len(found):,}",
    }
    return Contents(kind="scatter", format="table", details=details)


def _of_record(table: Table, format: str) -> Contents:
    named = bool(table.labels)
    at, others = elevation.channels(table)
    # Two columns with no names could be a spectrum too, but that is never negative.
    if at is None or not others or not (named or np.nanmin(gaps.with_gaps(table, others[0])) < 0):
        table.labels = table.labels if named else []
        raise table.lacks("frequencies or times", "period (s),amplitude,phase lead (deg)")
    record = elevation.from_table(table, table.labels[others[0]].text, None)
    details = {
        "Samples": f"{len(record):,} over {record.duration:.6g} s",
        "Standard deviation": f"{record.values.std():.4g} {record.unit} ({record.name})",
    }
    names = tuple(table.labels[other].text for other in others)
    return Contents(kind="elevation", format=format, responses=names, details=details)
