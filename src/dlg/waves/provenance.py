"""What a whole ensemble was made from."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, cast, get_args, get_origin


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """In SI units. What is not known is None."""

    sea: str | None = None
    sea_hs: float | None = None
    rao: str | None = None
    exposure: float | None = None
    risk: float | None = None
    tev: float | None = None
    level: float | None = None
    side: str | None = None
    duration: float | None = None
    components: int | tuple[float, ...] | None = None
    omega: float | None = None
    raw: bool | None = None
    crest: bool | None = None
    """Whether fixed amplitudes have a true crest at t = 0. Those of release 0.1.0 had none."""
    clumping: bool | None = None
    also: tuple[str, ...] | None = None
    """The other responses that the components resolve."""
    event: dict[str, Any] | None = None
    """The `responses` of an event, what they do at t = 0, and its `rate` per second."""
    cutoff: float | None = None
    """The highest wave frequency in the second order, if the sea or the response set it."""
    order: int | None = None
    """It is 2 if the waves have their event only once their second order is added."""
    quadratic: dict[str, Any] | None = None
    """Of a quadratic response: the expected `counts` of crests above some `levels`, in sigmas."""
    lifetime: dict[str, Any] | None = None
    """The T-year level, and the sea and course that were chosen for it."""
    system: str | None = None
    """The nonlinear system that picked the waves."""
    system_unit: str | None = None
    dt: float | None = None
    scale: dict[str, Any] | None = None
    """The `length` and `density_ratio` of waves at model scale. `sea`, `rao`, `event` and
    `lifetime` stay at full scale."""
    sigma_map: dict[str, Any] | None = None
    command: str | None = None
    dlg_version: str | None = None
    files: dict[str, str] | None = None
    """The SHA-256 of each input file."""
    warnings: tuple[str, ...] | None = None

    @classmethod
    def of(cls, inputs: Mapping[str, Any]) -> "Provenance":
        """Inputs come from files, so a value of the wrong kind is passed over."""
        known: dict[str, Any] = {}
        for field in fields(cls):
            value = inputs.get(field.name)
            kinds = tuple(cast(type, get_origin(kind) or kind) for kind in get_args(field.type))
            if isinstance(value, list | tuple):
                value = tuple(map(str, value) if field.name == "warnings" else value)
            elif float in kinds and isinstance(value, int | float):
                value = float(value) if abs(value) < 1e300 else None
            known[field.name] = value if isinstance(value, kinds) else None
        return cls(**known)

    def as_inputs(self) -> dict[str, Any]:
        """What is known, in values that JSON can hold."""
        known = ((name, value) for name, value in vars(self).items() if value is not None)
        return {name: list(value) if isinstance(value, tuple) else value for name, value in known}
