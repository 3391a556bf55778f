"""``dlg generate``."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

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
    numbers,
    option,
)
from dlg.cli.second_order import OrderOptions
from dlg.errors import held_warnings, warn
from dlg.waves import methods

if TYPE_CHECKING:
    from dlg.linear.rao import RAO

_EVENT = "Or an event of several responses"


@dataclass(frozen=True)
class TargetOptions:
    exposure: Exposure = None
    risk: Risk = None
    tev: Annotated[
        float | None,
        option("Target", "X", "Or the extreme itself, in standard deviations.", "--tev"),
    ] = None
    level: Annotated[
        float | None, option("Target", "X", "Or the extreme itself, in the response's unit.")
    ] = None
    side: Annotated[
        str | None,
        option(
            "Target",
            "max|min",
            "Crests or troughs; by default troughs only for a negative --level.",
        ),
    ] = None
    values: Annotated[
        str | None,
        option(_EVENT, "A,B", "For conditioned: the values of --rao and of each --also."),
    ] = None
    through: Annotated[
        float | None, option(_EVENT, "X", "For crossing: the level that is crossed.")
    ] = None
    direction: Annotated[
        str | None, option(_EVENT, "up|down", "For crossing: which way it is crossed.")
    ] = None
    boundary: Annotated[
        str | None, option(_EVENT, "TEXT", 'For exit: such as "sphere: radius=3".')
    ] = None


@dataclass(frozen=True)
class WaveOptions:
    n: Annotated[
        int | None, option("Waves", "COUNT", "The number of waves; 1000 by default.", "-n")
    ] = None
    method: Annotated[str, option("Waves", "NAME", methods.HELP)] = "joint"
    raw: Annotated[
        bool,
        option("Waves", None, "Follow Alford's thesis, where t = 0 need be no crest.", "--raw"),
    ] = False
    clumping: Annotated[
        bool,
        option(
            "Waves",
            None,
            "Count a group of crests once, as a narrow-band response needs.",
            "--clumping",
        ),
    ] = False
    also: Annotated[
        list[str] | None,
        option("Waves", "FILE|DOF", "Another response to resolve; or velocity, acceleration."),
    ] = None
    components: Annotated[
        int | None, option("Waves", "COUNT", "The number of frequencies; by default dlg chooses.")
    ] = None
    omega: Annotated[
        str | None,
        option("Waves", "RAD/S", "A regular wave's frequency; or rao or response, for that peak."),
    ] = None
    duration: Annotated[
        float | None,
        duration_option(
            "Waves", "The time in which no wave may repeat; 30 periods by default.", "--duration"
        ),
    ] = None
    first: Annotated[int | None, option("Waves", "COUNT", "Skip so many of this seed's waves.")] = (
        None
    )


def command(
    ctx: typer.Context,
    sea: SeaOptions,
    response: RaoOptions,
    second: OrderOptions,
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
        dlg generate --order 2 --hs 10 --tp 12 --depth 30 --exposure 1h
    """
    from dlg.cli import ensembles
    from dlg.io.store import save
    from dlg.waves.generator import generate

    files = (response.rao, sea.file, *second.files, *map(Path, draw.also or ()))
    ensembles.refuse_overwriting(output, *files)
    try:
        with held_warnings() as doubts:
            spectrum, rao = sea.build(), second.build(response, sea)
            asked = keywords(sea, response, target, draw)
            waves = generate(spectrum, rao, **asked, rng=seed, threads=threads)
    finally:  # a warning often explains the error that follows it
        for doubt in doubts:
            warn(doubt)
    waves = ensembles.with_origin(waves, ctx.obj, seed, doubts, *files)
    if polar and response.rao is not None:
        waves = ensembles.with_polar(waves, spectrum, rao, sea.depth)
    save(waves, output)
    ensembles.print_summary(waves, output, as_json=as_json)


def keywords(
    sea: SeaOptions, response: RaoOptions, target: TargetOptions, draw: WaveOptions
) -> dict[str, Any]:
    """Those of `dlg.generate`."""
    asked: dict[str, Any] = asdict(target) | asdict(draw) | {"depth": sea.depth}
    with suppress(TypeError, ValueError):  # it may be a word
        asked["omega"] = float(asked["omega"])
    if target.values is not None:
        asked["values"] = numbers("--values", target.values)
    return asked | {"also": [_other(name, response, sea) for name in draw.also or ()]}


def _other(name: str, first: RaoOptions, sea: SeaOptions) -> "RAO":
    """The first response's derivative, a file on the same course, or another in the first file."""
    if name in ("velocity", "acceleration"):
        rao = first.build(sea)
        return rao.velocity() if name == "velocity" else rao.acceleration()
    if Path(name).is_file() or first.rao is None:
        return RaoOptions(rao=Path(name), heading=first.heading, speed=first.speed).build(sea)
    return replace(first, dof=name).build(sea)
