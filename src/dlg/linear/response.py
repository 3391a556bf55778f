"""The spectrum of a response, over wave frequency."""

import math
from dataclasses import dataclass

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.dispersion import encounter_frequency
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum

_MISSING_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class ResponseSpectrum:
    """S |H|^2 on a grid that resolves both. It is never mapped to encounter frequency."""

    omega: Real
    density: Real
    """(frequencies, directions): the density that each direction carries."""
    omega_e: Real
    """(frequencies, directions)."""

    def moment(self, order: int) -> float:
        """The moment in encounter frequency."""
        weighted = self.density * np.abs(self.omega_e) ** order if order else self.density
        return float(np.trapezoid(weighted.sum(axis=1), self.omega))


def water_depth(rao: RAO, depth: float | None) -> float:
    """The depth asked for, else the RAO's, else deep water."""
    if depth is None:
        return _checks.depth(rao.depth)
    depth = _checks.depth(depth)
    if rao.depth is not None and not math.isclose(depth, rao.depth, rel_tol=0.01):
        warn(f"depth is {depth:g} m, but the RAO of {rao.name} was made for {rao.depth:g} m")
    return depth


def response_spectrum(sea: Spectrum, rao: RAO, depth: float) -> ResponseSpectrum:
    """The response spectrum. Refuses one with no energy, and warns if the RAO is too short."""
    if not isinstance(sea, Spectrum):
        raise InputError(f"sea must be a spectrum such as dlg.jonswap(...), not {sea!r}")
    if not isinstance(rao, RAO):
        raise InputError(f"rao must be a dlg.RAO, not {type(rao).__name__}")
    knots = sea._knots
    low, high = max(knots[0], rao.omega[0]), min(knots[-1], rao.omega[-1])
    # Three more points in each of the RAO's intervals follow its curve between the values.
    table = rao.omega[:-1, None] + np.diff(rao.omega)[:, None] * np.arange(4) / 4
    omega = np.unique(np.concatenate([knots, table.ravel(), [high]]))
    omega = omega[(omega >= low) & (omega <= high)]
    directions, shares = sea._spreading(omega, rao.heading)
    gain = np.abs(rao(omega[:, None], directions)) ** 2 * shares
    spectrum = ResponseSpectrum(
        omega,
        sea._density(omega)[:, None] * gain,
        encounter_frequency(omega[:, None], heading=directions, speed=rao.speed, depth=depth),
    )
    variance = spectrum.moment(0)
    if not variance > 1e-12 * float(gain.max(initial=0)) * sea.hs**2:
        raise InputError(
            f"the RAO of {rao.name} is zero over the sea's band: it runs from {rao.omega[0]:.3g} "
            f"to {rao.omega[-1]:.3g} rad/s and the sea peaks at {2 * math.pi / sea.tp:.3g} rad/s; "
            "check its values, and that its frequencies are in rad/s"
        )
    _warn_if_cut_short(sea, rao, omega, gain.sum(axis=1), variance)
    return spectrum


def _warn_if_cut_short(sea: Spectrum, rao: RAO, omega: Real, gain: Real, variance: float) -> None:
    """Estimate the response outside the RAO's range by holding its end values."""
    knots = sea._knots
    below = np.append(knots[knots < omega[0]], omega[0])
    above = np.append(omega[-1], knots[knots > omega[-1]])
    missing = gain[0] * np.trapezoid(sea._density(below), below)
    missing += gain[-1] * np.trapezoid(sea._density(above), above)
    share = missing / (missing + variance)
    if share > _MISSING_SHARE:
        warn(
            f"about {share:.1%} of the variance of {rao.name} may lie outside the RAO's range of "
            f"{rao.omega[0]:.3g} to {rao.omega[-1]:.3g} rad/s, where it counts as zero; extend it"
        )
