"""The kernels of the second-order elevation, the frequencies that enter them, and their limits."""

import math

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _pairs
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.components import Components

_PEAK_FREQUENCIES = 4
_LARGEST_IN_HS = 1.86  # the most probable largest of a thousand waves
_MOST_URSELL = 26  # H L^2 / h^3, where the second harmonic is a quarter of the first
_STEEPEST = 0.142  # H / L in deep water (Miche 1944)
_MOST_LEFT_OUT = 0.15


def elevation_kernels(
    omega: ArrayLike, direction: ArrayLike, depth: float | None, *, threads: int | None = None
) -> tuple[Real, Real]:
    """K+ and K- of Sharma and Dean (1981), for sums over all ordered pairs of waves.

    Parameters
    ----------
    omega : N wave frequencies, in rad/s. A wave of no frequency gets kernels of zero.
    direction : of each wave's travel, or of all, in degrees.
    depth : in metres; None or infinity for deep water.
    threads : the most to use.

    Returns
    -------
    k_sum, k_difference : symmetric (N, N) arrays, in 1/m. K- of a wave with itself is left at
        zero, so that the mean level is zero.
    """
    w = _checks.vector("omega", omega)
    if w.min() < 0:
        raise InputError(f"omega holds the negative frequency {w.min():g}; give wave frequencies")
    b = _checks.real_array("direction", direction)
    if b.shape not in ((), (1,), w.shape):
        raise InputError(f"direction is shaped {b.shape}; give one, or one for each frequency")
    b = np.full(w.shape, b)
    _checks.fits_memory(
        f"the kernels of {w.size:,} components", 2 * w.size**2, "use fewer, or a lower cutoff"
    )
    k_sum, k_difference = np.empty((2, w.size, w.size))
    _pairs.kernels(w, b, _checks.depth(depth), _checks.threads(threads), k_sum, k_difference)
    return k_sum, k_difference


def highest_frequency(components: Components) -> float:
    """The default cutoff in rad/s: four times the peak frequency, as Forristall (2000) took it.

    The sums grow without limit with the spectrum's tail, so the cutoff is part of the model.
    """
    return _PEAK_FREQUENCIES * float(components.omega[components.peak])


def check_theory(components: Components, *, height: float = 0.0) -> None:
    """Warn if the sea's largest waves break, or are too long for second order in this depth.

    They are taken at the peak period. `height` is that of a wave known to be higher, in metres.
    """
    at, depth = components.peak, components.depth
    omega, k = components.omega[at], float(components.k[at])
    if len(components) > 1:
        height = max(height, _LARGEST_IN_HS * components.hs)
    if k == 0:
        return
    length = 2 * math.pi / k
    wave = f"the largest waves, {height:.3g} m high at a period of {2 * math.pi / omega:.3g} s,"
    if (ursell := height * length**2 / depth**3) > _MOST_URSELL:
        warn(
            f"{wave} have an Ursell number of {ursell:.0f} in {depth:g} m of water; above "
            f"{_MOST_URSELL} second order puts a false crest in the trough and overstates the "
            "true one, so use stream-function waves or a fully nonlinear solver"
        )
    if height > (limit := _STEEPEST * length * math.tanh(k * depth)):
        warn(
            f"{wave} are beyond the breaking limit of {limit:.3g} m; second order knows no "
            "breaking, so its crests are doubtful"
        )


def check_cutoff(components: Components, cutoff: float) -> None:
    """Warn if much of the sea lies above the cutoff, as the wind sea over a long swell may."""
    if components.omega[-1] <= cutoff:
        return
    energy = components.amplitude**2
    above = float(energy[components.omega > cutoff * (1 + 1e-12)].sum())
    if above > _MOST_LEFT_OUT * energy.sum():
        warn(
            f"{above / energy.sum():.0%} of the sea's energy lies above the cutoff of "
            f"{cutoff:.3g} rad/s, and has no second order; give a higher cutoff"
        )
