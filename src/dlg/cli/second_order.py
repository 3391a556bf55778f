"""The options that make a command's response a quadratic one."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from dlg.cli.options import RaoOptions, SeaOptions, given, numbers, option

if TYPE_CHECKING:
    from dlg.linear.rao import RAO
    from dlg.quadratic.response import QuadraticResponse

_PANEL = "Second order"
_Number = float | None


@dataclass(frozen=True)
class OrderOptions:
    order: Annotated[
        int | None, option(_PANEL, "1|2", "With 2, the response is the wave to second order.")
    ] = None
    wave_at: Annotated[
        str | None,
        option(_PANEL, "X,Y", "The place of that wave. Any RAO is the deck's motion there."),
    ] = None
    qtf: Annotated[
        list[Path] | None,
        option(
            _PANEL,
            "FILE",
            "Or add the second-order force of this QTF; repeat it for more.",
            "--qtf",
        ),
    ] = None
    qtf_dof: Annotated[
        str | None, option(_PANEL, "NAME", "Which of the QTF's forces; by default that of --dof.")
    ] = None
    qtf_length: Annotated[
        _Number, option(_PANEL, "M", "The ULEN of a WAMIT QTF; by default --length.")
    ] = None
    stiffness: Annotated[
        _Number, option(_PANEL, "N/M", "The mooring's stiffness under that force.")
    ] = None
    natural_period: Annotated[
        _Number, option(_PANEL, "S", "The natural period of the moored body.")
    ] = None
    damping: Annotated[
        _Number, option(_PANEL, "X", "Its damping as a share of critical, such as 0.1.")
    ] = None
    gain: Annotated[_Number, option(_PANEL, "X", "The response for each metre of that motion.")] = (
        None
    )
    transfer: Annotated[
        Path | None, option(_PANEL, "FILE", "Or a table of the response to a unit force.")
    ] = None

    @property
    def files(self) -> list[Path]:
        return [*(self.qtf or ()), *filter(None, [self.transfer])]

    def build(self, linear: RaoOptions, sea: SeaOptions) -> "RAO | QuadraticResponse":
        """The response of all these options together."""
        said = given(self)
        if not said:
            return linear.build(sea)
        from dlg.io.named_response import SecondOrder

        if self.wave_at is not None:
            said["wave_at"] = numbers("--wave-at", self.wave_at)
        if self.qtf and linear.length is not None:
            said.setdefault("qtf_length", linear.length)
        second, has_rao = SecondOrder(**said), linear.rao is not None
        second.check(has_rao, lambda name: "--" + name.replace("_", "-"))
        own = (
            linear
            if has_rao or not self.qtf
            else replace(linear, dof=None, length=None, origin=None)
        )
        heading = sea.heading() if linear.heading is None else linear.heading
        return second.response(
            own.build(sea),
            has_rao=has_rao,
            dof=linear.dof,
            heading=heading,
            depth=sea.depth,
            origin=linear.origin,
        )
