"""``dlg rao``."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dlg.cli.options import Json, SeaOptions, duration_option, option
from dlg.cli.output import print_json, print_table
from dlg.cli.solver_options import SolverOptions, tell_cost
from dlg.errors import InputError, warn

if TYPE_CHECKING:
    from dlg.solvers.measured_rao import MeasuredRAO
    from dlg.solvers.solver import Solver

_RECORD, _RUN = "From a record", "From a run"


def command(
    output: Annotated[
        Path, option(None, "FILE", "Where to write the RAO, as CSV.", "--output", "-o")
    ],
    solving: SolverOptions,
    sea: SeaOptions,
    record: Annotated[
        Path | None, typer.Argument(help="A table, .out or .outb with the waves and the response.")
    ] = None,
    heading: Annotated[
        float | None,
        option(None, "DEG", "The waves' heading, where 180 is head seas; by default the deck's."),
    ] = None,
    wave: Annotated[
        str | None, option(_RECORD, "NAME", "The channel of the waves, if it is not plain.")
    ] = None,
    start: Annotated[
        float | None, option(_RECORD, "S", "Leave out what comes before this time.")
    ] = None,
    end: Annotated[
        float | None, option(_RECORD, "S", "Leave out what comes after this time.")
    ] = None,
    duration: Annotated[
        float | None,
        duration_option(_RUN, "The length of the record; an hour by default.", "--duration"),
    ] = None,
    runs: Annotated[
        Path | None,
        option(_RUN, "FOLDER", "Where to keep the run; by default dlg-runs beside the output."),
    ] = None,
    seed: Annotated[int, option(_RUN, "N", "The seed of the random waves.", "--seed", min=0)] = 0,
    as_json: Json = False,
) -> None:
    """Estimate an RAO, with its coherence, from a record or from a run that dlg makes itself.

    Make the run in the design sea. It is kept, so a second channel costs nothing.

    Example:

        dlg rao run.out --channel PtfmPitch --heading 0 --start 200 -o pitch.csv
        dlg rao --deck main.fst --channel FAIRTEN1 --hs 8.35 --tp 12.5 --gamma 3.3 -o tension.csv
    """
    from dlg.cli.ensembles import refuse_overwriting
    from dlg.solvers.measured_rao import rao_from_record, save_rao
    from dlg.solvers.records import wave_and_response

    if len(solving.channels) > 1 or not (solving.channels or solving.command):
        raise InputError("give one response, as in --channel PtfmPitch")
    refuse_overwriting(output, record, solving.deck, sea.file)
    if output.is_file() and not output.read_bytes().partition(b"\n")[0].endswith(b",coherence"):
        raise InputError(f"{output} exists, and is not from dlg rao; give --output another name")
    if not output.parent.is_dir():
        raise InputError(f"cannot write {output}: there is no folder {output.parent}; create it")
    solver = solving.solver(runs or output.parent / "dlg-runs")
    if record and not solver:
        if replace(sea, depth=None) != SeaOptions() or duration or runs:
            raise InputError(f"{record} holds the waves; leave out the options that make a run")
        if heading is None:
            warn(f"{output} names no heading, so it is read as 180, head seas; give --heading")
        records = wave_and_response(record, solving.channels[0], wave=wave, start=start, end=end)
        rao = rao_from_record(
            *records, heading=180.0 if heading is None else heading, depth=sea.depth
        )
    elif solver and not record:
        if (wave, start, end) != (None, None, None):
            raise InputError("--wave, --start and --end are for a record; leave them out")
        rao = _from_run(solver, sea, heading, duration or 3600.0, seed)
    else:
        raise InputError("give either a record, or a solver as in --deck main.fst")
    save_rao(rao, output, with_heading=bool(solver) or heading is not None)
    _report(rao, output, as_json)


def _from_run(
    solver: "Solver", sea: SeaOptions, heading: float | None, duration: float, seed: int
) -> "MeasuredRAO":
    from dlg.solvers.measured_rao import rao_from_solver
    from dlg.solvers.openfast.system import OpenFast

    if sea.depth is not None and solver.depth not in (None, sea.depth):
        raise InputError(f"the deck's depth is {solver.depth:g} m; leave --depth out")
    if isinstance(solver, OpenFast) and sea == SeaOptions():
        hs, tp = (solver.model.sea.number(name) for name in ("WaveHs", "WaveTp"))
        sea = SeaOptions(hs=hs, tp=tp, spectrum="jonswap")
        warn(
            f"the run is in the deck's own sea, Hs {hs:g} m and Tp {tp:g} s; with drag, a mild "
            "sea's RAO is up to a third too high in a storm, so give the design sea (--hs, --tp)"
        )
    heading = next(h for h in (heading, sea.heading(), solver.heading) if h is not None)
    spectrum = replace(sea, depth=solver.depth or sea.depth).build()
    return rao_from_solver(
        solver,
        spectrum,
        heading=heading,
        depth=sea.depth,
        duration=duration,
        rng=seed,
        tell=tell_cost,
    )


def _report(rao: "MeasuredRAO", output: Path, as_json: bool) -> None:
    import numpy as np

    if as_json:
        facts = {"file": output, "name": rao.name, "unit": rao.unit, "heading": rao.heading}
        curve = {"amplitude": np.abs(rao.values), "phase": np.angle(rao.values)}
        quality = {"coherence": rao.coherence, "explained": rao.explained}
        print_json({**facts, "omega": rao.omega, **curve, **quality})
        return
    # Where the coherence is low the amplitude is mostly noise, and may be the largest of all.
    top = int(np.argmax(np.abs(rao.values) * (rao.coherence >= min(0.5, rao.coherence.max()))))
    rows = [
        ("band", f"{rao.omega[0]:.3g} to {rao.omega[-1]:.3g} rad/s, {rao.omega.size} frequencies"),
        ("largest", f"{abs(rao.values[top]):.4g} {rao.unit}/m at {rao.omega[top]:.3g} rad/s"),
        (
            "coherence",
            f"{np.median(rao.coherence):.3f} (median), {rao.coherence.min():.3f} (least)",
        ),
        ("linear part", f"{rao.explained:.1%} of the variance"),
    ]
    print_table(rows, title=f"Wrote the RAO of {rao.name} to {output}")
