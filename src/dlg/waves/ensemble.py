"""The result of every method that makes waves."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Complex, Real, Side
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.linear.rao import RAO
from dlg.linear.synthesis import synthesize

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Ensemble:
    """n incident waves of N components, each with its event at t = 0 and the ship at the origin.

    ``len(waves)`` is n, and ``waves[3]`` or ``waves[:10]`` is an Ensemble of some of them.
    """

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
    inputs: Mapping[str, Any] = field(default_factory=dict)
    """What the waves were made from, in values that JSON can hold."""

    def __post_init__(self) -> None:
        size = (len(self.components),)
        if (
            self.phase.shape[1:] != size
            or self.transfer.shape != size
            or self.amplitude.shape not in (size, self.phase.shape)
        ):
            raise InputError(
                f"phase {self.phase.shape}, amplitude {self.amplitude.shape} and transfer "
                f"{self.transfer.shape} do not fit {size[0]} components"
            )
        for name in ("amplitude", "phase", "transfer"):
            vars(self)[name] = _checks.frozen(getattr(self, name))

    @property
    def omega(self) -> Real:
        """Wave frequencies, in rad/s."""
        return self.components.omega

    @property
    def omega_e(self) -> Real:
        """Encounter frequencies with their signs, in rad/s."""
        return self.components.omega_e

    @property
    def level(self) -> float:
        """The design value in response units: tev * sigma, negative for a minimum."""
        return self.tev * self.sigma * (1 if self.side == "max" else -1)

    @cached_property
    def extremes(self) -> Real:
        """Each wave's response at t = 0, recomputed from its components."""
        return _checks.frozen(self.response(0.0)[:, 0])

    def response(self, t: ArrayLike, rao: RAO | None = None, *, threads: int | None = None) -> Real:
        """The response at times `t` in seconds, shaped (n, len(t)).

        `rao` asks for another response to the same waves.
        """
        transfer = self.transfer if rao is None else self.components.transfer(rao)
        return self._series(transfer, t, True, threads)

    def elevation(
        self,
        t: ArrayLike,
        x: float = 0.0,
        y: float = 0.0,
        frame: Literal["ship", "earth"] = "ship",
        *,
        threads: int | None = None,
    ) -> Real:
        """The incident wave in metres, shaped (n, len(t)), at x (forward) and y (to port).

        The point moves with the ship, or stays where it was at t = 0 if `frame` is "earth".
        """
        moving = _checks.choice("frame", frame, ("ship", "earth")) == "ship"
        b = np.radians(self.components.direction)
        along = _checks.finite("x", x) * np.cos(b) + _checks.finite("y", y) * np.sin(b)
        transfer = np.exp(-1j * self.components.k * along)
        return self._series(transfer, t, moving, threads)

    def to_xarray(self) -> "xarray.Dataset":
        """The ensemble with its units and inputs, laid out as `dlg.save` stores it."""
        from dlg.waves.dataset import to_dataset

        return to_dataset(self)

    def _series(self, transfer: Complex, t: ArrayLike, moving: bool, threads: int | None) -> Real:
        waves = self.components
        times = _checks.vector("t", np.atleast_1d(_checks.real_array("t", t)), least=0)
        span = float(np.ptp(times)) if times.size else 0.0
        period = waves.encounter_repeat_period if moving else waves.repeat_period
        if span > period * (1 + 1e-9):
            warn(
                f"t spans {span:.0f} s, but the record repeats after {period:.0f} s; make the "
                f"waves with duration={math.ceil(span)}"
            )
        omega = waves.omega_e if moving else waves.omega
        return synthesize(omega, self.amplitude, self.phase, times, transfer, threads)

    def __len__(self) -> int:
        return len(self.phase)

    def __getitem__(self, which: int | slice | Sequence[int] | NDArray[Any]) -> "Ensemble":
        rows = which if isinstance(which, slice) else np.atleast_1d(which)
        amplitude = self.amplitude if self.amplitude.ndim == 1 else self.amplitude[rows]
        inputs = dict(self.inputs)
        if "scores" in inputs:  # a nonlinear system's outcome for each wave
            inputs["scores"] = np.array(inputs["scores"], object)[rows].tolist()
        return replace(self, amplitude=amplitude, phase=self.phase[rows], inputs=inputs)

    def __iter__(self) -> Iterator["Ensemble"]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        n, size = self.phase.shape
        return (
            f"Ensemble({n} wave{'s' * (n != 1)} of {size} component{'s' * (size != 1)} for "
            f"{self.name}, method={self.method!r}, sigma={self.sigma:.4g}, tev={self.tev:.4g}, "
            f"level={self.level:.4g})"
        )


def require_ensemble(waves: object) -> Ensemble:
    if not isinstance(waves, Ensemble):
        raise InputError(f"waves must be a dlg.Ensemble, not {type(waves).__name__}")
    return waves
