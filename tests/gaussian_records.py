"""Long Gaussian records by NumPy's FFT, as a reference that shares no code with dlg."""

import numpy as np


def simulate(density, transfers=(np.ones_like,), *, steps, dt, seed):
    """One record for each transfer function of omega, all driven by the same random sea."""
    rng = np.random.default_rng(seed)
    omega = 2 * np.pi * np.fft.rfftfreq(steps, dt)
    noise = rng.standard_normal(omega.size) + 1j * rng.standard_normal(omega.size)
    sea = np.sqrt(density(omega) * omega[1]) * noise * steps / 2
    return np.array([np.fft.irfft(sea * transfer(omega), steps) for transfer in transfers])


def count_upcrossings(x, level):
    return np.count_nonzero((x[:-1] <= level) & (x[1:] > level))


def local_maxima(x):
    return np.flatnonzero((x[1:-1] > x[:-2]) & (x[1:-1] >= x[2:])) + 1
