"""Reading one response's RAO from a file."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dlg import _checks
from dlg.errors import InputError, warn
from dlg.io.asking import FREQUENCY_UNITS, WAVE_SIZE_UNITS, Options, pair, pick
from dlg.io.formats import opened
from dlg.io.raos import tables
from dlg.io.raos.select import Choice, select
from dlg.io.source import FilePath, Origin
from dlg.io.table import Sheet
from dlg.linear.rao import RAO


def read_rao(
    path: FilePath | object,
    *,
    dof: str | int | None = None,
    heading: float | None = None,
    speed: float | None = None,
    depth: float | None = None,
    symmetric: bool | None = None,
    origin: Sequence[float] | str | None = None,
    frequency_unit: str | None = None,
    phase_unit: str | None = None,
    phase_convention: str | None = None,
    unit: str | None = None,
    length: float | None = None,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
) -> RAO:
    """Read the RAO of one response. The format is recognized from the content.

    Where the file gives no name, heading or speed, `dof`, `heading` and `speed` label its curve.

    Parameters
    ----------
    path : str or Path or object
        A plain table, or the output of a program in the manual's table of formats. A Capytaine
        dataset or RAO array and a ``waveresponse.RAO`` are taken as well.
    dof : str or int, optional
        The response's name, or its number (1 to 6 for surge to yaw), if the file holds several.
    heading : float, optional
        The heading in degrees, where 180 is head seas. The default is the file's only heading, or
        else 180.
    speed : float, optional
        The forward speed in m/s. The default is the file's only speed, or else 0.
    depth : float, optional
        The water depth in metres, for a file that does not give it.
    symmetric : bool, optional
        Whether to mirror the headings about the centreline. By default that is done if the file
        declares the symmetry or its motions show it.
    origin : pair of float, optional
        The (x, y) in the file's axes, in metres, to take as the ship's origin. The phases then
        refer to the wave there.
    frequency_unit : str, optional
        The unit of the frequencies: ``"rad/s"``, ``"Hz"``, or ``"s"`` for periods. A WAMIT .4 file
        may also hold wave numbers, ``"rad/m"``, or wave lengths, ``"m"``.
    phase_unit : str, optional
        The unit of the phases, ``"deg"`` or ``"rad"``, if the file does not say.
    phase_convention : str, optional
        Whether a phase is a ``"lead"``, as with exp(+iwt), or a ``"lag"``, if the file does not
        say.
    unit : str, optional
        The unit of the amplitudes, such as ``"deg/m"``, or ``"rad/rad"`` for an angle per wave
        slope.
    length : float, optional
        WAMIT's reference length ULEN, in metres.
    columns : str or list of str, optional
        Names for a table's columns, written as they would be in its header.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    RAO
        The response per metre of wave amplitude, with rotations in rad/m and phases that lead. It
        keeps the response's other headings and speeds, for `RAO.at` and for short-crested seas.
    """
    heading = None if heading is None else _checks.finite("heading", heading)
    speed = None if speed is None else _checks.not_negative("speed", speed)
    options = Options(
        depth=None if depth is None else _checks.depth(depth),
        heading=heading,
        speed=speed,
        frequency_unit=pick("frequency_unit", frequency_unit, FREQUENCY_UNITS + WAVE_SIZE_UNITS),
        phase_unit=pick("phase_unit", phase_unit, ("deg", "rad")),
        phase_convention=pick("phase_convention", phase_convention, ("lead", "lag")),
        unit=None if unit is None else str(unit),
        length=None if length is None else _checks.positive("length", length),
        columns=columns,
        sheet=sheet,
    )
    if symmetric not in (None, True, False):
        raise InputError(f"symmetric must be True or False, not {symmetric!r}")
    point = None if origin is None else pair("origin", origin)
    with opened(path, "rao", options) as (source, _, found):
        found = tables.read(found) if isinstance(found, Sheet) else found
        found = replace(found, depth=known_depth(source, found.depth, options.depth))
        return select(source, found, Choice(dof, heading, speed, symmetric, point))


def known_depth(source: Origin, stated: float | None, given: float | None) -> float | None:
    """The file's own depth, or else the caller's."""
    if stated and given and not math.isclose(given, stated, rel_tol=0.01):
        warn(f"{source.name}: depth is {given:g} m, but the file's is {stated:g} m")
    return given if stated is None else stated
