"""A quadratic response, as the command line and a case file describe one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from dlg.errors import InputError
from dlg.io.qtfs.read import read_qtf
from dlg.io.raos.read import read_rao
from dlg.linear.rao import RAO
from dlg.quadratic.elevation import second_order_elevation
from dlg.quadratic.response import QuadraticResponse

_MOORING = ("stiffness", "natural_period", "damping")
_WITH_QTF = (*_MOORING, "gain", "transfer", "qtf_dof", "qtf_length")


@dataclass(frozen=True)
class SecondOrder:
    """What is said of a response's second order. None is not said."""

    order: int | None = None
    wave_at: Sequence[float] | None = None
    qtf: Sequence[Path] = ()
    qtf_dof: str | int | None = None
    qtf_length: float | None = None
    stiffness: float | None = None
    natural_period: float | None = None
    damping: float | None = None
    gain: float | None = None
    transfer: Path | None = None

    def check(self, has_rao: bool, word: Callable[[str], str]) -> None:
        """`word` gives a field's name as the user writes it."""
        said = [name for name, value in vars(self).items() if value not in (None, ())]
        if self.order not in (None, 1, 2):
            raise InputError(f"{word('order')} must be 1 or 2, not {self.order}")
        if self.order == 1 and len(said) > 1:
            raise InputError(f"{word(said[1])} is of the second order; leave {word('order')} out")
        if not self.qtf and (idle := [name for name in said if name in _WITH_QTF]):
            raise InputError(f"{word(idle[0])} goes with {word('qtf')}; add that, or leave it out")
        if self.wave_at is not None and (self.qtf or self.order != 2 or len(self.wave_at) != 2):
            raise InputError(
                f"{word('wave_at')} takes the x and y of a point, with {word('order')} 2 and no QTF"
            )
        if self.order == 2 and has_rao and not self.qtf and self.wave_at is None:
            raise InputError(
                f"an RAO has no second order of its own; add {word('qtf')}, or for an air gap give "
                f"{word('wave_at')}, the point whose vertical motion the RAO is"
            )
        mooring = [name for name in (*_MOORING, "gain") if name in said]
        if mooring and self.transfer:
            raise InputError(f"give {word('transfer')} or {word(mooring[0])}, not both")
        needed = mooring or (self.qtf and has_rao and not self.transfer)
        if needed and (missing := [word(name) for name in _MOORING if name not in said]):
            raise InputError(
                f"the mooring turns the QTF's force into the response; give {' and '.join(missing)}"
            )

    def response(
        self,
        rao: RAO,
        *,
        has_rao: bool,
        dof: str | int | None,
        heading: float | None,
        depth: float | None,
        origin: Sequence[float] | str | None,
    ) -> RAO | QuadraticResponse:
        """`rao` is the wave itself unless `has_rao`. The rest are as the user gave them."""
        if not self.qtf and self.order != 2:
            return rao
        if not self.qtf:
            x, y = self.wave_at or (0, 0)
            course = {"heading": rao.heading, "speed": rao.speed}
            wave = second_order_elevation(depth=depth, x=x, y=y, **course)
            if has_rao and rao.unit not in ("m", ""):
                raise InputError(f"an air gap needs a motion in m; {rao.name} is in {rao.unit}")
            return wave - rao if has_rao else wave
        dof = dof if self.qtf_dof is None else self.qtf_dof
        heading, linear = (rao.heading, rao) if has_rao else (heading, None)
        qtf = [
            read_qtf(
                file, dof=dof, heading=heading, length=self.qtf_length, depth=depth, origin=origin
            )
            for file in self.qtf
        ]
        if self.stiffness is None or self.natural_period is None or self.damping is None:
            transfer = None if self.transfer is None else read_rao(self.transfer)
            made = QuadraticResponse(qtf=qtf, rao=linear, transfer=transfer)
        else:
            made = QuadraticResponse.moored(
                qtf,
                stiffness=self.stiffness,
                period=self.natural_period,
                damping=self.damping,
                rao=linear,
                gain=self.gain,
            )
        return made.at(speed=rao.speed)
