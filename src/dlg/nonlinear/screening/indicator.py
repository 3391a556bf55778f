"""An indicator that is learned from the runs' series: a linear response plus a slow drift."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, linalg

from dlg._types import Complex, Real
from dlg.nonlinear.screening.pool import Coefficients, Pool, Series

_BANDS, _CORRECTIONS, _SIDE_BANDS = 24, 5, 10
_LAGUERRE, _POLE = 12, 0.06  # filters of a squared envelope, and their pole over the peak frequency
_RIDGES = (1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1.0)
_FOLDS = 7
_SLOW_GAIN = 0.9  # the slow drift must cut the unexplained variance to this share


class Basis:
    """The responses that a learned indicator is a sum of.

    They are the wave in narrow bands, the given RAO in broad ones, and slow filters of the
    squared envelopes of the longer and the shorter waves. If the given indicator is quadratic,
    `given` is some of its series. It is then a term too, with slow filters that mend its mooring.
    """

    def __init__(self, pool: Pool, transfer: Complex, tp: float, given: Series | None) -> None:
        self.pool, sea, band = pool, pool.sea, pool.band
        omega, amplitude, peak = sea.omega[band], sea.amplitude[band], 2 * math.pi / tp
        place = np.cumsum(amplitude) / amplitude.sum()
        shapes = [_hats(place, _BANDS), _hats(place, _CORRECTIONS) * transfer[band]]
        if np.ptp(sea.direction):
            off = np.radians(sea.direction[band] - sea.heading)
            shapes += [_hats(place, _SIDE_BANDS) * f for f in (np.sin(off), 1 - np.cos(off))]
        real = np.concatenate(shapes)
        sigma = np.sqrt(np.abs(real) ** 2 @ amplitude**2 / 2)
        real = real[sigma > 0] / sigma[sigma > 0, None]
        self.linear: Complex = np.concatenate([real, 1j * real])

        short = 1 / (1 + (1.3 * peak / omega) ** 6)
        halves = np.array([1 - short, short])
        self._halves = (halves / np.sqrt(halves**2 @ amplitude**2)[:, None]).astype(complex)
        s = 1j * pool.spacing * np.arange(pool.samples // 4 + 1)
        pole = _POLE * peak
        slow = pole / (s + pole) * ((s - pole) / (s + pole)) ** np.arange(_LAGUERRE)[:, None]
        self._slow = 3 * slow * np.exp(-((s.imag / peak) ** 4))  # of a variance near 1
        self._below_waves = 3 * np.exp(-((2 * s.imag / peak) ** 4))
        self._given = None if given is None else (float(given.mean()), float(given.std()))
        first = 1 + len(self.linear)
        self.ends = first, first + (0 if given is None else 1 + _LAGUERRE)
        """Of the linear terms, and of those of the given indicator."""

    def _from_given(self, given: Series) -> tuple[Series, Coefficients]:
        """With a mean of 0 and a variance of 1, and the spectrum that the slow filters act on."""
        assert self._given is not None
        scaled = (given - self._given[0]) / self._given[1]
        return scaled, np.asarray(fft.rfft(scaled, norm="forward")[:, : self._slow.shape[1]] / 3)

    def _groups(self, records: Coefficients) -> Coefficients:
        """Spectra of the products of the two envelopes, shaped (3, records, frequencies)."""
        a, b = (self.pool.analytic(records, half) for half in self._halves)
        products = [x.real * y.real + x.imag * y.imag for x, y in ((a, a), (a, b), (b, b))]
        return np.asarray(fft.rfft(products, norm="forward"))

    def columns(self, record: Coefficients, given: Series, samples: NDArray[np.intp]) -> Real:
        """Each response of one record at these samples, after a constant."""
        slow = (self._groups(record) * self._slow).reshape(3 * _LAGUERRE, -1)
        rows = [np.ones((1, samples.size)), self.pool.series(record, self.linear)[:, samples]]
        if self._given:
            scaled, spectrum = self._from_given(given)
            rows.append(scaled[:, samples])
            slow = np.concatenate([spectrum * self._slow, slow])
        rows.append(fft.irfft(slow, self.pool.samples, norm="forward")[:, samples])
        return np.concatenate(rows, dtype=float).T

    def series(self, records: Coefficients, given: Series, weights: Real) -> tuple[Series, Series]:
        """The sum with these weights (a row for each record, or for all), and its slow part."""
        count, groups = self.ends
        total = self.pool.series(records, weights[:, 1:count] @ self.linear)
        total += weights[:, :1].astype(np.float32)
        if not weights[:, count:].any():
            return total, np.zeros_like(total)
        filters = weights[:, groups:].reshape(-1, 3, _LAGUERRE).transpose(1, 0, 2) @ self._slow
        spectrum = (self._groups(records) * filters.astype(np.complex64)).sum(axis=0)
        if self._given:
            scaled, own = self._from_given(given)
            whole = weights[:, count, None]
            mending = weights[:, count + 1 : groups] @ self._slow
            spectrum += own * (mending + whole * self._below_waves).astype(np.complex64)
            rest = scaled - fft.irfft(own * self._below_waves, self.pool.samples, norm="forward")
            total += (whole * rest).astype(np.float32)
        slow = fft.irfft(spectrum, self.pool.samples, norm="forward")
        return total + slow, slow


def _hats(place: Real, count: int) -> Real:
    return np.asarray(np.maximum(0, 1 - np.abs(place * (count - 1) - np.arange(count)[:, None])))


@dataclass(frozen=True, eq=False)
class Learned:
    """Weights of the basis."""

    weights: Real
    """From all the runs, shaped (1, basis)."""
    held_out: Real
    """A row for each run, from other runs alone, so that a run is judged as the pool is."""
    explained: float
    """The share of the variance of the held-out series."""
    strays: NDArray[np.intp]
    """The runs that a good fit to the others does not explain at all."""


def moments(columns: Real, response: Real) -> Real:
    """All that the fit needs of one run: the products of its columns and its response."""
    table = np.column_stack([columns, response])
    return np.asarray(table.T @ table)


def learn(basis: Basis, runs: Real, *, slow: bool = True) -> Learned:
    """Ridge regression on the `moments` of each run; cross-validation sets the ridge and terms."""
    folds = [np.sum(runs[k::_FOLDS], axis=0) for k in range(min(_FOLDS, len(runs)))]
    whole: Real = np.sum(folds, axis=0)

    def solve(sums: Real, ridge: float, size: int) -> Real:
        penalty = np.diag(np.append(1e-9, np.full(size - 1, ridge * whole[0, 0])))
        factor = linalg.cho_factor(sums[:size, :size] + penalty, check_finite=False)
        weights = np.zeros(len(sums) - 1)
        weights[:size] = linalg.cho_solve(factor, sums[:size, -1], check_finite=False)
        return weights

    def attempt(ridge: float, size: int) -> tuple[float, float, int, Real]:
        weights = np.array([solve(whole - fold, ridge, size) for fold in folds])
        misfit = np.column_stack([weights, -np.ones(len(folds))])
        error = sum(float(row @ fold @ row) for row, fold in zip(misfit, folds, strict=True))
        return error, ridge, size, weights

    def best(size: int) -> tuple[float, float, int, Real]:
        return min((attempt(ridge, size) for ridge in _RIDGES), key=lambda tried: tried[0])

    plain = best(basis.ends[1 if slow else 0])
    full = best(len(whole) - 1) if slow else plain
    error, ridge, size, weights = full if full[0] < _SLOW_GAIN * plain[0] else plain
    variance = whole[-1, -1] - whole[0, -1] ** 2 / whole[0, 0]
    held_out = weights[np.arange(len(runs)) % _FOLDS]
    misfit = np.column_stack([held_out, -np.ones(len(runs))])
    own = runs[:, -1, -1] - runs[:, 0, -1] ** 2 / runs[:, 0, 0]
    left = np.einsum("ri,rij,rj->r", misfit, runs, misfit) / np.maximum(own, 1e-300)
    return Learned(
        strays=np.flatnonzero((left > 1) & (np.median(left) < 0.25)),
        weights=solve(whole, ridge, size)[None],
        held_out=held_out,
        explained=1 - error / variance if variance > 0 else 0.0,
    )
