"""Reading one sea state's spectrum from a file."""

import math
import re
from collections.abc import Sequence
from pathlib import PurePath

from dlg.errors import warn
from dlg.io.asking import FREQUENCY_UNITS, AmbiguousError, Options, option, pick, to_omega
from dlg.io.formats import opened
from dlg.io.labels import Label
from dlg.io.seas import hindcast, spreading
from dlg.io.seas.series import Spectra, Time, stamp
from dlg.io.source import FilePath, Origin, plain
from dlg.io.table import Sheet, Table
from dlg.linear.tabulated_spectra import DirectionalSpectrum, TabulatedSpectrum
from dlg.linear.units import METRES

_DENSITY_UNITS = ("m2/Hz", "m2s/rad")
_EXAMPLE = "frequency (Hz),density (m2/Hz)"
_OTHER_AREA = re.compile(r"(?<![a-z])(?:cm|mm|ft)[\^*]*[2²]", re.IGNORECASE)
_NOTED = re.compile(r"m[\^*]*[2²][ .*·]?(?:s|sec)? ?/ ?\(?(hz|rad)", re.IGNORECASE)


def read_spectrum(
    path: FilePath | object,
    *,
    time: Time | None = None,
    site: hindcast.Site | None = None,
    frequency_unit: str | None = None,
    density_unit: str | None = None,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
) -> TabulatedSpectrum:
    """Read the wave spectrum of one sea state. The format is recognized from the content.

    Parameters
    ----------
    path : str or Path or object
        A plain table, or a file from a buoy or a wave model in the manual's table of formats. An
        xarray object in the layout of wavespectra is taken as well.
    time : str or datetime or int, optional
        Which spectrum to take, if there are several: a time in UTC such as ``"2018-01-31T12:40"``,
        an index in order of time, or ``"max"`` for the highest sea.
    site : str or int or pair of float, optional
        Which site to take, if there are several: its name or number, or its (longitude, latitude)
        on a grid.
    frequency_unit : str, optional
        The unit of a table's frequencies: ``"rad/s"``, ``"Hz"``, or ``"s"`` for periods.
    density_unit : str, optional
        The unit of a table's densities: ``"m2/Hz"`` or ``"m2s/rad"``.
    columns : str or list of str, optional
        Names for a table's columns, written as they would be in its header.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    TabulatedSpectrum
        The sea, in rad/s and m^2 s/rad. A file with directions gives a `DirectionalSpectrum`.
    """
    spelled = None if density_unit is None else re.sub(r"[\s^*]", "", str(density_unit))
    options = Options(
        "spectrum-",
        frequency_unit=pick("frequency_unit", frequency_unit, FREQUENCY_UNITS),
        density_unit=pick("density_unit", spelled, _DENSITY_UNITS),
        columns=columns,
        sheet=sheet,
        site=site,
    )
    with opened(path, "spectrum", options) as (source, _, found):
        found = from_table(Table(found)) if isinstance(found, Sheet) else found
        sea, doubts = one_sea(source, found, found.index(source, time))
    for doubt in doubts:
        warn(f"{source.name}: {doubt}")
    return sea


def one_sea(source: Origin, found: Spectra, at: int) -> tuple[TabulatedSpectrum, tuple[str, ...]]:
    """The spectrum at one of the times, and the warnings that go with it."""
    if (odd := found.omega[(found.omega > 1e4) | ((found.omega > 0) & (found.omega < 1e-9))]).size:
        raise source.error(f"{odd[0]:g} rad/s is no frequency of water waves; correct it")
    name = plain(PurePath(source.name).name)
    name += "" if found.times is None else f" {stamp(found.times[at])}"
    directions, density, doubts = spreading.at_time(found, at)
    with source.named():
        if directions is None:
            return TabulatedSpectrum(found.omega, density, name=name), found.doubts + doubts
        return DirectionalSpectrum(
            found.omega, directions, density, name=name
        ), found.doubts + doubts


