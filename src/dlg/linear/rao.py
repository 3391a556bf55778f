"""Transfer functions from the incident wave to a response."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError


@dataclass(frozen=True, eq=False, repr=False, init=False)
class RAO:
    """A response per metre of wave amplitude, at one heading and speed.

    Parameters
    ----------
    omega : rising wave frequencies (not encounter frequencies), in rad/s.
    values : complex values. Their argument is a phase lead over the wave at the ship's origin.
    heading : direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : forward speed, in m/s.
    depth : the water depth that the values hold for, in metres, if known.
    name, unit : of the response, for labels.

    ``rao(omega)`` interpolates, and is zero outside the table.
    """

    omega: Real
    values: Complex
    _: KW_ONLY
    heading: float
    speed: float
    depth: float | None
    name: str
    unit: str

    def __init__(
        self,
        omega: ArrayLike,
        values: ArrayLike,
        *,
        heading: float = 180.0,
        speed: float = 0.0,
        depth: float | None = None,
        name: str = "response",
        unit: str = "",
    ) -> None:
        w = _checks.frequencies("omega", omega)
        h = _checks.complex_array("values", values)
        if h.shape != w.shape:
            raise InputError(f"values is shaped {h.shape}; give one for each of {w.size} omega")
        vars(self).update(
            omega=w,
            values=_checks.frozen(h.copy()),
            heading=_checks.finite("heading", heading),
            speed=_checks.not_negative("speed", speed),
            depth=None if depth is None else _checks.depth(depth),
            name=str(name),
            unit=str(unit),
        )

    def __call__(self, omega: ArrayLike, direction: ArrayLike | None = None) -> Complex:
        """H at wave frequencies `omega`, for waves travelling in `direction` (degrees)."""
        w = _checks.real_array("omega", omega)
        b = _checks.real_array("direction", self.heading if direction is None else direction)
        w, b = np.broadcast_arrays(w, b)
        return self._transfer(w.ravel(), b.ravel()).reshape(w.shape)[()]

    def _transfer(self, omega: Real, direction: Real) -> Complex:
        """H for checked vectors of one length: zero outside the table."""
        inside = (omega >= self.omega[0] * (1 - 1e-12)) & (omega <= self.omega[-1] * (1 + 1e-12))
        values = np.zeros(omega.size, complex)
        values[inside] = self._evaluate(omega[inside], direction[inside])
        return values

    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        """H inside the table. Other kinds of RAO override this."""
        off = np.abs((direction - self.heading + 180) % 360 - 180) > 1e-6
        if off.any():
            raise InputError(
                f"the RAO of {self.name} holds heading {self.heading:g} only, but the waves "
                f"travel at {direction[off][0]:g} degrees; give an RAO that covers that heading"
            )
        return self._curve(omega)

    @cached_property
    def _curve(self) -> Callable[[Real], Complex]:
        return PolarCurve(self.omega, self.values)

    def __repr__(self) -> str:
        return (
            f"RAO({self.name!r}, {self.omega.size} frequencies from {self.omega[0]:.4g} to "
            f"{self.omega[-1]:.4g} rad/s, heading={self.heading:g}, speed={self.speed:g})"
        )


class PolarCurve:
    """Shape-preserving interpolation of modulus and unwrapped phase.

    Interpolating real and imaginary parts would cut the corner where the phase turns fast, and a
    spline would overshoot a resonance.
    """

    def __init__(self, omega: Real, values: Complex) -> None:
        from scipy.interpolate import PchipInterpolator

        modulus, phase = np.abs(values), np.angle(values)
        # A zero has no phase of its own, so it borrows its neighbours'.
        known = np.flatnonzero(modulus > 0) if modulus.any() else np.arange(omega.size)
        flips = _sign_changes(modulus, phase, known)
        modulus[known] *= (-1.0) ** flips
        phase = np.interp(omega, omega[known], np.unwrap(phase[known] - math.pi * flips))
        with np.errstate(over="ignore"):  # a slope too small to invert is just flat
            self._spline = PchipInterpolator(omega, np.column_stack([modulus, phase]))

    def __call__(self, omega: Real) -> Complex:
        modulus, phase = self._spline(omega).T
        return np.asarray(modulus * np.exp(1j * phase))


def _sign_changes(modulus: Real, phase: Real, known: NDArray[np.intp]) -> Real:
    """How often the curve has passed through zero before each known point.

    A half turn of phase in a trough of the modulus is a zero; on a peak it is a resonance.
    """
    size = np.pad(modulus[known], 1, constant_values=np.inf)
    half_turn = np.cos(np.diff(phase[known])) < math.cos(math.radians(170))
    peak = (size[1:-2] > size[:-3]) & (size[2:-1] > size[3:])
    return np.concatenate([[0.0], np.cumsum(half_turn & ~peak)])


def elevation_rao(heading: float = 180.0, speed: float = 0.0) -> RAO:
    """The wave elevation itself, as a response."""
    return _Elevation([0, 1e4], [1, 1], heading=heading, speed=speed, name="elevation", unit="m")


class _Elevation(RAO):
    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        return np.ones(omega.size, complex)

    def __repr__(self) -> str:
        return f"the wave elevation (heading={self.heading:g}, speed={self.speed:g})"
