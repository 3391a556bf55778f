"""The spectrum of a response, over wave frequency."""

import math
from dataclasses import dataclass

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.formula_rao import RegularWaves
from dlg.linear.rao import RAO, require_rao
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
    require_rao("rao", rao)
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
    rao = require_rao("rao", rao)._in_depth(depth)
    knots = sea._knots
    directions = sea._spreading(knots[:1], rao.heading)[0]
    table = rao._knots(directions)
    omega = np.union1d(knots, table)
    omega = omega[(omega >= max(knots[0], table[0])) & (omega <= min(knots[-1], table[-1]))]
    shares = sea._spreading(omega, rao.heading)[1]
    waves = RegularWaves(*_pairs(omega, directions), rao.speed, depth)
    gain = np.abs(rao._transfer(waves.omega, waves.direction).reshape(shares.shape)) ** 2 * shares
    spectrum = ResponseSpectrum(
        omega, sea._density(omega)[:, None] * gain, waves.omega_e.reshape(shares.shape)
    )
    variance = spectrum.moment(0)
    if not variance > 1e-12 * float(gain.max(initial=0)) * sea.hs**2:
        raise InputError(
            f"the RAO of {rao.name} is zero over the sea's band: it runs from {rao.omega[0]:.3g} "
            f"to {rao.omega[-1]:.3g} rad/s and the sea peaks at {2 * math.pi / sea.tp:.3g} rad/s; "
            "check its values, and that its frequencies are in rad/s"
        )
    for low, high in rao._ranges:
        _warn_if_cut_short(sea, rao, low, high, variance)
    return spectrum


def _pairs(omega: Real, directions: Real) -> tuple[Real, Real]:
    """Every frequency with every direction, as two vectors."""
    return np.repeat(omega, directions.size), np.tile(directions, omega.size)


def _warn_if_cut_short(sea: Spectrum, rao: RAO, low: float, high: float, variance: float) -> None:
    """Estimate the response outside a table's range by holding its end values."""
    ends = np.array([low, high, low * (1 - 1e-9), high * (1 + 1e-9)])
    directions, shares = sea._spreading(ends[:2], rao.heading)
    inside, outside = rao._transfer(*_pairs(ends, directions)).reshape(2, 2, -1)
    below, above = np.interp(ends[:2], sea._knots, sea._area)
    drop = (np.abs(inside - outside) ** 2 * shares).sum(axis=1)
    missing = drop[0] * below + drop[1] * (sea._area[-1] - above)
    share = missing / (missing + variance)
    if share > _MISSING_SHARE:
        warn(
            f"about {share:.1%} of the variance of {rao.name} may lie outside the RAO's range of "
            f"{low:.3g} to {high:.3g} rad/s, where it counts as zero; extend it"
        )
