"""Options that commands share. A parameter typed as one of the classes brings its fields."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from dlg.linear.rao import RAO
    from dlg.linear.spectrum import Spectrum


def option(panel: str | None, metavar: str | None, text: str, *flags: str, **more: Any) -> Any:
    """An option under a heading of the help."""
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel, **more)


def duration_option(panel: str | None, text: str, flag: str) -> Any:
    """An option that takes 90s, 20min, 3h or 25y, and gives seconds."""

    def parse(value: str) -> float:
        from dlg.io.durations import seconds

        return seconds(flag, value)

    return option(panel, "TIME", text, flag, parser=parse)


Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Seed = Annotated[int | None, option(None, "N", "Seed of the random numbers.", "--seed", min=0)]
Threads = Annotated[int | None, option(None, "N", "Threads; all cores by default.", "--threads")]
Exposure = Annotated[
    float | None, duration_option("Target", "Time in this sea: 20min, 3h, 25y.", "--exposure")
]
Risk = Annotated[
    float | None,
    option("Target", "P", "Probability of exceeding the design value in the exposure.", "--risk"),
]


@dataclass(frozen=True)
class SeaOptions:
    hs: Annotated[float | None, option("Sea", "M", "Significant wave height.")] = None
    tp: Annotated[float | None, option("Sea", "S", "Peak period.")] = None
    gamma: Annotated[float | None, option("Sea", "X", "JONSWAP's peakedness.")] = None
    spectrum: Annotated[str | None, option("Sea", "NAME|FILE", "A spectrum.")] = None
    depth: Annotated[
        float | None, option("Sea", "M", "Water depth; by default the RAO's, or deep water.")
    ] = None

    def build(self) -> "Spectrum":
        from dlg.io.named_sea import named_sea

        return named_sea(self.spectrum, hs=self.hs, tp=self.tp, gamma=self.gamma)


@dataclass(frozen=True)
class RaoOptions:
    rao: Annotated[
        Path | None, option("Response", "FILE", "An RAO; without one, the wave elevation.", "--rao")
    ] = None
    dof: Annotated[str | None, option("Response", "NAME", "Which response in the file.")] = None
    heading: Annotated[float | None, option("Response", "DEG", "180 is head seas.")] = None
    speed: Annotated[float | None, option("Response", "M/S", "Forward speed.")] = None

    def build(self, sea: SeaOptions | None = None) -> "RAO":
        """The RAO; over all headings if `sea` is short-crested."""
        from dlg.linear.rao import elevation_rao

        if self.rao is None:
            return elevation_rao(180.0 if self.heading is None else self.heading, self.speed or 0.0)
        import dlg

        read: Any = getattr(dlg, "read_rao")  # noqa: B009
        rao: RAO = read(self.rao, dof=self.dof, heading=self.heading, speed=self.speed)
        return rao
