"""The kernels of the second-order elevation, and the frequencies that enter them."""

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _pairs
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.components import Components

_PEAK_FREQUENCIES = 4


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
    omega = components.omega
    bands = np.gradient(omega) if omega.size > 1 else 1.0
    return _PEAK_FREQUENCIES * float(omega[np.argmax(components.amplitude**2 / bands)])
