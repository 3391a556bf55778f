"""What was asked for. Python, the command, the case file and `lifetime_waves` all build this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict

from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Rng, Side
from dlg.errors import InputError
from dlg.extremes.regions.boundary import Boundary, as_boundary
from dlg.extremes.storms.target import Target, checked_tev
from dlg.linear.rao import RAO, require_rao
from dlg.linear.units import seconds
from dlg.quadratic.resolve import course_of
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.methods import METHODS
from dlg.waves.seeds import seed_from


class _Unsaid(int):
    """A default count, which a method that makes one wave passes over."""


USUAL_N = _Unsaid(1000)


def _components(name: str, value: ArrayLike) -> int | tuple[float, ...]:
    if isinstance(value, int) or not _checks.real_array(name, value).ndim:
        return _checks.count(name, value, least=2)
    return tuple(_checks.frequencies(name, value).tolist())


def _omega(name: str, value: float | str) -> float | str:
    if isinstance(value, str):
        return _checks.choice(name, value, ("rao", "response"))
    return _checks.positive(name, value)


def _responses(name: str, value: Any) -> tuple[RAO | QuadraticResponse, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    for response in listed:
        require_rao(f"each of {name}", course_of(response))
    return tuple(listed)


OPTIONS: dict[str, Callable[[str, Any], Any]] = {
    "exposure": seconds,
    "risk": _checks.probability,
    "tev": lambda name, value: checked_tev(value),
    "level": _checks.finite,
    "method": lambda name, value: _checks.choice(name, value, METHODS),
    "n": _checks.count,
    "first": lambda name, value: _checks.count(name, value, least=0, most=2**62),
    "raw": _checks.flag,
    "clumping": _checks.flag,
    "also": _responses,
    "components": _components,
    "omega": _omega,
    "values": lambda name, value: tuple(
        _checks.vector(name, _checks.real_array(name, value).ravel()).tolist()
    ),
    "through": _checks.finite,
    "direction": lambda name, value: _checks.choice(name, value, ("up", "down")),
    "boundary": as_boundary,
    "duration": seconds,
    "depth": lambda name, value: _checks.depth(value),
}
"""The check of each option that a user may give by name."""

# The options that only some methods take, each with the value that asks for nothing.
PARTICULAR: dict[str, object] = {
    "n": 1,
    "first": 0,
    "raw": False,
    "components": None,
    "also": (),
    "omega": None,
}
PARTICULAR |= dict.fromkeys(("values", "through", "direction", "boundary", "exposure", "risk"))
PARTICULAR |= {"tev": None, "level": None, "clumping": False}


class WaveKeywords(TypedDict, total=False):
    """The keywords of `generate`, less `method`, `n` and `rng`, for calls that pass them on."""

    exposure: float | str | None
    risk: float | None
    tev: float | None
    level: float | None
    side: Side | None
    raw: bool
    clumping: bool
    also: Sequence[RAO | QuadraticResponse]
    components: int | ArrayLike | None
    omega: float | str | None
    duration: float | str | None
    depth: float | None
    first: int
    threads: int | None


@dataclass(frozen=True, kw_only=True)
class Request(Target):
    """Checked options. Two requests are equal if one plan serves both."""

    method: str = "joint"
    raw: bool = False
    clumping: bool = False
    also: tuple[RAO, ...] = ()
    components: int | tuple[float, ...] | None = None
    omega: float | str | None = None
    values: tuple[float, ...] | None = None
    through: float | None = None
    direction: str | None = None
    boundary: Boundary | None = None
    duration: float | None = None
    depth: float | None = None
    band: float | None = None
    """The encounter frequency, in rad/s, that the components must reach for a nonlinear system."""
    n: int = field(default=USUAL_N, compare=False)
    first: int = field(default=0, compare=False)
    seed: int = field(default=0, compare=False)
    threads: int = field(default=0, compare=False)

    def __post_init__(self) -> None:
        needs = METHODS[self.method].needs
        if not needs:
            return super().__post_init__()
        if missing := [option for option in needs if getattr(self, option) is None]:
            raise InputError(f"the {self.method} method needs {' and '.join(missing)}")
        own = "min" if (self.values[0] if self.values else self.through or 0) < 0 else "max"
        if self.side not in (None, own):
            raise InputError(f"the event of the {self.method} method sets its side; leave that out")
        vars(self)["side"] = own

    @classmethod
    def of(cls, given: dict[str, Any]) -> "Request":
        """From the keywords of `generate`, of which None means not given."""
        said = {k: v for k, v in given.items() if v is not None and v is not USUAL_N}
        said = {k: OPTIONS[k](k, v) if k in OPTIONS else v for k, v in said.items()}
        rng: Rng = said.pop("rng", None)
        said |= {"seed": seed_from(rng), "threads": _checks.threads(said.get("threads"))}
        name = said.get("method", cls.method)
        takes = METHODS[name].takes
        for option, idle in PARTICULAR.items():
            if option not in takes and said.setdefault(option, idle) != idle:
                others = [other for other, row in METHODS.items() if option in row.takes]
                raise InputError(
                    f"{option} is not an option of the {name} method; leave it out, or use "
                    f"method {' or '.join(others[:3])}"
                )
        return cls(**said)
