"""``dlg generate``."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from dlg.cli.options import (
    Exposure,
    Json,
    RaoOptions,
    Risk,
    SeaOptions,
    Seed,
    Threads,
    duration_option,
    option,
)
from dlg.errors import InputError, held_warnings, warn

if TYPE_CHECKING:
    from dlg.linear.rao import RAO
    from dlg.linear.spectrum import Spectrum
    from dlg.waves.ensemble import Ensemble

_METHOD_HELP = (
    "joint: phases from their exact law. subplex: fitted independent phases (Alford, Kim). "
    "slepian: random amplitudes too, with a true crest. mler, crrw and regular hit the design "
    "value exactly."
)


@dataclass(frozen=True)
class TargetOptions:
    exposure: Exposure = None
    risk: Risk = None
    tev: Annotated[float | None, option("Target", "X", "Or the extreme in sigmas.", "--tev")] = None
    level: Annotated[float | None, option("Target", "X", "Or in the response's unit.")] = None
    side: Annotated[
        Literal["max", "min"] | None,
        option("Target", None, "Crests or troughs; max unless the level is negative."),
    ] = None

    def __post_init__(self) -> None:
        if [self.exposure, self.tev, self.level].count(None) != 2:
            raise InputError("give exactly one target: --exposure 3h, --tev X or --level X")
        if self.risk is not None and self.exposure is None:
            raise InputError("--risk is the chance of exceedance in an exposure; add --exposure")


@dataclass(frozen=True)
class WaveOptions:
    n: Annotated[int | None, option("Waves", "COUNT", "How many; 1000 by default.", "-n")] = None
    method: Annotated[
        Literal["joint", "subplex", "slepian", "mler", "crrw", "regular"],
        option("Waves", "NAME", _METHOD_HELP),
    ] = "joint"
    raw: Annotated[
        bool, option("Waves", None, "With subplex: keep every draw, as Alford did.", "--raw")
    ] = False
    components: Annotated[
        int | None, option("Waves", "COUNT", "How many frequencies; by default dlg chooses.")
    ] = None
    duration: Annotated[
        float | None,
        duration_option("Waves", "Record that must not repeat; else 30 periods.", "--duration"),
    ] = None
    first: Annotated[int | None, option("Waves", "COUNT", "Skip so many of this seed's waves.")] = (
        None
    )

    def __post_init__(self) -> None:
        if self.raw and self.method != "subplex":
            raise InputError("--raw is Alford's draw from fitted phases; add --method subplex")


def command(
    ctx: typer.Context,
    sea: SeaOptions,
    response: RaoOptions,
    target: TargetOptions,
    draw: WaveOptions,
    output: Annotated[
        Path, option(None, "FILE", "Where to store the waves, as NetCDF.", "-o", "--output")
    ] = Path("waves.nc"),
    polar: Annotated[
        bool, option(None, None, "Store sigma over the RAO's headings and speeds, for the report.")
    ] = True,
    seed: Seed = None,
    threads: Threads = None,
    as_json: Json = False,
) -> None:
    """Make design waves for a sea state and an RAO, check them and store them.

    Example:

        dlg generate --rao heave.dat --hs 9 --tp 15.1 --exposure 3h -o waves.nc
        dlg generate --rao ship.4 --dof pitch --heading 150 --hs 6 --tz 8 --tev 5
    """
    from dlg.cli import results
    from dlg.io.store import save

    results.refuse_overwriting(output, response.rao, sea.file)
    asked = asdict(target) | asdict(draw)
    try:
        with held_warnings() as doubts:
            spectrum, rao = sea.build(), response.build(sea)
            waves = _make(spectrum, rao, **asked, depth=sea.depth, rng=seed, threads=threads)
    finally:  # a warning often explains the error that follows it
        for doubt in doubts:
            warn(doubt)
    waves = replace(waves, inputs={**waves.inputs, "sea_hs": spectrum.hs})
    waves = results.with_origin(waves, ctx.obj, seed, doubts, response.rao, sea.file)
    if polar and response.rao is not None:
        waves = results.with_polar(waves, spectrum, rao, sea.depth)
    save(waves, output)
    results.print_summary(waves, output, as_json=as_json)


def _make(sea: "Spectrum", rao: "RAO", method: str, raw: bool, **asked: Any) -> "Ensemble":
    from dlg.waves import design_waves, generator

    given = {name: value for name, value in asked.items() if value is not None}
    if method in generator.METHODS:
        given |= {"method": method, "raw": raw}
        return generator.generate(sea, rao, **given)
    makers: dict[str, Callable[..., Ensemble]] = {
        "mler": design_waves.mler,
        "crrw": design_waves.crrw,
        "regular": design_waves.regular_wave,
    }
    for name in given.keys() - inspect.signature(makers[method]).parameters.keys():
        flag = {"n": "-n", "rng": "--seed"}.get(name, f"--{name}")
        raise InputError(f"--method {method} makes one fixed wave; leave {flag} out")
    return makers[method](sea, rao, **given)
