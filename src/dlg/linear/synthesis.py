"""Time series from components."""

import numpy as np

from dlg import _checks, _core
from dlg._types import Complex, Real

_ALWAYS_FITS = 2**20  # numbers: to word a refusal would take a tenth of the time of a few series


def synthesize(
    omega: Real,
    amplitude: Real,
    phase: Real,
    t: Real,
    transfer: Complex | None = None,
    threads: int | None = None,
) -> Real:
    """The sum of amplitude |H| cos(omega t + phase + arg H), shaped (waves, times).

    `phase` is (waves, N), and `amplitude` the same or (N,). The times may be any, in any order.
    """
    a, p = _rows(amplitude), _rows(phase)
    h = (
        np.ones(omega.size, complex)
        if transfer is None
        else np.ascontiguousarray(transfer, complex)
    )
    if not omega.size == a.shape[1] == p.shape[1] == h.size:
        raise ValueError("omega, amplitude, phase and transfer must have one entry per component")
    if len(p) * t.size > _ALWAYS_FITS:
        _checks.fits_memory(
            f"{len(p):,} series of {t.size:,} steps",
            len(p) * t.size,
            "take fewer waves at a time, as in waves[:1000], or fewer steps",
        )
    series = np.empty((len(p), t.size))
    w, times = np.ascontiguousarray(omega, float), np.ascontiguousarray(t, float)
    _core.series(w, a, p, h, times, _checks.threads(threads), series)
    return series


def _rows(values: Real) -> Real:
    return np.array(values, float, copy=None, order="C", ndmin=2)