def is_density(label: Label) -> bool:
    named = label.has("density", "spectrum", "spectral", "spec", "psd", "efth", "energy")
    symbol = label.words[:1] in (("s",), ("e",), ("sf",), ("sw",), ("szz",))
    return named or symbol or bool(re.match(r"\(?(m|cm|mm|ft)(\^|\*\*)?2", label.unit))


def from_table(table: Table) -> Spectra:
    if table.options.site is not None:
        raise table.source.error(f"it has no sites; leave {option('site')} out")
    if table.frequency_column() is None:
        raise table.lacks("frequencies", _EXAMPLE)
    column = table.find(
        "density",
        lambda label: is_density(label) and not label.has("direction", "spread", "spreading"),
    )
    at = table.frequency_column(column)
    if at is None or column is None:
        raise table.lacks("frequencies" if at is None else "spectral densities", _EXAMPLE)
    unit = table.agreed("frequency_unit", table.labels[at].frequency_unit, at)
    if unit is None:
        raise AmbiguousError(
            f"{table.source.name}: the unit of {table.labels[at].text!r} is ambiguous; give "
            f"{table.flag('frequency_unit', FREQUENCY_UNITS)}, or put it in the header",
            {"frequency_unit": FREQUENCY_UNITS},
        )
    if table.labels[at].is_encounter:
        raise table.source.error(
            f"the column {table.labels[at].text!r} holds encounter frequencies; give the spectrum "
            "over wave frequency, or rename the column if the speed is zero"
        )
    omega = to_omega(table.not_negative(at, "frequency"), unit)
    density = table.not_negative(column, "density") * _factor(table, column, unit)
    order = table.rising(omega, "frequency")
    return Spectra(omega[order], density[None, order])


def _factor(table: Table, at: int, frequency_unit: str) -> float:
    """To m^2 s/rad. With no unit, or m^2 s, a density is per unit of the table's frequency."""
    label = table.labels[at]
    unit = re.sub(r"[()^*.·]|-(?=s)", "", label.unit.replace("m*m", "m2"))
    match = re.fullmatch(r"(m|cm|mm|ft)2(/hz|s/rad|srad-1|/rad/s|s)|(f|w|omega|-|)", unit)
    if not match:
        raise table.lacks(f"densities in a known unit, which {label.unit!r} is not,", _EXAMPLE)
    scaled = label.is_ratio or label.has("amplitude", "normalized", "normalised")
    if not match[1] and (scaled or _OTHER_AREA.search(table.notes)):
        raise table.lacks("densities that are clearly in square metres", _EXAMPLE)
    stated = table.agreed("density_unit", _per(match[2] or ""), at)
    says = {match[3], *label.words}
    implied = "m2/Hz" if says & {"f", "sf"} else "m2s/rad" if says & {"w", "omega", "sw"} else None
    found = stated or implied or _per_frequency(table, frequency_unit)
    if found is None:
        raise AmbiguousError(
            f"{table.source.name}: the unit of {label.text!r} is ambiguous (per Hz or per rad/s); "
            f"give {option('density_unit', _DENSITY_UNITS)}, or put it in the header",
            {"density_unit": _DENSITY_UNITS},
        )
    return METRES[match[1] or "m"] ** 2 / (2 * math.pi if found == "m2/Hz" else 1)


def _per(unit: str) -> str | None:
    return "m2/Hz" if "hz" in unit.lower() else "m2s/rad" if "rad" in unit.lower() else None


def _per_frequency(table: Table, frequency_unit: str) -> str | None:
    """The density's unit, if the columns of frequency and any unit in the title agree on it."""
    units = [frequency_unit, *_NOTED.findall(table.notes)]
    units += [label.frequency_unit or "" for label in table.labels if label.is_frequency]
    found = set(map(_per, units)) - {None}
    return found.pop() if len(found) == 1 else None
