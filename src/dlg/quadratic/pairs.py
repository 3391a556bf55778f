"""A response to second order, on the components of one sea."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from dlg._types import Complex, Real
from dlg.linear.synthesis import synthesize
from dlg.quadratic.series import pair_series


@dataclass(frozen=True, eq=False)
class PairTerms:
    """The second-order part of a response, at each pair of a run of components.

    With c = amplitude exp(i (omega_e t + phase)), it is the real part of the sum over all i and j
    of sums[i, j] c[i] c[j] + differences[i, j] c[i] conj(c[j]).
    """

    first: int
    """The component that the first row and column belong to."""
    sums: Complex | None
    differences: Complex | None

    @property
    def tables(self) -> list[Complex]:
        return [table for table in (self.sums, self.differences) if table is not None]

    @property
    def band(self) -> slice:
        """The components that have a second-order part."""
        return slice(self.first, self.first + len(self.tables[0]))

    def fit(self, components: int) -> bool:
        """Whether they are square tables that lie within so many components."""
        shapes = {table.shape for table in self.tables}
        size = len(self.tables[0]) if shapes else 0
        return shapes == {(size, size)} and 0 <= self.first <= components - size

    def series(
        self, omega_e: Real, coefficients: Complex, t: Real, threads: int | None = None
    ) -> Real:
        """At times `t`, shaped (waves, times), from the complex amplitudes of all components."""
        return pair_series(
            omega_e[self.band],
            coefficients[:, self.band],
            t,
            q_sum=self.sums,
            q_difference=self.differences,
            threads=threads,
        )

    def times(self, factor: float) -> "PairTerms":
        return self._each(factor, factor)

    def rate(self, omega_e: Real) -> "PairTerms":
        """Those of the response's rate of change."""
        w = omega_e[self.band]
        return self._each(1j * (w[:, None] + w), 1j * (w[:, None] - w))

    def standardized(self, amplitude: Real) -> "PairTerms":
        """For coefficients with standard normal parts, in a sea that has these amplitudes."""
        products = np.outer(amplitude[self.band], amplitude[self.band]) / 2
        return self._each(products, products)

    def mean(self, amplitude: Real) -> float:
        """In a sea that has these amplitudes."""
        if self.differences is None:
            return 0.0
        return float(self.differences.diagonal().real @ amplitude[self.band] ** 2)

    def covariance(self, omega_e: Real, amplitude: Real, t: Real) -> Real:
        """Between the second-order part at t = 0 and at times `t`, in a Gaussian sea."""
        squares = (None if q is None else q * q.conj() for q in (self.sums, self.differences))
        energy = np.array([amplitude**2], complex)
        return np.asarray(PairTerms(self.first, *squares).series(omega_e, energy, t)[0])

    def below(self, components: int) -> "PairTerms":
        """For a sea of only so many of the lowest components."""
        kept = slice(max(components - self.first, 1))
        tables = (None if q is None else q[kept, kept] for q in (self.sums, self.differences))
        return PairTerms(self.first, *tables)

    def _each(self, on_sums: ArrayLike, others: ArrayLike) -> "PairTerms":
        return replace(
            self,
            sums=None if self.sums is None else self.sums * np.asarray(on_sums),
            differences=None if self.differences is None else self.differences * np.asarray(others),
        )


def response_series(
    omega_e: Real,
    amplitude: Real,
    phase: Real,
    t: Real,
    transfer: Complex,
    pairs: PairTerms | None,
    threads: int | None = None,
) -> Real:
    """`synthesize`, with the second order added if there is one."""
    series = synthesize(omega_e, amplitude, phase, t, transfer, threads)
    if pairs is not None:
        series += pairs.series(omega_e, amplitude * np.exp(1j * phase), t, threads)
    return series
