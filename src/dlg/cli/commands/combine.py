"""``dlg combine``."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from dlg.cli.options import Exposure, Json, RaoOptions, Risk, SeaOptions, Seed, numbers, option
from dlg.cli.output import print_json, print_table
from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.linear.rao import RAO
    from dlg.nonlinear.combined.factors import LoadCombination
    from dlg.nonlinear.combined.result import FailureProbability

_LOADS, _RULE = "Response", "Factors"


@dataclass(frozen=True)
class LoadOptions(RaoOptions):
    """The usual options of an RAO, with as many files or responses as there are loads."""

    rao: Annotated[
        list[Path] | None, option(_LOADS, "FILE", "A load's RAO; repeat it for each.", "--rao")
    ] = None  # type: ignore[assignment]
    dof: Annotated[
        list[str] | None,
        option(_LOADS, "NAME", "Several from one file, or one from each file; repeat it.", "--dof"),
    ] = None  # type: ignore[assignment]

    def build_all(self, sea: SeaOptions) -> list["RAO"]:
        files, dofs = self.rao or [], [*(self.dof or ())] or [None]
        count = max(len(files), len(dofs))
        if not files or count < 2 or {len(files), len(dofs)} - {1, count}:
            raise InputError(
                "give two or more loads, as --rao A --rao B or as --rao FILE --dof A --dof B; "
                f"got {len(files)} --rao and {len(self.dof or ())} --dof"
            )
        pairs = [(files[i % len(files)], dofs[i % len(dofs)]) for i in range(count)]
        raos = [replace(RaoOptions(**vars(self)), rao=f, dof=d).build(sea) for f, d in pairs]
        if len({rao.name for rao in raos}) < count and len(files) > 1:
            return [rao.named(file.stem) for rao, file in zip(raos, files, strict=True)]
        return raos


def command(
    sea: SeaOptions,
    loads: LoadOptions,
    exposure: Exposure = None,
    risk: Risk = None,
    design_values: Annotated[
        str | None,
        option(_RULE, "A,B", "What to divide the loads by; by default their extremes in this sea."),
    ] = None,
    rule: Annotated[
        list[str] | None,
        option(_RULE, "A,B", "A factor for each load: how likely are all exceeded at once?"),
    ] = None,
    reversible: Annotated[
        list[str] | None, option(_RULE, "NAME", "A load that exceeds a rule with either sign.")
    ] = None,
    figure: Annotated[
        Path | None, option(None, "FILE", "Draw the factors: .png, .pdf or .svg.", "--figure", "-o")
    ] = None,
    n: Annotated[int, option(None, "N", "The number of waves for each leading load.", "-n")] = 4000,
    seed: Seed = None,
    as_json: Json = False,
) -> None:
    """Find what the other loads are when each is at its extreme.

    Example:

        dlg combine --rao ship.re1 --dof heave --dof pitch --hs 9 --tp 13 --exposure 3h
        dlg combine --rao bending.csv --rao torsion.csv --hs 9 --tp 13 --exposure 3h --rule 1,0.3
    """
    from dlg.nonlinear.combined.factors import load_combination
    from dlg.waves.seeds import seed_from

    if exposure is None:
        raise InputError("give the time in this sea, as in --exposure 3h")
    if reversible and not rule:
        raise InputError("--reversible applies to a rule; add --rule")
    rules, seed = [numbers("--rule", text) for text in rule or ()], seed_from(seed)
    combination = load_combination(
        sea.build(),
        loads.build_all(sea),
        exposure=exposure,
        risk=risk,
        design_values=None if design_values is None else numbers("--design-values", design_values),
        n=n,
        depth=sea.depth,
        rng=seed,
    )
    odds = [(r, combination.exceedance(r, reversible=reversible or (), rng=seed)) for r in rules]
    if figure is not None:
        from dlg.plot.combined import load_factors
        from dlg.plot.style import save_figure

        save_figure(load_factors(combination), figure)
    if as_json:
        print_json(_summary(combination, odds) | {"seed": seed})
    else:
        _print(combination, odds)


def _summary(
    found: "LoadCombination", odds: list[tuple[list[float], "FailureProbability"]]
) -> dict[str, Any]:
    fields = "names", "units", "exposure", "design_values", "mean", "design_wave"
    fields_of_wave = "design_wave_omega", "design_wave_amplitude"
    return {name: getattr(found, name) for name in (*fields, *fields_of_wave)} | {
        "quantile_05": found.quantile(0.05),
        "quantile_95": found.quantile(0.95),
        "rules": [
            {"factors": rule, "probability": result.probability, "interval": result.interval}
            for rule, result in odds
        ],
    }


def _print(found: "LoadCombination", odds: list[tuple[list[float], "FailureProbability"]]) -> None:
    columns = found.design_values, found.design_wave_amplitude, found.design_wave_omega
    print_table(
        (
            (name, f"{value:.4g} {unit}", f"{amplitude:.3g} m at {omega:.3g} rad/s")
            for name, unit, value, amplitude, omega in zip(
                found.names, found.units, *columns, strict=True
            )
        ),
        title="Design values",
        header=("Load", "Design value", "Equivalent design wave"),
    )
    header, *rows = found.rows()
    print_table(rows, title="Load combination factors", header=header)
    if odds:
        print_table(
            (
                (
                    ", ".join(f"{factor:g}" for factor in rule),
                    f"{result.probability:.3g}",
                    "{:.3g} to {:.3g}".format(*result.interval),
                )
                for rule, result in odds
            ),
            title="Exceeding all of a rule's factors at once",
            header=("Factors", "Probability", "95 % interval"),
        )
