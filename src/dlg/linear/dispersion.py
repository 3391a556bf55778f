"""Wave numbers and encounter frequencies."""

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core
from dlg._types import Real
from dlg.errors import InputError

GRAVITY = 9.81


def wave_number(omega: ArrayLike, *, depth: float | None = None) -> Real:
    """Solve the dispersion relation, omega^2 = g k tanh(k depth), for the wave number k.

    Parameters
    ----------
    omega : array_like
        Wave frequencies, in rad/s.
    depth : float, optional
        The water depth in metres. The default is deep water.

    Returns
    -------
    ndarray
        The wave numbers in rad/m, shaped like `omega`.

    Examples
    --------
    >>> round(float(dlg.wave_number(0.6, depth=30)), 4)
    0.0428
    """
    w = _checks.real_array("omega", omega)
    return _core.wave_number(w.ravel(), _checks.depth(depth)).reshape(w.shape)


def encounter_frequency(
    omega: ArrayLike, *, heading: ArrayLike, speed: float, depth: float | None = None
) -> Real:
    """Give the frequency at which a moving ship meets the waves, omega - k U cos(heading).

    Parameters
    ----------
    omega : array_like
        Wave frequencies, in rad/s.
    heading : array_like
        The direction of the waves' travel from the bow, in degrees; 180 is head seas. It broadcasts
        against `omega`.
    speed : float
        The forward speed, in m/s.
    depth : float, optional
        The water depth in metres. The default is deep water.

    Returns
    -------
    ndarray
        The encounter frequencies in rad/s. They are negative where the ship overtakes the waves.

    Examples
    --------
    >>> dlg.encounter_frequency([0.5, 1.5], heading=0, speed=9.81).round(2).tolist()
    [0.25, -0.75]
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
