"""Waves as arrays, with what is known of each, through slicing and joining."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Complex, Real, Side
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.quadratic.pairs import PairTerms
from dlg.waves.columns import COLUMNS, columns_and_inputs, without_columns
from dlg.waves.provenance import Provenance

_SHARED = (
    *("components.omega_e", "components.k", "components.direction", "transfer"),
    *("sigma", "tev", "side", "method", "provenance.raw", "provenance.crest", "provenance.event"),
    "provenance.quadratic",
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WaveSet:
    """The data of an `Ensemble`."""

    components: Components
    """The frequencies, directions and mean-square amplitudes that stand for the sea."""
    amplitude: Real
    """Of the incident wave, in metres: (N,) if all waves share them, else (n, N)."""
    phase: Real
    """Of the incident wave, in radians: (n, N)."""
    transfer: Complex
    """The RAO that the waves were made for, at each component."""
    sigma: float
    """Standard deviation of that response in the sea."""
    tev: float
    """The target extreme value, in sigmas."""
    method: str
    side: Side = "max"
    name: str = "response"
    unit: str = ""
    seed: int | None = None
    """Pass it as `rng` to make the same waves again."""
    lam: Real | None = None
    """The fitted phase parameters, for the methods that fit them."""
    others: Complex | None = None
    """The RAOs of an event's other responses: (responses, N)."""
    pairs: PairTerms | None = None
    """The second-order part of a quadratic response, of which `transfer` is the linear part."""
    number: NDArray[np.int64] | None = None
    """Of each wave among those of the seed. Pass one as `first` to make that wave again."""
    start: Real | None = None
    """When each wave's run through a nonlinear system began, in seconds."""
    weight: Real | None = None
    """How much each wave counts for, if they are not equally likely."""
    score: Real | None = None
    """A nonlinear system's peak in each wave; infinite where the run failed."""
    inputs: Mapping[str, Any] = field(default_factory=dict)
    """`provenance` and the columns as one dictionary, with any notes of the user's own."""

    def __post_init__(self) -> None:
        size = (len(self.components),)
        if (
            self.phase.shape[1:] != size
            or self.transfer.shape != size
            or (self.others is not None and self.others.shape[1:] != size)
            or self.amplitude.shape not in (size, self.phase.shape)
        ):
            raise InputError(
                f"phase {self.phase.shape}, amplitude {self.amplitude.shape} and transfer "
                f"{self.transfer.shape} do not fit {size[0]} components"
            )
        if self.pairs and not self.pairs.fit(*size):
            raise InputError(f"the second-order tables do not fit {size[0]} components")
        for name in ("amplitude", "phase", "transfer"):
            vars(self)[name] = _checks.frozen(getattr(self, name))
        vars(self).update(columns_and_inputs(vars(self), len(self)))

    @cached_property
    def provenance(self) -> Provenance:
        """What the waves were made from: the sea, the RAO, the target and any warnings."""
        return Provenance.of(self.inputs)

    def noting(self, more: Provenance) -> Self:
        """Add to what the waves record of their origin.

        Parameters
        ----------
        more : Provenance
            The facts to add.

        Returns
        -------
        Ensemble
            The same waves, with those facts in their `provenance`.
        """
        return replace(self, inputs={**self.inputs, **more.as_inputs()})

    @property
    def omega(self) -> Real:
        """The components' wave frequencies, in rad/s."""
        return self.components.omega

    @property
    def omega_e(self) -> Real:
        """The components' encounter frequencies with their signs, in rad/s."""
        return self.components.omega_e

    @property
    def level(self) -> float:
        """The design value in response units: tev * sigma, negative for a minimum."""
        return self.tev * self.sigma * (1 if self.side == "max" else -1)

    def __len__(self) -> int:
        return len(self.phase)

    def __getitem__(self, which: int | slice | Sequence[int] | NDArray[Any]) -> Self:
        rows = which if isinstance(which, slice) else np.atleast_1d(which)
        names = ("phase", *COLUMNS, *["amplitude"] * (self.amplitude.ndim - 1))
        picked = {
            name: getattr(self, name)[rows] for name in names if getattr(self, name) is not None
        }
        return replace(self, **picked)

    def __iter__(self) -> Iterator[Self]:
        return (self[i] for i in range(len(self)))

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        """Join several ensembles of one design, such as blocks or slices.

        Parameters
        ----------
        parts : list of Ensemble
            The ensembles, in order.

        Returns
        -------
        Ensemble
            All their waves. It keeps the columns that all the parts have, and their seed if they
            share one.
        """
        parts = list(parts)
        if not parts or not all(isinstance(part, cls) for part in parts):
            raise InputError("parts must be a list of one or more dlg.Ensemble")
        first, joined = parts[0], dict[str, Any]()
        for name in _SHARED:
            if not all(np.array_equal(*map(attrgetter(name), (first, part))) for part in parts):
                raise InputError(f"the parts differ in {name}; join waves of one design only")
        for name in ("phase", *COLUMNS):
            columns = [getattr(part, name) for part in parts]
            joined[name] = None if any(c is None for c in columns) else np.concatenate(columns)
        if first.amplitude.ndim > 1 or not all(
            np.array_equal(first.amplitude, part.amplitude) for part in parts
        ):
            rows = [np.broadcast_to(part.amplitude, part.phase.shape) for part in parts]
            joined["amplitude"] = np.concatenate(rows)
        seed = first.seed if all(part.seed == first.seed for part in parts) else None
        return replace(first, **joined, seed=seed, inputs=without_columns(first.inputs))
