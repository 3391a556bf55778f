"""Interpolation of complex transfer functions."""

import math

import numpy as np
from numpy.typing import NDArray

from dlg._types import Complex, Real

_HALF_TURN = math.radians(170)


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
    half_turn = np.cos(np.diff(phase[known])) < math.cos(_HALF_TURN)
    peak = (size[1:-2] > size[:-3]) & (size[2:-1] > size[3:])
    return np.concatenate([[0.0], np.cumsum(half_turn & ~peak)])


def blend(first: Complex, second: Complex, weight: Real | float) -> Complex:
    """From `first` at weight 0 to `second` at 1: linear in modulus, and the short way in phase.

    Opposite values are joined through zero, as roll is on either side of head seas.
    """
    turn = np.angle(second * first.conj())
    straight = (np.abs(turn) > _HALF_TURN) | (first == 0) | (second == 0)
    modulus = (1 - weight) * np.abs(first) + weight * np.abs(second)
    polar = modulus * np.exp(1j * (np.angle(first) + weight * turn))
    return np.where(straight, (1 - weight) * first + weight * second, polar)


def subdivide(grid: Real, parts: int) -> Real:
    """The grid with each interval cut into equal parts."""
    inner = grid[:-1, None] + (grid[1:] - grid[:-1])[:, None] * (np.arange(parts) / parts)
    return np.append(inner, grid[-1])


def merge_knots(grids: list[Real]) -> Real:
    """All the grids' points, and one just outside each inner end, where a table drops to zero."""
    edges = np.array([(grid[0] * (1 - 1e-9), grid[-1] * (1 + 1e-9)) for grid in grids]).ravel()
    inner = edges[(edges > edges.min()) & (edges < edges.max())]
    return np.unique(np.concatenate([*grids, inner]))


def trapezoid_weights(grid: Real) -> Real:
    padded = np.concatenate([grid[:1], grid, grid[-1:]])
    return (padded[2:] - padded[:-2]) / 2


def running_area(grid: Real, values: Real) -> Real:
    """The trapezoid integral from the first point up to each point."""
    area = np.zeros(grid.size)
    ((values[1:] + values[:-1]) * (grid[1:] - grid[:-1]) / 2).cumsum(out=area[1:])
    return area
