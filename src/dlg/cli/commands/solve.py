"""``dlg solve``."""

import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from dlg.cli.commands.generate import TargetOptions, WaveOptions, keywords
from dlg.cli.options import Json, RaoOptions, SeaOptions, duration_option, option
from dlg.cli.output import print_json, print_table
from dlg.cli.solver_options import RUNS, SolverOptions, tell_cost
from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.solvers.solution import Solution
    from dlg.solvers.solver import Solver
    from dlg.waves.ensemble import Ensemble

_PEAKS, _WAVES = "peaks.csv", "waves.nc"
_USUAL_N = 10


def command(
    ctx: typer.Context,
    out: Annotated[
        Path, option(None, "FOLDER", "The folder for the runs and the peaks.", "--out", "-o")
    ],
    solving: SolverOptions,
    sea: SeaOptions,
    response: RaoOptions,
    target: TargetOptions,
    draw: WaveOptions,
    file: Annotated[
        Path | None, typer.Argument(help="Waves from dlg generate; or give a sea and a target.")
    ] = None,
    window: Annotated[
        float | None,
        duration_option(
            "Solver", "The time in which peaks count; five mean periods by default.", "--window"
        ),
    ] = None,
    seed: Annotated[
        int | None, option("Waves", "N", "The seed of the waves; 0 by default.", "--seed", min=0)
    ] = None,
    as_json: Json = False,
) -> None:
    """Run design waves through OpenFAST or your own solver, and report each channel's peaks.

    It runs the first ten waves unless -n says otherwise. Finished runs are kept and used again.
    The exit status is 1 if any run failed.

    Example:

        dlg solve waves.nc --deck main.fst --channel PtfmPitch --channel FAIRTEN1 -o study
        dlg solve --rao pitch.csv --hs 9 --tp 13 --exposure 1h --deck main.fst \\
            --channel PtfmPitch -o study
    """
    from dlg.cli.ensembles import with_origin
    from dlg.io.store import load, save
    from dlg.nonlinear.runner import reporting
    from dlg.solvers.solution import solve

    for name in (_PEAKS, *[_WAVES] * (file is None)):
        if (out / name).exists() and not _is_ours(out / name):
            raise InputError(
                f"{out} holds a {name} that dlg solve did not write; give another folder"
            )
    if (solver := solving.solver(out / RUNS)) is None:
        raise InputError("give the solver, as in --deck main.fst or --command 'solver {wave}'")
    if file is None:
        waves = _design(solver, sea, response, target, draw, window, seed or 0)
        files = response.rao, sea.file, *map(Path, draw.also or ())
        waves = with_origin(waves, ctx.obj, seed, [], *files)
        waves = _first_drawn(waves, out, sea, response, target, draw)
        save(waves, out / _WAVES)
    else:
        unused = sea, response, target, replace(draw, n=None)
        if seed is not None or any(group != type(group)() for group in unused):
            raise InputError(f"{file} holds the waves; leave out the options that make waves")
        waves = load(file)[: _USUAL_N if draw.n is None else max(draw.n, 0)]
    with reporting(None, "runs") as report:
        solution = solve(
            waves,
            solver,
            channels=solving.channels[1:],
            window=window,
            workers=solving.workers,
            progress=report,
            tell=tell_cost,
        )
    _report(solution, solving.channels[1:], out, as_json)
    if solution.errors:
        raise typer.Exit(1)


def _is_ours(path: Path) -> bool:
    from dlg.io.store import load

    if path.name == _PEAKS:
        return path.read_bytes().startswith(b"wave,linear")
    return str(load(path).provenance.command).startswith("dlg solve")


def _first_drawn(waves: "Ensemble", out: Path, *options: Any) -> "Ensemble":
    """The waves that this request gave before, since a later release may draw others."""
    from dlg.io.store import load, save
    from dlg.solvers.store import fingerprint

    asked = [{key: value for key, value in asdict(o).items() if value is not None} for o in options]
    sea, files = waves.components, list((waves.provenance.files or {}).values())
    key = fingerprint(asked, files, waves.seed, sea.duration, sea.depth, sea.heading)
    path = out / RUNS / "waves" / f"{key[:24]}-{len(waves)}.nc"
    if path.exists():
        return load(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    save(waves, path)
    return waves


def _design(
    solver: "Solver",
    sea: SeaOptions,
    response: RaoOptions,
    target: TargetOptions,
    draw: WaveOptions,
    window: float | None,
    seed: int,
) -> "Ensemble":
    """Waves at the solver's depth, which do not repeat within its run."""
    from dlg.waves.generator import generate
    from dlg.waves.methods import METHODS

    if sea.depth is None:
        sea = replace(sea, depth=solver.depth)
    if response.rao is None and response.heading is None and sea.course is None:
        response = replace(response, heading=solver.heading)
    spectrum, rao = sea.build(), response.build(sea)
    run = solver.lead_in_for(spectrum.tp) + (window or 5 * spectrum.tp)
    asked = keywords(sea, response, target, draw)
    asked["duration"] = draw.duration or float(math.ceil(max(run, 30 * spectrum.tp)))
    if draw.n is None and draw.method in METHODS and "n" in METHODS[draw.method].options:
        asked["n"] = _USUAL_N
    return generate(spectrum, rao, **asked, rng=seed)


def _report(solution: "Solution", others: list[str], out: Path, as_json: bool) -> None:
    import numpy as np

    from dlg.solvers.solution import LEANS_LOW, save_peaks

    if (first := next(filter(None, solution.runs), None)) is None:
        raise InputError(f"every run failed: {solution.errors[0]}; see {out / RUNS / 'failed'}")
    places = list(dict.fromkeys(first.index(name) for name in (None, *others)))
    units = {first.names[at]: first.units[at] for at in places}
    save_peaks(solution, units, out / _PEAKS)
    peaks = {(name, side): solution.peaks(name, side) for name in units for side in ("max", "min")}
    if as_json:
        channels = {
            name: {
                "unit": unit,
                **{side: peaks[name, side] for side in ("max", "min")},
                **{f"{side}_time": solution.peak_times(name, side) for side in ("max", "min")},
            }
            for name, unit in units.items()
        }
        facts = {"runs": len(solution.runs), "lead_in": solution.lead_in, "window": solution.window}
        lost = [at for at, run in enumerate(solution.runs) if run and run.lost_at is not None]
        print_json({**facts, "failed": solution.errors, "lost": lost, "channels": channels})
        return
    rows = [
        (
            str(at),
            *("failed" if np.isnan(each[at]) else f"{each[at]:.5g}" for each in peaks.values()),
        )
        for at in range(len(solution.runs))
    ]
    rows.append(("median", *(f"{np.nanmedian(each):.5g}" for each in peaks.values())))
    worst = {"max": np.nanmax, "min": np.nanmin}
    rows.append(("extreme", *(f"{worst[side](each):.5g}" for (_, side), each in peaks.items())))
    header = [f"{name} {side}" + f" ({units[name]})" * bool(units[name]) for name, side in peaks]
    title = f"Peaks within {solution.window / 2:.3g} s of the event"
    title += f", after a lead-in of {solution.lead_in:.0f} s"
    print_table(rows, title=title, header=["wave", *header])
    if solution.waves.score is None:  # else a nonlinear method picked the waves
        print(LEANS_LOW)
    print(f"Wrote {out / _PEAKS}.")
