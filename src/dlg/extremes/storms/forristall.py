"""Second-order wave crests, by Forristall's (2000) fits to simulated seas.

A crest exceeds c with probability exp(-(c / (alpha Hs))^beta).
"""

import math
from collections.abc import Sequence

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.dispersion import GRAVITY, wave_number
from dlg.linear.spectrum import Spectrum

# alpha and beta, as sums over 1, the steepness, the Ursell number and its square.
_LAWS = {
    "forristall-2d": ((0.3536, 0.2892, 0.1060, 0.0), (2.0, -2.1597, 0.0, 0.0968)),
    "forristall-3d": ((0.3536, 0.2568, 0.0800, 0.0), (2.0, -1.7912, -0.5302, 0.2824)),
}
# Beyond these a sea has broken. A joint law's far corners go there, and beta would fall to zero.
_STEEPEST, _LARGEST_URSELL = 0.15, 1.0

NO_TROUGHS = "Forristall's laws are of crests, not troughs; leave crests out"


def require_law(law: str, *, of_wave: bool) -> None:
    _checks.choice("crests", law, _LAWS)
    if not of_wave:
        raise InputError("crests is a law of the wave itself; give no response or moments")


def weibull_laws(law: str, seas: Sequence[Spectrum], depth: float) -> Real:
    """The scale alpha Hs, and beta, shaped (2, seas)."""
    hs, steepness, ursell = _measures(seas, depth)
    steepness, ursell = np.minimum(steepness, _STEEPEST), np.minimum(ursell, _LARGEST_URSELL)
    alpha, beta = np.array(_LAWS[law]) @ np.array([np.ones_like(hs), steepness, ursell, ursell**2])
    return np.array([alpha * hs, beta])


def gaussian_level(height: Real | float, scale: Real | float, beta: Real | float) -> Real:
    """The level, in sigmas, that a linear crest exceeds as often as a real one does `height`."""
    return np.asarray(np.sqrt(2 * (np.maximum(height, 0) / scale) ** beta))


def check_unbroken(sea: Spectrum, depth: float) -> None:
    _, steepness, ursell = _measures([sea], depth)[:, 0]
    if steepness > _STEEPEST or ursell > _LARGEST_URSELL:
        warn(
            f"a sea of Hs {sea.hs:.3g} m has a steepness of {steepness:.2g} and an Ursell number "
            f"of {ursell:.2g}; its waves break, so Forristall's law is taken at its limits of "
            f"{_STEEPEST:g} and {_LARGEST_URSELL:g}, and is no more than a guide"
        )


def _measures(seas: Sequence[Spectrum], depth: float) -> Real:
    """Hs, the steepness and the Ursell number, both at the mean period T1."""
    hs, t1 = np.array([(sea.hs, sea.t1) for sea in seas]).T
    k = wave_number(2 * math.pi / t1, depth=depth)
    return np.array([hs, 2 * math.pi * hs / (GRAVITY * t1**2), hs / (k**2 * depth**3)])
