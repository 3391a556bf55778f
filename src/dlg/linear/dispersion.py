"""Wave numbers and encounter frequencies."""

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core
from dlg._types import Real
from dlg.errors import InputError

GRAVITY = 9.81


def wave_number(omega: ArrayLike, *, depth: float | None = None) -> Real:
    """The k in rad/m that solves omega^2 = g k tanh(k depth). The default is deep water."""
    w = _checks.real_array("omega", omega)
    return _core.wave_number(w.ravel(), _checks.depth(depth)).reshape(w.shape)


def encounter_frequency(
    omega: ArrayLike, *, heading: ArrayLike, speed: float, depth: float | None = None
) -> Real:
    """omega - k U cos(heading) in rad/s: negative where the ship overtakes the waves.

    `heading` is in degrees, 180 in head seas, and broadcasts against `omega`.
    """
    w, b = _checks.real_array("omega", omega), _checks.real_array("heading", heading)
    if b.ndim:
        w, b = with_directions(w, "heading", b)
    flat = w.ravel()
    k = _core.wave_number(flat, _checks.depth(depth))
    omega_e = _core.encounter_frequency(flat, k, b.ravel(), _checks.finite("speed", speed))
    return omega_e.reshape(w.shape)


def with_directions(omega: Real, name: str, directions: Real) -> tuple[Real, ...]:
    """Frequencies and directions, broadcast against each other."""
    try:
        return tuple(np.broadcast_arrays(omega, directions))
    except ValueError:
        raise InputError(
            f"{name} is shaped {directions.shape}, which does not broadcast against omega's "
            f"{omega.shape}; give one value, or one for each frequency"
        ) from None
