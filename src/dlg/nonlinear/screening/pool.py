"""Many exposures of the random sea, as short periodic records that an FFT turns into series."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse

from dlg._types import Complex
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.nonlinear.records import Records
from dlg.quadratic.pairs import PairTerms
from dlg.waves.ensemble import Ensemble

Series: TypeAlias = NDArray[np.floating[Any]]
"""(records, samples), in single precision where speed matters."""
Coefficients: TypeAlias = NDArray[np.complex64]
"""(records, components in the band), with standard normal real and imaginary parts."""

_BLOCK_SAMPLES = 2**18
_EXPOSURES = 1000  # which leave the count of events an error of 4 %
_MOST_SAMPLES = 4e7
_FEWEST_EXPOSURES = 20
_BAND = 0.995  # of the variance of the wave, and of the indicator's rate of change
_SAMPLES_PER_PERIOD = 12


class Pool:
    """Records by number. Each is the same, whatever else is drawn.

    The pool's series leave out the sea's far tail, which the waves for the runs have in full.
    Under way, each encounter frequency is rounded to a multiple of 2 pi / `period`. That is a
    sea as good as the true one, and near an event the two agree.
    """

    def __init__(self, sea: Components, transfer: Complex, exposure: float, seed: int) -> None:
        self.sea, self.exposure, self.seed = sea, exposure, seed
        self.period = sea.duration if sea.speed else sea.repeat_period
        self.spacing = 2 * math.pi / self.period
        bins = np.rint(sea.omega_e / self.spacing).astype(np.intp)
        order = np.argsort(np.abs(bins), kind="stable")
        energy = np.abs(sea.amplitude * (transfer if transfer.any() else 1)) ** 2
        top, crossing = 1, math.sqrt(energy @ bins**2 / energy.sum())
        for weight in (sea.amplitude**2, energy * bins**2):
            share = np.cumsum(weight[order]) / weight.sum()
            top = max(top, abs(int(bins[order[share.searchsorted(_BAND)]])))
        self.band = np.flatnonzero(np.abs(bins) <= top)
        """The components that the series hold."""
        self._bins, self._top = bins, top
        least = max(2.3 * top, _SAMPLES_PER_PERIOD * crossing)
        self.samples: int = 2 * fft.next_fast_len(math.ceil(least / 2), real=True)
        self.step = self.period / self.samples
        self.block_size = max(1, _BLOCK_SAMPLES // self.samples)
        exposures = min(_EXPOSURES, _MOST_SAMPLES * self.step / exposure)
        if exposures < _FEWEST_EXPOSURES:
            longest = _MOST_SAMPLES * self.step / _FEWEST_EXPOSURES
            raise InputError(
                f"an exposure of {exposure / 3600:.4g} h is too long to screen; in this sea the "
                f'most is {longest / 3600:.3g} h. Shorten it, or use method="subset"'
            )
        self.blocks = max(4, math.ceil(exposures * exposure / self.period / self.block_size))
        self._drawn: dict[int, Coefficients] = {}

    def exposures(self, blocks: int) -> float:
        """In so many blocks of records."""
        return blocks * self.block_size * self.period / self.exposure

    def block(self, number: int) -> Coefficients:
        if number not in self._drawn:
            generator = np.random.default_rng([self.seed, 0, number])
            shape = self.block_size, 2 * self.band.size
            self._drawn[number] = generator.standard_normal(shape, np.float32).view(np.complex64)
        return self._drawn[number]

    def records(self, numbers: Sequence[int]) -> Coefficients:
        return np.array([self.block(n // self.block_size)[n % self.block_size] for n in numbers])

    def series(self, records: Coefficients, transfer: Complex) -> Series:
        """A linear response. `transfer` is on the band, and may have a row for each record."""
        return np.asarray(
            fft.irfft(self._spectrum(records, transfer) / 2, self.samples, norm="forward")
        )

    def second_order(self, records: Coefficients, pairs: PairTerms) -> Series:
        """The second-order part of a response, from the components in the band."""
        whole = np.zeros((len(records), self.band[-1] + 1), complex)
        whole[:, self.band] = records * self.sea.amplitude[self.band] / math.sqrt(2)
        t, met = np.arange(self.samples, dtype=float), self._bins.astype(float)
        series = pairs.below(whole.shape[1]).series(self.spacing * met, whole, self.step * t)
        return series.astype(np.float32)

    def analytic(self, records: Coefficients, transfer: Complex) -> Coefficients:
        """That response plus i times its Hilbert transform, at every second sample."""
        spectrum = self._spectrum(records, transfer)
        return np.asarray(fft.ifft(spectrum, self.samples // 2, norm="forward"))

    def _spectrum(self, records: Coefficients, transfer: Complex) -> Coefficients:
        size = transfer * self.sea.amplitude[self.band] / math.sqrt(2)
        values, bins = records * size.astype(np.complex64), self._bins[self.band]
        if self.sea.speed:
            spectrum = np.asarray(np.where(bins < 0, values.conj(), values) @ self._gather)
            spectrum[:, 0] *= 2  # a wave that keeps pace with the ship has no mirror image
            return spectrum
        spectrum = np.zeros((len(values), self._top + 1), np.complex64)
        spectrum[:, bins[0] : bins[-1] + 1] = values
        return spectrum

    @cached_property
    def _gather(self) -> Any:
        """Sums the components that the ship meets at one frequency."""
        n = self.band.size
        places = np.arange(n), np.abs(self._bins[self.band])
        return sparse.csr_array((np.ones(n, np.float32), places), shape=(n, self._top + 1))

    def periodic_waves(self, records: Coefficients) -> Ensemble:
        """The records just as the series have them."""
        sea, band = self.sea, self.band
        inside = replace(
            sea, omega=sea.omega[band], amplitude=sea.amplitude[band], direction=sea.direction[band]
        )
        vars(inside)["omega_e"] = self.spacing * self._bins[band]
        return Records(inside).waves(records.astype(complex))

    def wave(self, record: int, sample: int) -> Ensemble:
        """One record with the sea's whole band, and with this sample at t = 0."""
        whole = Records(self.sea)
        values = whole.gaussian(np.random.default_rng([self.seed, 1, record]), 1)
        values[0, self.band] = self.records([record])[0]
        return whole.waves(values * np.exp(1j * self.spacing * self._bins * sample * self.step))
