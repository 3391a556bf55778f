"""A quadratic response in a Gaussian sea, as a sum of independent modes (Kac and Siegert 1947).

With w the standard normal parts of the sea's complex coefficients, the response at t = 0 is
b.w + w'Aw. Weighted by exp(theta x), which is called the tilt, w is Gaussian still. That gives the
rate of upcrossings by a saddle point, and waves in which the rare level is a common one.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.linear.synthesis import synthesize
from dlg.quadratic.pairs import PairTerms

_TILTS = np.sinh(np.linspace(0, 8.5, 100))[1:]  # in units of 1 / sigma, up to any lifetime


class Modes(NamedTuple):
    """x is the sum of linear z + square z^2 over independent standard normal z."""

    square: Real
    linear: Real
    shapes: Real
    """A row for each mode, over the real and imaginary parts of the paired components."""
    turning: Real
    """dz/dt = turning @ z."""


class Rates(NamedTuple):
    """A table over rising levels."""

    level: Real
    log_rate: Real
    """Of upcrossings, per second."""
    tilt: Real
    """That makes the level the mean."""
    slope: Real
    """The root mean square of dx/dt at the level."""


@dataclass(frozen=True, eq=False)
class Form:
    components: Components
    transfer: Complex
    pairs: PairTerms
    _rescaled: tuple["Form", float, float] | None = field(default=None, repr=False)
    """A form with the same mode shapes, and the factors on its first and second order."""

    def mirrored(self) -> "Form":
        """Of minus the response."""
        return Form(self.components, -self.transfer, self.pairs.times(-1), (self, -1, -1))

    def scaled(self, ratio: float) -> "Form":
        """In a sea of the same shape, that is so many times as high."""
        components = replace(self.components, amplitude=ratio * self.components.amplitude)
        return Form(components, self.transfer, self.pairs, (self, ratio, ratio**2))

    def coefficients(self, normal: Complex) -> Complex:
        """The waves' complex amplitudes in metres, from those with standard normal parts."""
        return normal * (self.components.amplitude / math.sqrt(2))

    def series(self, normal: Complex, t: Real, threads: int | None = None) -> Real:
        c, omega = self.coefficients(normal), self.components.omega_e
        total = self.pairs.series(omega, c, t, threads)
        if self.transfer.any():
            total += synthesize(omega, np.abs(c), np.angle(c), t, self.transfer, threads)
        return total

    def covariance(self, t: Real) -> Real:
        """Between the response at t = 0 and at times `t`."""
        omega, variance = self.components.omega_e, np.abs(self._gains) ** 2
        linear = synthesize(omega, variance, np.zeros((1, omega.size)), t)[0]
        return np.asarray(linear + self.pairs.covariance(omega, self.components.amplitude, t))

    @property
    def mean(self) -> float:
        return self.pairs.mean(self.components.amplitude)

    @cached_property
    def variance(self) -> float:
        return float(self.covariance(np.zeros(1))[0])

    def rate(self) -> "Form":
        """Of the response's rate of change."""
        omega = self.components.omega_e
        return Form(self.components, 1j * omega * self.transfer, self.pairs.rate(omega))

    @cached_property
    def _gains(self) -> Complex:
        """b, as complex numbers."""
        return self.coefficients(self.transfer).conj()

    @cached_property
    def modes(self) -> Modes:
        if self._rescaled:
            base, first, second = self._rescaled
            square, linear, shapes, turning = base.modes
            return Modes(second * square, first * linear, shapes, turning)
        band = self.pairs.band
        square, columns = np.linalg.eigh(
            _real_form(self.pairs.standardized(self.components.amplitude))
        )
        shapes = np.ascontiguousarray(columns.T)
        turned = (1j * self.components.omega_e[band] * shapes.view(complex)).view(float)
        return Modes(square, shapes @ self._gains[band].view(float), shapes, shapes @ turned.T)

    @cached_property
    def _unpaired(self) -> tuple[float, float]:
        """The variance of the components that are linear alone, and that of their slope."""
        variance = np.abs(self._gains) ** 2
        variance[self.pairs.band] = 0
        return float(variance.sum()), float(variance @ self.components.omega_e**2)

    def cumulants(self, tilt: Real) -> Real:
        """Under each tilt: the logarithm of E exp(tilt x), and then the first four cumulants."""
        square, linear, rest = *self.modes[:2], self._unpaired[0]
        spread = 1 / (1 - 2 * tilt[:, None] * square)
        own, pull = square * spread, linear**2 * spread
        both = tilt[:, None] * pull
        terms = [
            (np.log(spread) + tilt[:, None] * both) / 2,
            own + both * (1 + tilt[:, None] * own),
            2 * own**2 + pull * spread**2,
            own * (8 * own**2 + 6 * pull * spread**2),
            48 * own**2 * (own**2 + pull * spread**2),
        ]
        sums: Real = np.sum(terms, axis=2)
        sums[:3] += rest * np.array([tilt**2 / 2, tilt, np.ones_like(tilt)])
        return sums

    @cached_property
    def rates(self) -> Rates:
        """Rice's formula, with a saddle point for the density and a Gaussian slope."""
        square, linear, _, turning = self.modes
        sigma = math.sqrt(self.cumulants(np.zeros(1))[2, 0])
        up, down = (_TILTS / (sigma + 2 * _TILTS * max(s.max(), 0)) for s in (square, -square))
        tilt = np.concatenate([-down[::-1], [0], up])
        log_mean, level, variance, third, fourth = self.cumulants(tilt)
        log_density = log_mean - tilt * level - np.log(2 * math.pi * variance) / 2
        log_density += fourth / variance**2 / 8 - 5 / 24 * third**2 / variance**3
        spread = 1 / (1 - 2 * tilt[:, None] * square)
        coupling = ((square[:, None] - square) * turning) ** 2
        parts = ((linear * spread) @ turning) ** 2 / spread + 2 * (spread @ coupling) * spread
        slope = np.sqrt(parts.sum(axis=1) + self._unpaired[1])
        log_rate = log_density + np.log(slope / math.sqrt(2 * math.pi))
        return Rates(level, log_rate, tilt, slope)

    def tilted(self, tilt: float, normal: Complex) -> Complex:
        """Turns standard draws into draws under the tilt, whichever way the modes are signed."""
        square, linear, shapes, _ = self.modes
        band, spread = self.pairs.band, 1 / (1 - 2 * tilt * square)
        paired = np.ascontiguousarray(normal[:, band]).view(float) @ shapes.T
        drawn = normal + tilt * self._gains
        drawn[:, band] = ((paired * np.sqrt(spread) + tilt * linear * spread) @ shapes).view(
            complex
        )
        return drawn

    def gradient(self, normal: Complex) -> Complex:
        """Of the response at t = 0, over the real and imaginary parts."""
        square, _, shapes, _ = self.modes
        paired = np.ascontiguousarray(normal[:, self.pairs.band]).view(float) @ shapes.T
        gradient = np.tile(self._gains, (len(normal), 1))
        gradient[:, self.pairs.band] += ((2 * square * paired) @ shapes).view(complex)
        return gradient

    def most_likely(self, level: float) -> Complex:
        """The least coefficients that give a positive level at t = 0."""
        from scipy.optimize import brentq

        square, linear, shapes, _ = self.modes
        band, top = self.pairs.band, square.max()
        size = math.sqrt(self.variance)
        if top < 1e-9 * size:  # the square of the waves pulls the other way alone
            top = 1e-9 * size

        def modes_at(share: float) -> tuple[float, Real]:
            tilt = share / (2 * top)
            return tilt, tilt * linear / (1 - 2 * tilt * square)

        def excess(share: float) -> float:
            tilt, z = modes_at(share)
            return float(z @ (linear + square * z) + tilt * self._unpaired[0] - level)

        reached = excess(1 - 1e-9) > 0
        share = brentq(excess, 0, 1 - 1e-9, xtol=1e-24) if reached else 1 - 1e-9
        tilt, z = modes_at(share)
        if not reached:
            if square.max() < top:
                raise InputError(f"no wave takes this response as far as {level:.4g} on that side")
            # The linear part does not drive the strongest modes, which then take the rest. Their
            # carrier is free, and is set so that the linear wave has a crest at t = 0.
            crest = shapes @ (self.components.amplitude[band] + 0j).view(float)
            strongest = np.where(square > top * (1 - 1e-8), crest, 0)
            z += strongest * math.sqrt(-excess(share) / (square @ strongest**2))
        normal = tilt * self._gains
        normal[band] = (z @ shapes).view(complex)
        return normal


def _real_form(pairs: PairTerms) -> Real:
    """A, over the real and imaginary part of each component in turn."""
    sums, differences = (
        np.asarray(0j if q is None else q) for q in (pairs.sums, pairs.differences)
    )
    form = np.empty((2 * len(pairs.tables[0]),) * 2)
    form[0::2, 0::2], form[1::2, 1::2] = np.real(differences + sums), np.real(differences - sums)
    form[0::2, 1::2], form[1::2, 0::2] = np.imag(differences - sums), -np.imag(differences + sums)
    return form
