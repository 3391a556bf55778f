"""Time series from components."""

import numpy as np

from dlg import _checks, _core
from dlg._types import Complex, Real


def synthesize(
    omega: Real,
    amplitude: Real,
    phase: Real,
    t: Real,
    transfer: Complex | None = None,
    threads: int | None = None,
) -> Real:
    """The sum of amplitude |H| cos(omega t + phase + arg H), shaped (waves, times).

    `phase` is (waves, N), and `amplitude` the same or (N,). Evenly spaced times take an FFT.
    """
    amplitude, phase = np.atleast_2d(amplitude, phase)
    transfer = np.ones(omega.size, complex) if transfer is None else transfer
    if not omega.size == amplitude.shape[1] == phase.shape[1] == transfer.size:
        raise ValueError("omega, amplitude, phase and transfer must have one entry per component")
    _checks.fits_memory(
        f"{len(phase):,} series of {t.size:,} steps",
        len(phase) * t.size,
        "take fewer waves at a time, as in waves[:1000], or fewer steps",
    )
    series = np.empty((len(phase), t.size))
    w, a, p, times = (np.ascontiguousarray(x, float) for x in (omega, amplitude, phase, t))
    h = np.ascontiguousarray(transfer, complex)
    _core.series(w, a, p, h, times, _checks.threads(threads), series)
    return series
