"""``dlg screen``."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from dlg.cli.options import (
    Json,
    RaoOptions,
    SeaOptions,
    Seed,
    duration_option,
    given,
    option,
    refuse_any,
)
from dlg.cli.screening import Runs, Tolerance, print_state
from dlg.cli.second_order import OrderOptions
from dlg.cli.solver_options import RUNS, SolverOptions, tell_cost
from dlg.cli.tank_options import SCALE, BasinOptions, ScaleOptions
from dlg.errors import InputError, noted_warnings

if TYPE_CHECKING:
    from dlg.nonlinear.screening.folder import StudyFolder
    from dlg.solvers.solver import Solver

_HAND = "By hand"


@dataclass(frozen=True)
class StudyOptions:
    exposure: Annotated[
        float, duration_option("Study", "The time in this sea, such as 1h.", "--exposure")
    ]
    runs: Runs = None
    tolerance: Tolerance = None
    side: Annotated[
        Literal["max", "min", "abs"],
        option("Study", None, "The highest value, the lowest, or the largest in size."),
    ] = "max"
    window: Annotated[
        float | None,
        duration_option(
            "Study", "The time searched around the event; 5 peak periods by default.", "--window"
        ),
    ] = None
    dt: Annotated[
        float | None, option("Study", "S", "The step of the series; by default dlg chooses it.")
    ] = None


@dataclass(frozen=True)
class HandOptions:
    format: Annotated[
        str | None,
        option(_HAND, "NAME", "The format of the waves, as in dlg export.", "--format", "-f"),
    ] = None
    x: Annotated[
        float | None, option(_HAND, "M", "The place of the event along this axis.", "--x", "-x")
    ] = None
    y: Annotated[
        float | None, option(_HAND, "M", "The place of the event along this axis.", "--y", "-y")
    ] = None
    direction: Annotated[
        float | None, option(_HAND, "DEG", "The direction of the waves' travel.")
    ] = None
    ramp: Annotated[
        float | None, option(_HAND, "S", "The time that the solver takes to start the waves.")
    ] = None


def command(
    ctx: typer.Context,
    sea: SeaOptions,
    indicator: RaoOptions,
    second: OrderOptions,
    study: StudyOptions,
    system: SolverOptions,
    hand: HandOptions,
    model: ScaleOptions,
    basin: BasinOptions,
    out: Annotated[Path, option(None, "FOLDER", "The study's folder.", "--out", "--output", "-o")],
    tank_depth: Annotated[
        float | None, option(SCALE, "M", "The tank's depth; by default the sea's, scaled.")
    ] = None,
    seed: Seed = None,
    as_json: Json = False,
) -> None:
    """Find a nonlinear response's extreme, with its interval, from tens of solver runs.

    The RAO, with any --qtf, is an indicator of the response. With --deck or --command, dlg runs
    the solver. With --format it writes the first waves for you to run, and dlg collect takes the
    results. The same command again goes on where it stopped.

    Example:

        dlg screen --rao tension.csv --hs 9 --tp 13 --exposure 1h --format openfast -o storm
        dlg screen --hs 9 --tp 13 --exposure 1h --deck main.fst --channel FAIRTEN1 -o storm
    """
    from dlg import _checks
    from dlg.nonlinear.schedule import schedule, site_depth
    from dlg.nonlinear.screening import by_hand, method, trials
    from dlg.nonlinear.screening.folder import STUDY, Orders, StudyFolder
    from dlg.quadratic.resolve import course_of
    from dlg.solvers.export import FORMATS
    from dlg.waves.seeds import seed_from

    runs, tolerance = study.runs, study.tolerance
    if (out / STUDY).exists():
        earlier = StudyFolder.open(out)
        seed = earlier.study.setup.seed if seed is None else seed
        if runs is None:
            runs = earlier.orders.runs
            tolerance = earlier.orders.tolerance if tolerance is None else tolerance
    runs = trials.RUNS if runs is None else runs
    method.check_budget(runs, tolerance)
    if len(system.channels) > 1:
        raise InputError("give one --channel; the answer has the others at its design events")
    with noted_warnings() as notes:
        spectrum, rao = sea.build(), second.build(indicator, sea)
        solver, export = system.solver(out / RUNS), given(hand) | given(model)
        if (tank := basin.keywords(hand.format)) is not None:
            export["tank"] = tank
        if tank_depth is not None:
            export["depth"] = tank_depth
        if solver and (indicator.rao, second.qtf, indicator.heading, sea.course) == (None,) * 4:
            rao = rao.at(heading=solver.heading)
        if solver is not None:
            names = ("tank_depth" if name == "depth" else name for name in export)
            refuse_any(names, "is for waves that you run by hand; leave it out")
        elif hand.format is None:
            raise InputError("give --deck or --command for dlg to run, or --format to run by hand")
        else:
            refuse_any(given(system, ("timeout", "workers")), "goes with --deck or --command")
            _checks.choice("--format", hand.format, FORMATS)
        timing = schedule(solver, spectrum, course_of(rao), study.dt, system.lead_in)
        setup = method.setup_for(
            spectrum,
            rao,
            None,
            timing,
            exposure=study.exposure,
            depth=site_depth(solver, sea.depth),
            side=study.side,
            window=study.window,
            seed=seed_from(seed),
        )
    orders = Orders(
        runs=runs,
        tolerance=tolerance,
        channel=next(iter(system.channels), None),
        export=export or None,
        command=ctx.obj + f" --seed {setup.seed}" * ("--seed" not in ctx.obj),
        solver=str(
            system.deck
            or system.command
            or ("" if model.scale is None else f"run by hand at 1:{model.scale:g}")
        ),
        notes=notes,
    )
    folder = StudyFolder.start(out, setup, orders)
    if solver is not None:
        _run(folder, solver, system.workers)
    print_state(folder, [] if solver else by_hand.hand_out(folder), {}, as_json=as_json)


def _run(folder: "StudyFolder", solver: "Solver", workers: int | None) -> None:
    from dlg.nonlinear.runner import reporting
    from dlg.nonlinear.screening.method import SolverRuns, run_rounds

    perform, orders = SolverRuns(solver, workers, tell_cost), folder.orders
    # Each result is asked for again: the store has it, unless the solver has changed.
    folder.study.outcomes.clear()
    with noted_warnings() as notes, reporting(None, "screening") as report:
        run_rounds(folder.study, perform, orders.runs, orders.tolerance, report, folder.save)
        perform.review()
    orders.notes += notes
