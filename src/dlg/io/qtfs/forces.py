"""What every QTF reader returns: the file's second-order forces, in dlg's conventions."""

from dataclasses import dataclass, field

from dlg._types import Complex, Real
from dlg.io.raos.curves import motion
from dlg.quadratic.qtf import Kind

MAX_FREQUENCIES = 1000


@dataclass(frozen=True, eq=False)
class Force:
    """One force or moment in waves of one heading. Its phases refer to the wave at `wave_point`."""

    name: str
    unit: str
    heading: float
    omega: Real
    values: Complex
    """For each pair of frequencies, with NaN for no data; or a vector of mean drift forces."""


@dataclass(frozen=True, eq=False)
class Forces:
    forces: list[Force]
    kind: Kind
    depth: float | None = None
    speed: float | None = None
    wave_point: tuple[float, ...] = (0.0, 0.0)
    moment_point: tuple[float, ...] = (0.0, 0.0, 0.0)
    doubts: tuple[str, ...] = ()
    numbers: dict[int, str] = field(default_factory=dict)
    """The file's own numbers for its forces, where they are not those of the six motions."""

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(force.name for force in self.forces))


def is_moment(mode: int) -> bool:
    return (mode - 1) % 6 >= 3


def force_of(mode: int) -> tuple[str, str]:
    """The name and unit of the force in a mode, counted from 1, with six to each body."""
    return motion(mode)[0], "N m" if is_moment(mode) else "N"
