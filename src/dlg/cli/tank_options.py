"""What the commands for a tank share: the scale, the basin, and what they print of a probe."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from dlg.cli.options import given, option, refuse_any
from dlg.cli.output import print_table
from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.solvers.tank.correction import Correction

SCALE, _BASIN = "Model scale", "With --format paddle, at the tank's own scale"
_NOTABLE = 0.02
_Number = float | None
Offset = Annotated[
    _Number, option(None, "S", "The time in the record at which the run started.", "--offset")
]
Moving = Annotated[
    bool | None, option(None, None, "Whether the probe rides on the carriage.", "--moving/--fixed")
]
Order = Annotated[
    int | None, option(None, "1|2", "2 aims the probe at the second-order wave.", "--order")
]


@dataclass(frozen=True)
class ScaleOptions:
    scale: Annotated[
        _Number,
        option(
            SCALE,
            "N",
            "The scale: 50 for 1:50. Places and times are then the tank's own.",
            "--scale",
        ),
    ] = None
    density_ratio: Annotated[
        _Number, option(SCALE, "X", "The sea's density over the tank's; 1.025 by default.")
    ] = None


@dataclass(frozen=True)
class BasinOptions:
    paddle: Annotated[str | None, option(_BASIN, "KIND", "The wavemaker: piston or flap.")] = None
    hinge: Annotated[
        _Number, option(_BASIN, "M", "The height of a flap's hinge above the floor.")
    ] = None
    rate: Annotated[_Number, option(_BASIN, "HZ", "The sampling rate of the signal.")] = None
    reverse: Annotated[
        bool | None,
        option(_BASIN, None, "Count the stroke as positive away from the model.", "--reverse"),
    ] = None
    max_stroke: Annotated[
        _Number, option(_BASIN, "M", "The longest stroke from rest, at the still-water level.")
    ] = None
    max_speed: Annotated[
        _Number, option(_BASIN, "M/S", "The paddle's greatest speed at that level.")
    ] = None
    max_frequency: Annotated[
        _Number, option(_BASIN, "HZ", "The highest frequency; shorter waves are cut.")
    ] = None
    tank_length: Annotated[
        _Number, option(_BASIN, "M", "The distance from the paddle to the beach.")
    ] = None
    acceleration: Annotated[
        _Number, option(_BASIN, "M/S2", "The acceleration of the carriage.")
    ] = None
    run_up: Annotated[_Number, option(_BASIN, "S", "The time at full speed before the event.")] = (
        None
    )

    def keywords(self, format: str | None) -> dict[str, Any] | None:
        """Those of `Tank`; None unless the format is a paddle's."""
        said = given(self)
        if str(format).lower() != "paddle":
            refuse_any(said, "goes with --format paddle")
            return None
        if self.paddle is None:
            raise InputError("give the paddle: --paddle piston, or --paddle flap with its --hinge")
        return {name.removeprefix("tank_"): value for name, value in said.items()}


def correction_facts(done: "Correction") -> dict[str, Any]:
    return {name: value for name, value in vars(done).items() if not hasattr(value, "shape")}


def print_corrections(corrections: Sequence["Correction"]) -> None:
    rows = [
        (
            each.wave,
            str(each.run),
            f"{each.event:+.1%}",
            f"{each.crest:+.1%}",
            f"{each.window:.1%}",
            f"{each.lag:.3f} s",
            f"{each.still_water:.4f} m",
            str(each.file or ""),
        )
        for each in corrections
    ]
    header = ("wave", "run", "event", "crest", "window (rms)", "late by", "still water", "run next")
    print_table(rows, header=header, title="Errors at the probe")
    if (bound := max(each.bound * (each.order == 1) for each in corrections)) > _NOTABLE:
        print(
            f"These are errors from the linear wave. Second order adds up to {bound:.0%} to its "
            "crest in a real sea; give --order 2 to keep that."
        )
