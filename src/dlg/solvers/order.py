"""The order of an export: who adds the second order, so that it is added once."""

from dataclasses import replace

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.writer import Writer
from dlg.waves.ensemble import Ensemble


def check_order(format: str, kind: type[Writer], order: int) -> None:
    """Refuse the second order where a solver would take it as linear, and add it again."""
    if _checks.order(order) == 2 and kind.second_order is None:
        reason = (
            "the tank's own flow adds the second order to the linear waves that it is given"
            if kind.tank
            else "whatever reads it takes its waves as linear, and makes any second order from them"
        )
        raise InputError(
            f"the {format} format cannot hold order 2: {reason}; export with order 1, and use the "
            "csv format for the elevation to second order"
        )


def warn_if_crests_fall_short(kind: type[Writer], waves: Ensemble) -> None:
    """Of a linear export. A tank needs no warning, since its own flow adds the second order."""
    if waves.provenance.order == 2 and waves.tev and not kind.tank:
        warn(
            "the waves reach their design value only with their second order, and this export is "
            "linear; " + "export with order 2, or " * bool(kind.second_order) + "see that the "
            "solver adds it"
        )


def event_elevation(waves: Ensemble, writer: Writer) -> Real:
    """Of each wave at the event, to the export's order and in the depth that the solver has."""
    scene = writer.scene
    if scene.cutoff is None:
        return waves.elevation(0.0)[:, 0]
    depth = scene.finite_depth if writer.second_order == "solver" else scene.depth
    there = replace(waves, components=replace(waves.components, depth=depth))
    return there.elevation(0.0, order=2, cutoff=scene.cutoff)[:, 0]


def order_text(added_by: str | None, cutoff: float | None) -> str:
    if cutoff is None:
        return "1: the files hold linear waves"
    if added_by == "series":
        return f"2: the elevation holds the second order of the waves up to {cutoff:.4g} rad/s"
    return f"2: the files hold linear waves up to {cutoff:.4g} rad/s, and the solver adds the rest"
