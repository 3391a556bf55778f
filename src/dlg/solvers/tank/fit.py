"""From a probe's samples to the components that the tank made, and the next ones to ask for.

The tank is taken for a gain that is smooth in frequency, and a remainder that repeats from run to
run. Both are fitted in time, so the frequencies need not be even, nor the record a whole period.
"""

from dataclasses import dataclass

import numpy as np

from dlg._types import Complex, Real

_KNOT = 0.2  # of the mean frequency, between the knots of the gain
_GAIN_SPREAD = 0.3  # that is expected of the gain about 1
_FIRST_MISFIT, _LEAST_MISFIT = 0.15, 0.02  # of the record, that no gain explains
_CORRELATED = 6  # samples of that misfit count as one
_LEFT_OVER = 0.05  # of the remainder's variance is not followed, at the event
_LEAST_GAIN = 0.5  # below it, a band is taken for one that the tank cannot make
_LARGEST_CHANGE = 1.5  # of a component, in all, over its own size or its neighbours'


@dataclass(frozen=True, eq=False)
class Made:
    """The tank's gain at each component, and the components that the probe saw."""

    gain: Complex
    components: Complex


def what_was_made(
    omega: Real, sea: Real, drive: Complex, basis: Complex, seen: Real, weight: Real, delay: Complex
) -> Made:
    """`basis` is each component's exp(i omega t) at the samples, and `weight` is 1 at the event.

    `sea` has the amplitudes of the spectrum, and `delay` is the gain that a pure lag would give.
    """
    spacing = _KNOT * float(np.average(omega, weights=sea**2))
    knots = np.arange(omega[0] - spacing, omega[-1] + 2 * spacing, spacing)
    bumps = np.exp(-0.5 * ((omega[:, None] - knots) / spacing) ** 2)
    bumps /= np.linalg.norm(bumps, axis=1, keepdims=True)
    sent, remainder = basis * (drive * delay), _FIRST_MISFIT * seen
    for _ in range(2):  # the second time, with the noise that the first has left
        noise = _CORRELATED * np.average(remainder**2 + (_LEAST_MISFIT * seen) ** 2, weights=weight)
        change = _likeliest(
            sent @ bumps, seen - sent.sum(axis=1).real, _GAIN_SPREAD**2, noise / weight
        )
        gain = delay * (1 + bumps @ change)
        remainder = seen - (basis @ (gain * drive)).real
    # The remainder is sought where the sea has its energy, so that empty bands stay empty.
    prior = sea**2 / (sea @ sea)
    return Made(gain, gain * drive + _likeliest(basis, remainder, prior, _LEFT_OVER / weight))


def next_drive(target: Complex, sea: Real, drive: Complex, made: Made) -> Complex:
    inverse = made.gain.conj() / np.maximum(np.abs(made.gain), _LEAST_GAIN) ** 2
    wanted = drive + (target - made.components) * inverse
    # Only sizes are held back: a band may need any phase.
    usual = sea * np.linalg.norm(target) / np.linalg.norm(sea)
    most = np.abs(target) + _LARGEST_CHANGE * np.maximum(np.abs(target), usual)
    return np.asarray(wanted * np.minimum(1, most / np.abs(wanted).clip(1e-300)))


def _likeliest(basis: Complex, values: Real, prior: Real | float, noise: Real) -> Complex:
    """The c for which Re(basis c) is near the values, given the variances of c and the noise."""
    spread = basis * prior
    covariance = (spread @ basis.conj().T).real + np.diag(noise)
    return np.asarray(np.linalg.solve(covariance, values) @ spread.conj())
