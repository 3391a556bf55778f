"""``dlg collect``."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dlg.cli.options import Json, option, refuse_any
from dlg.cli.output import print_json, print_table
from dlg.cli.screening import Runs, Tolerance, print_state
from dlg.cli.tank_options import Moving, Offset, Order, correction_facts, print_corrections
from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.solvers.tank.collection import Collection

_FAILED_HELP = "A wave that the solver cannot run, such as wave_0007; repeat for more."
_TANK = "From a tank"


@dataclass(frozen=True)
class ReadingOptions:
    unit: Annotated[
        str | None, option(_TANK, "UNIT", "The channel's unit, if its table has none.", "--unit")
    ] = None
    offset: Offset = None
    probe: Annotated[
        str | None,
        option(_TANK, "NAME", "The probe's column. A wave that was missed is corrected."),
    ] = None
    probe_unit: Annotated[
        str | None, option(_TANK, "UNIT", "The probe's unit, if its table has none.")
    ] = None
    moving: Moving = None
    order: Order = None
    within: Annotated[
        float | None, option(_TANK, "X", "The error at the event that is taken; 0.05 by default.")
    ] = None


def command(
    study: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="The folder from dlg screen or dlg export.")
    ],
    reading: ReadingOptions,
    results: Annotated[
        list[Path] | None, typer.Argument(help="The solver's tables, each named after its wave.")
    ] = None,
    channel: Annotated[str | None, option(None, "NAME", "The response's column.")] = None,
    failed: Annotated[list[str] | None, option(None, "WAVE", _FAILED_HELP)] = None,
    runs: Runs = None,
    tolerance: Tolerance = None,
    as_json: Json = False,
) -> None:
    """Take the results of a study's waves, and write the next round of waves or the answer.

    Results may come in any order and over several calls. With none, it says what is missing.
    Results at a model's scale come back at full scale. For the waves of dlg export, it gives
    each run's peak, and their median and 90 % value.

    Example:

        dlg collect storm results/*.csv --channel tension
        dlg collect storm --runs 90
        dlg collect tank runs/*.csv --channel Fz --probe WP2
    """
    from dlg.nonlinear.screening import by_hand
    from dlg.nonlinear.screening.folder import STUDY, StudyFolder
    from dlg.nonlinear.screening.method import check_budget
    from dlg.solvers.folder import TARGETS
    from dlg.solvers.tank.collection import collect
    from dlg.solvers.tank.results import Reading, report_refused

    if (study / TARGETS).is_dir() and not (study / STUDY).exists():
        said = {"failed": failed, "runs": runs, "tolerance": tolerance}
        refuse_any([name for name in said if said[name] is not None], "is for a screening study")
        _print_peaks(
            collect(study, results or (), channel=channel, **vars(reading)), study, as_json
        )
        return
    folder = StudyFolder.open(study)
    orders, state = folder.orders, folder.study
    if orders.export is None:
        raise InputError(f"dlg runs the solver of {study}; repeat its dlg screen to go on with it")
    if runs is not None or tolerance is not None:
        orders.runs, orders.tolerance = orders.runs if runs is None else runs, tolerance
        check_budget(orders.runs, tolerance)
    for name in failed or ():
        state.take(state.trials[by_hand.number_of(folder, Path(name))], "the solver could not run")
    found = by_hand.take_in(folder, results or (), channel, Reading(**vars(reading)))
    report_refused(found.refused, any_taken=bool(found.taken or failed or found.corrections))
    folder.save()
    if found.corrections and not as_json:
        print_corrections(found.corrections)
    more = vars(found) | {"corrections": list(map(correction_facts, found.corrections))}
    print_state(folder, by_hand.hand_out(folder), more, as_json=as_json)


def _print_peaks(found: "Collection", folder: Path, as_json: bool) -> None:
    from dlg.solvers.solution import LEANS_LOW
    from dlg.solvers.tank.collection import TAKEN

    values = {} if found.missing else {"median": found.quantile(0.5), "90 %": found.quantile(0.9)}
    if as_json:
        facts = {"done": not found.missing, "median": values.get("median"), "values": values}
        corrections = list(map(correction_facts, found.corrections))
        print_json(facts | vars(found) | {"corrections": corrections})
        return
    if found.corrections:
        print_corrections(found.corrections)
    figures = zip(found.waves, found.peaks, found.peak_times, found.weights, strict=True)
    rows = [
        (name, f"{peak:.5g}", f"{t:+.2f} s", f"{share:.3g}") for name, peak, t, share in figures
    ]
    if rows:
        rows += [(name, f"{value:.5g}", "", "") for name, value in values.items()]
        label = found.channel + f" ({found.unit})" * bool(found.unit)
        title = "Peaks" + f" at full scale, from {found.scale}" * (found.scale.length != 1)
        print_table(rows, header=("wave", label, "from the event", "weight"), title=title)
        print(f"The series and the peaks are in {folder / TAKEN}.")
    print(f"Still to run: {', '.join(found.missing)}" if found.missing else LEANS_LOW)
