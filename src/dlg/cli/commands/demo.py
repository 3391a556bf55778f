"""``dlg demo``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from dlg.cli.options import Json, option
from dlg.cli.output import print_json, print_table

if TYPE_CHECKING:
    from dlg.cli.whipping import Comparison
    from dlg.waves.ensemble import Ensemble
    from dlg.waves.summary import Summary

_TITLE = "Midship bending of the bulk carrier Stewart J. Cort at 5 sigma (Alford 2008, chapter 5)"
_CASE = (
    ("sea", "Bretschneider, Hs 5.58 m, Tp 8.8 s; head seas at 6.43 m/s"),
    ("RAO", "a closed-form stand-in for the thesis's strip-theory result"),
)
_HEADER = ("case", "sigma (N m)", "design (N m)", "mean/target", "spread/target", "KS p", "check")
_NONLINEAR = "The median of the largest sagging moment in an hour, with a flared bow that whips"
_SPEEDS = (0.0, 3.0, 6.43)


def command(
    output: Annotated[
        Path, option(None, "FOLDER", "Where to put the waves and figures.", "-o", "--output")
    ] = Path("dlg-demo"),
    n: Annotated[
        int, option(None, "COUNT", "The number of waves in each ensemble.", "-n", min=1)
    ] = 1000,
    seed: Annotated[int, option(None, "N", "The seed of the random numbers.", "--seed", min=0)] = 1,
    as_json: Json = False,
) -> None:
    """Run the Great Lakes bulk carrier of Alford's thesis. It needs no files.

    First come design waves at 5 sigma for the rigid and the springing hull, by the joint and the
    subplex method. Then screening finds a nonlinear design value from 60 runs, and brute force
    checks it.

    Example:

        dlg demo
    """
    from dlg.cli import whipping
    from dlg.cli.ensembles import make_folder
    from dlg.io.store import save
    from dlg.plot.style import save_figure
    from dlg.waves.summary import summarize

    line = f"dlg demo -n {n} --seed {seed}"
    make_folder(output)
    cases = _cases(n, seed, line)
    for name, waves in cases.items():
        save(waves, output / f"{name}.nc")
    summaries = {name: summarize(waves) for name, waves in cases.items()}
    if not as_json:
        print_table(_CASE, title=_TITLE)
        print()
        print_table([_row(name, summary) for name, summary in summaries.items()], header=_HEADER)
        print("\nMeans and spreads are in sigmas, recomputed from the waves.\n", flush=True)
    found = whipping.compare(seed)
    figures = [*_draw(cases, output), save_figure(whipping.draw(found), output / "nonlinear.png")]
    if as_json:
        files = [*(output / f"{name}.nc" for name in cases), *figures]
        print_json({"cases": summaries, "nonlinear": _medians(found), "files": files})
    else:
        print(f"{len(cases)} ensembles and {len(figures)} figures are in {output}/.")
        print(f"Next, try: dlg report {output / 'springing-joint.nc'}\n")
        _print_medians(found)


def _cases(n: int, seed: int, line: str) -> "dict[str, Ensemble]":
    from dlg.cli.ensembles import with_origin, with_polar
    from dlg.linear.ship import cort_bending
    from dlg.linear.standard_spectra import bretschneider
    from dlg.waves.generator import generate

    sea, cases = bretschneider(hs=5.58, tp=8.8), {}
    for hull in ("rigid", "springing"):
        rao = cort_bending(elastic=hull == "springing")
        for method in ("joint", "subplex"):
            waves = with_origin(
                generate(sea, rao, tev=5, n=n, method=method, rng=seed), line, seed, []
            )
            cases[f"{hull}-{method}"] = with_polar(waves, sea, rao, None, _SPEEDS)
    return cases


def _draw(cases: "dict[str, Ensemble]", folder: Path) -> list[Path]:
    from dlg.plot.figures import FIGURES
    from dlg.plot.style import save_figure

    written = []
    for name, waves in cases.items():
        hull, method = name.split("-")
        # The spectra are the same for both methods, and only one has a fit to show.
        shared = ("spectra", "lambda", "characteristic") if method == "subplex" else ()
        plan = {f"{hull}-{figure}": figure for figure in shared} | {name: "overview"}
        for stem, figure in plan.items():
            written.append(save_figure(FIGURES[figure](waves), folder / f"{stem}.png"))
    return written


def _medians(found: "Comparison") -> dict[str, object]:
    from dlg.cli.whipping import UNIT

    return {"unit": UNIT, "linear": found.linear.median} | {
        name: {"median": r.median, "interval": r.interval(), "simulated_time": r.simulated_time}
        for name, r in (("screening", found.screening), ("brute_force", found.brute_force))
    }


def _print_medians(found: "Comparison") -> None:
    from dlg.cli.whipping import UNIT

    rows = [("linear theory", f"{found.linear.median:.0f}", "", "")]
    for name, result in (
        (f"screening, {found.screening.runs} runs", found.screening),
        ("brute force", found.brute_force),
    ):
        interval = "{:.0f} to {:.0f}".format(*result.interval())
        hours = result.simulated_time / 3600
        rows.append((name, f"{result.median:.0f}", interval, f"{hours:.1f}"))
    header = ("method", f"median ({UNIT})", "95 % interval", "hours simulated")
    print_table(rows, title=_NONLINEAR, header=header)


def _row(name: str, summary: "Summary") -> tuple[str, ...]:
    check = summary.check
    return (
        name,
        f"{summary.sigma:.3e}",
        f"{summary.design_value:.3e}",
        f"{check.mean:.3f}/{check.target_mean:.3f}",
        f"{check.std or 0:.3f}/{check.target_std:.3f}",
        f"{check.ks_pvalue:.2f}",
        check.verdict,
    )
