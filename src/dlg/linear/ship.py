"""Hull girder bending in closed form: a stand-in for a ship whose RAO is not at hand."""

import math
from dataclasses import dataclass

import numpy as np

from dlg import _checks, _core
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.dispersion import GRAVITY
from dlg.linear.filters import Filter, RegularWaves
from dlg.linear.formula_rao import FormulaRAO
from dlg.linear.rao import RAO, Combination, require_rao

# Distances from a resonance, in half-widths of its peak.
_FLANK = np.sinh(np.linspace(-5, 5, 61))
_SEARCH = np.geomspace(1e-2, 1e2, 2000)  # wave frequencies, as multiples of the natural one


def springing(rao: RAO, *, natural_frequency: float, damping: float, gain: float = 2.0) -> RAO:
    """Make a rigid hull's bending moment elastic, by Eq. 5.1 of Alford (2008).

    The RAO is multiplied by gain / (1 + 2i damping r - r^2), where r is the encounter frequency
    over the natural frequency.

    Parameters
    ----------
    rao : RAO
        The bending moment of the rigid hull.
    natural_frequency : float
        The natural frequency of the hull girder, in rad/s.
    damping : float
        The damping, as a share of critical damping.
    gain : float, default 2.0
        Alford's gain of 2 also doubles the moment in long waves. A gain of 1 leaves that as it is.

    Returns
    -------
    RAO
        The bending moment with springing, in the unit of `rao`.
    """
    mode = _Mode(
        _checks.finite("gain", gain),
        _checks.positive("natural_frequency", natural_frequency),
        _checks.positive("damping", damping),
    )
    return Combination([(mode, require_rao("rao", rao))], f"{rao.name} with springing", rao.unit)


@dataclass(frozen=True)
class _Mode(Filter):
    frequency: float
    damping: float

    def __call__(self, waves: RegularWaves) -> Complex:
        r = waves.omega_e / self.frequency
        return np.asarray(self.gain / (1 + 2j * self.damping * r - r * r))

    def peaks(self, directions: Real, speed: float, depth: float) -> Real:
        """The waves that are met near the natural frequency: up to three sets in following seas."""
        omega = self.frequency * _SEARCH
        k = _core.wave_number(omega, depth)
        near = self.frequency * (1 + self.damping * _FLANK[:: 1 if directions.size == 1 else 2])
        near = np.append(near, -near)
        found = []
        for drift in np.unique(np.round(speed * np.cos(np.radians(directions)), 9)):
            met = omega - k * drift
            top = int(np.argmax(met))
            for branch in (slice(None, top + 1), slice(None, top - 1 if top else None, -1)):
                found.append(np.interp(near, met[branch], omega[branch], left=0, right=0))
        peaks = np.concatenate(found)
        return np.asarray(peaks[peaks > 0])


def closed_form_bending(
    *,
    length: float,
    beam: float,
    draught: float,
    block: float,
    heading: float = 180.0,
    speed: float = 0.0,
    water_density: float = 1025.0,
) -> RAO:
    """Give a closed-form stand-in for the midship bending moment of a box-like hull.

    It follows Jensen and Mansour (2002). Use it to try dlg out, and not for design.

    Parameters
    ----------
    length, beam, draught : float
        The hull's main dimensions, in metres.
    block : float
        The block coefficient, at most 1.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.
    water_density : float, default 1025.0
        The density of the water, in kg/m^3.

    Returns
    -------
    RAO
        The moment in N m per metre of wave amplitude. Hogging is positive.
    """
    hull = _Box(
        _checks.positive("length", length),
        _checks.positive("beam", beam),
        _checks.positive("draught", draught),
        _checks.positive("block", block),
        _checks.positive("water_density", water_density),
    )
    if hull.block > 1:
        raise InputError(f"block must be a block coefficient of at most 1, not {block:g}")
    # Out to k draught = 12, beyond which the pressure on the bottom has died away in head seas.
    omega = np.linspace(0, math.sqrt(12 * GRAVITY / hull.draught), 257)
    name = "midship bending (closed-form stand-in)"
    return FormulaRAO(hull, omega, heading=heading, speed=speed, name=name, unit="N m")


@dataclass(frozen=True)
class _Box:
    length: float
    beam: float
    draught: float
    block: float
    water_density: float
    _fixed = True  # so that a plan made for it is never checked again

    def __call__(self, waves: RegularWaves) -> Real:
        # Folded so that beam seas give exactly zero; cos(90 degrees) would leave 6e-17.
        along = np.sin(np.radians(np.abs(waves.direction % 180 - 90)))
        k, ke = waves.k, waves.k * along
        x = np.maximum(ke * self.length / 2, 1e-30)
        # The bracket over (ke L)^2; its series avoids cancellation in long waves.
        shape = np.where(x < 0.01, x**4 / 24, 1 - np.cos(x) - x / 2 * np.sin(x)) / (2 * x) ** 2
        v = 2.5 * (1 - max(self.block, 0.6))
        fullness = (1 - v) ** 2 + 0.6 * v * (2 - v)
        pace = 1 + 3 * waves.speed**2 / (GRAVITY * self.length)
        scale = self.water_density * GRAVITY * self.beam * self.length**2 * fullness * pace
        pressure = np.exp(-ke * self.draught) * (1 - k * self.draught)
        return np.asarray(scale * pressure * shape * np.cbrt(along))


def cort_bending(*, elastic: bool = False, heading: float = 180.0, speed: float = 6.43) -> RAO:
    """Give a closed-form stand-in for the midship bending of the bulk carrier Stewart J. Cort.

    The particulars are those of Alford (2008, ch. 5), whose storm is
    ``dlg.bretschneider(hs=5.58, tp=8.8)``.

    Parameters
    ----------
    elastic : bool, default False
        Whether to add the ship's springing mode.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 6.43
        The forward speed, in m/s.

    Returns
    -------
    RAO
        The moment in N m per metre of wave amplitude. Hogging is positive.
    """
    rigid = closed_form_bending(
        length=301,
        beam=32,
        draught=7.86,
        block=0.924,
        heading=heading,
        speed=speed,
        water_density=1000,
    )
    rao = springing(rigid, natural_frequency=1.9, damping=0.0154) if elastic else rigid
    return rao.named(f"{'springing' if elastic else 'rigid'} bending (closed-form stand-in)")
