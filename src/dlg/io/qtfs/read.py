"""Reading one force's QTF from a file."""

from collections.abc import Sequence
from dataclasses import replace

from dlg import _checks
from dlg.io.asking import FREQUENCY_UNITS, Options, listing, pair, pick
from dlg.io.formats import FORMATS, opened
from dlg.io.qtfs.forces import Forces
from dlg.io.qtfs.select import select
from dlg.io.raos.read import known_depth
from dlg.io.source import FilePath
from dlg.quadratic.qtf import QTF


def read_qtf(
    path: FilePath,
    *,
    dof: str | int | None = None,
    heading: float | None = None,
    depth: float | None = None,
    origin: Sequence[float] | str | None = None,
    length: float | None = None,
    density: float | None = None,
    frequency_unit: str | None = None,
) -> QTF:
    """Read the quadratic transfer function (QTF) of one second-order force or moment.

    The format is recognized from the content, and so is whether the file holds difference or sum
    frequencies. A file of mean drift forces gives Newman's approximation.

    Parameters
    ----------
    path : str or Path
        WAMIT's ``.12d`` or ``.12s`` file, or its mean drift in ``.7``, ``.8`` or ``.9``;
        HydroStar's QTF or mean drift; or Nemoh's ``OUT_QTFM_N.dat`` or ``OUT_QTFP_N.dat``.
    dof : str or int, optional
        The force's name, ``"surge"`` to ``"yaw"``, or its number from 1. It may be left out if the
        file holds one force.
    heading : float, optional
        The heading in degrees, where 180 is head seas. The default is the file's only heading,
        or else 180. Pairs of waves from two headings are not read.
    depth : float, optional
        The water depth in metres, for a file that does not give it.
    origin : pair of float, optional
        The (x, y) in the file's axes, in metres, to take as the ship's origin. The phases then
        refer to the wave there, but a moment stays about the file's own point. Give the same
        origin to `read_rao`.
    length : float, optional
        WAMIT's reference length ULEN in metres, from line 2 of the ``.gdf`` file. Without it,
        1 m is taken with a warning.
    density : float, optional
        The density of the water in kg/m^3, by which WAMIT's and Nemoh's values are multiplied.
        The default is 1025. HydroStar's values are in newtons already.
    frequency_unit : {"s", "rad/s", "Hz"}, optional
        What WAMIT's first columns hold. The default is periods, ``"s"``.

    Returns
    -------
    QTF
        The force in N, or the moment in N m, per square metre of wave amplitude. Its `is_newman`
        is true if the file held mean drift forces alone.
    """
    heading = None if heading is None else _checks.finite("heading", heading)
    point = None if origin is None else pair("origin", origin)
    options = Options(
        depth=None if depth is None else _checks.depth(depth),
        length=None if length is None else _checks.positive("length", length),
        density=None if density is None else _checks.positive("density", density),
        frequency_unit=pick("frequency_unit", frequency_unit, FREQUENCY_UNITS),
    )
    with opened(path, "qtf", options) as (source, _, found):
        if not isinstance(found, Forces):
            known = listing(format.name for format in FORMATS if format.kind == "qtf")
            raise source.error(
                f"it fits no format of QTFs that dlg reads ({known}); give the file as the program "
                "wrote it, or give your own table's numbers to dlg.QTF"
            )
        found = replace(found, depth=known_depth(source, found.depth, options.depth))
        return select(source, found, dof, heading, point)
