"""Time series of the second order."""

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _pairs
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.components import Components


def pair_series(
    omega_e: ArrayLike,
    coefficients: ArrayLike,
    times: ArrayLike,
    *,
    q_sum: ArrayLike | None = None,
    q_difference: ArrayLike | None = None,
    threads: int | None = None,
) -> Real:
    """A double sum over all ordered pairs of components, for each wave at each time.

    It is the real part of the sum of c_i c_j Q+_ij exp(i (w_i + w_j) t) and of
    c_i conj(c_j) Q-_ij exp(i (w_i - w_j) t).

    Parameters
    ----------
    omega_e : N encounter frequencies with their signs, in rad/s, in any order.
    coefficients : c = amplitude exp(i phase), shaped (waves, N) or (N,).
    times : in seconds.
    q_sum, q_difference : Q+ and Q-, shaped (N, N). They need have no symmetry.
    threads : the most to use. The result does not depend on it.

    Returns
    -------
    Real : shaped (waves, times). It is exact to rounding on evenly spaced frequencies, and
        elsewhere each term is within 1e-8 of its size.
    """
    w = _checks.vector("omega_e", omega_e)
    c = np.atleast_2d(_checks.complex_array("coefficients", coefficients))
    t = _checks.vector("times", np.atleast_1d(times), least=0)
    if c.shape[1:] != w.shape:
        raise InputError(f"coefficients are shaped {c.shape}, but omega_e has {w.size} values")
    matrices = _matrix("q_sum", q_sum, w.size), _matrix("q_difference", q_difference, w.size)
    series = _empty_series(len(c), t.size)
    if series.size:
        _pairs.pair_series(w, c, *matrices, t, _checks.threads(threads), series)
    return series


def _matrix(name: str, values: ArrayLike | None, size: int) -> Complex | None:
    matrix = None if values is None else _checks.complex_array(name, values)
    if matrix is not None and matrix.shape != (size, size):
        raise InputError(f"{name} is shaped {matrix.shape}, but omega_e has {size} values")
    return matrix


def bound_waves(
    components: Components,
    amplitude: Real,
    phase: Real,
    t: Real,
    *,
    cutoff: float,
    x: float = 0.0,
    y: float = 0.0,
    moving: bool = True,
    threads: int | None = None,
) -> Real:
    """The second-order part of the elevation in metres, shaped (waves, times).

    `phase` is (waves, N), and `amplitude` the same or (N,). Components above `cutoff` take no
    part. The kernels are computed as they are needed, so the memory grows only as N.
    """
    a, p = (np.ascontiguousarray(rows, float) for rows in np.atleast_2d(amplitude, phase))
    if not len(components) == a.shape[1] == p.shape[1]:
        raise ValueError("amplitude and phase must have one entry per component")
    series = _empty_series(len(p), t.size)
    sea = components.omega, components.direction, components.speed * moving, components.depth
    if series.size:
        times = np.ascontiguousarray(t, float)
        _pairs.bound_waves(*sea, cutoff, a, p, x, y, times, _checks.threads(threads), series)
    return series


def _empty_series(waves: int, steps: int) -> Real:
    _checks.fits_memory(
        f"{waves:,} second-order series of {steps:,} steps",
        2 * waves * steps,
        "take fewer waves at a time, as in waves[:1000], or fewer steps",
    )
    return np.empty((waves, steps))
