"""``dlg run``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dlg.cli.options import Json, option
from dlg.cli.output import note, print_json, print_table
from dlg.cli.solver_options import tell_cost
from dlg.errors import InputError, warn

if TYPE_CHECKING:
    from dlg.campaign import Campaign

_FAILURES_SHOWN = 10


def command(
    case_file: Annotated[Path, typer.Argument(help="The case file, in TOML.")],
    out: Annotated[
        Path | None, option(None, "DIR", "The folder for the results.", "--out", "-o")
    ] = None,
    workers: Annotated[
        int | None,
        option(None, "N", "The number of local processes; one for each core by default.", min=1),
    ] = None,
    scheduler: Annotated[
        str | None, option(None, "ADDRESS", "Run on this Dask scheduler's workers.")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Check the case file and count its cases; run nothing.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Run a campaign: every sea, heading, speed and response of a case file.

    Running it again resumes it, and redoes the cases whose inputs changed.
    The exit status is 1 if any case failed.

    Example:

        dlg run case.toml --out study
        dlg run case.toml --out study --scheduler tcp://127.0.0.1:8786
    """
    if check:
        _check(case_file, as_json)
        return
    if out is None:
        raise InputError("give the folder for the results, as in --out study")
    from dlg.campaign import run_campaign

    campaign = run_campaign(case_file, out, client=scheduler, workers=workers, tell=tell_cost)
    for case in campaign.failed[:_FAILURES_SHOWN]:
        note("failed", f"{case.case}: {case.error}")
    if as_json:
        counts = {"cases": len(campaign), "computed": campaign.computed}
        lists = {"governing": campaign.governing, "failed": campaign.failed}
        print_json({"title": campaign.title, "summary": campaign.summary, **counts, **lists})
    else:
        _print(campaign)
    if campaign.failed:
        raise typer.Exit(1)


def _check(case_file: Path, as_json: bool) -> None:
    from dlg.campaign.plan import read_plan

    plan = read_plan(case_file)
    for message in dict.fromkeys(text for case in plan for text in case.warnings):
        warn(message)
    steps = ((case.nonlinear, case.n) for case in plan)
    runs = sum(step.runs or step.count(n) for step, n in steps if step and step.solver)
    if as_json:
        counts = {"cases": len(plan), "solver_runs": runs}
        print_json({"title": plan.title, **counts, "inputs": plan.file.digests})
    else:
        more = f" Solver runs: at most {runs:,}." * bool(runs)
        print(f"{case_file} is in order. Cases: {len(plan):,}.{more}")


def _print(campaign: "Campaign") -> None:
    from dlg.linear.units import quantity

    rows = [
        (
            case.response,
            case.side,
            quantity(case.design_value or 0.0, case.unit),
            case.sea,
            f"{case.heading:g}",
            f"{case.speed:g}",
        )
        for case in campaign.governing
    ]
    if rows:
        header = ("response", "side", "design value", "sea", "heading (deg)", "speed (m/s)")
        print_table(rows, title=f"{campaign.title}: governing cases", header=header)
    worst = [case for case in campaign if case.nonlinear_governing]
    if screened := [case for case in worst if case.screened_median is not None]:
        rows = [
            (
                case.response,
                case.side,
                quantity(case.screened_median or 0.0, case.nonlinear_unit),
                f"{case.screened_low:.5g} to {case.screened_high:.5g}",
                case.sea,
                f"{case.heading:g}  {case.nonlinear_note}",
            )
            for case in screened
        ]
        header = ("response", "side", "median", "95 % interval", "sea", "heading (deg)")
        print_table(rows, title="Screening: governing cases", header=header)
    if worst := [case for case in worst if case not in screened]:
        rows = [
            (
                case.response,
                case.side,
                quantity(case.nonlinear_median or 0.0, case.nonlinear_unit),
                quantity(case.nonlinear_extreme or 0.0, case.nonlinear_unit),
                case.sea,
                f"{case.heading:g}",
            )
            for case in worst
        ]
        header = ("response", "side", "median", "extreme", "sea", "heading (deg)")
        print_table(rows, title="Nonlinear runs: governing cases", header=header)
        print(worst[0].nonlinear_note)
    total = len(campaign)
    print(
        f"Cases: {total:,} ({campaign.computed:,} run now, {total - campaign.computed:,} kept from "
        f"before, {len(campaign.failed):,} failed). Wrote {campaign.summary}."
    )
