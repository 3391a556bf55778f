# cython: language_level=3, boundscheck=False, wraparound=False
"""The binding to dlg_flow, for every wave of an ensemble at every time."""
import numpy as np

from dlg._core import message
from dlg.errors import InputError

cimport libdlg as c

STRETCHINGS = {
    None: c.DLG_STRETCHING_NONE,
    "vertical": c.DLG_STRETCHING_VERTICAL,
    "wheeler": c.DLG_STRETCHING_WHEELER,
}
RESULTS = {
    "elevation": c.DLG_WANT_ELEVATION,
    "velocity": c.DLG_WANT_VELOCITY,
    "pressure": c.DLG_WANT_PRESSURE,
    "acceleration": c.DLG_WANT_ACCELERATION,
    "potential": c.DLG_WANT_POTENTIAL,
    "total_pressure": c.DLG_WANT_TOTAL_PRESSURE,
    "wet": c.DLG_WANT_WET,
}


def flow(const double[::1] omega, const double[:, ::1] amplitude, const double[:, ::1] phase,
         const double[::1] direction, double speed, double depth, double rho,
         const double[::1] t, const double[:, :, ::1] points, stretching, const double[::1] ramp,
         str result, double[:, :, ::1] out):
    """Fill out[wave, time]. points is (1 or times, 3, points), and amplitude has 1 or all rows."""
    cdef int n = omega.shape[0], count = points.shape[2], status = c.DLG_OK
    cdef int law = STRETCHINGS[stretching], wanted = RESULTS[result]
    cdef double[::1] wave = np.empty(c.DLG_WAVE_SIZE(n))
    cdef int[::1] wet = np.empty(count, np.intc)
    cdef Py_ssize_t i, j, at, p
    cdef double *row
    for i in range(phase.shape[0]):
        with nogil:
            status = c.dlg_make_wave(n, &omega[0], &amplitude[i % amplitude.shape[0], 0],
                                     &phase[i, 0], n, &direction[0], speed, depth, rho, &wave[0])
            for j in range(t.shape[0]):
                if status != c.DLG_OK or c.dlg_inner_interrupted():
                    break
                at, row = j % points.shape[0], &out[i, j, 0]
                c.dlg_wanted_flow(&wave[0], count, &points[at, 0, 0], &points[at, 1, 0],
                                  &points[at, 2, 0], t[j], law, &ramp[0], wanted, row, row, row,
                                  row, row, row, &wet[0], &status)
                for p in range(count if wanted == c.DLG_WANT_WET else 0):
                    row[p] = wet[p]
        c.raise_if_interrupted()
        if status != c.DLG_OK:
            raise InputError(message(status))
