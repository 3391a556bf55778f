# cython: language_level=3, boundscheck=False, wraparound=False
"""The bindings to the double sums of the second order."""
from dlg._core import message
from dlg.errors import InputError

cimport libdlg as c


cdef extern from "dlg.h" nogil:
    int dlg_elevation_kernels(int, const double *, const double *, double, int, double *, double *)
    int dlg_pair_series(int, int, int, const double *, const double *, const double *,
                        const double *, const double *, int, double *)
    int dlg_bound_waves(int, int, int, const double *, const double *, double, double, double, int,
                        const double *, const double *, double, double, const double *, int,
                        double *)


cdef int check(int status) except -1:
    c.raise_if_interrupted()
    if status != c.DLG_OK:
        raise InputError(message(status))
    return 0


cdef inline const double *optional(const double complex[:, ::1] matrix) noexcept nogil:
    return NULL if matrix is None else <const double *> &matrix[0, 0]


def kernels(const double[::1] omega, const double[::1] direction, double depth, int threads,
            double[:, ::1] k_sum, double[:, ::1] k_difference):
    cdef int status
    with nogil:
        status = dlg_elevation_kernels(omega.shape[0], &omega[0], &direction[0], depth, threads,
                                       &k_sum[0, 0], &k_difference[0, 0])
    check(status)


def pair_series(const double[::1] omega_e, const double complex[:, ::1] coefficients,
                const double complex[:, ::1] q_sum, const double complex[:, ::1] q_difference,
                const double[::1] t, int threads, double[:, ::1] out):
    cdef int status
    with nogil:
        status = dlg_pair_series(omega_e.shape[0], out.shape[0], t.shape[0], &omega_e[0],
                                 optional(coefficients), optional(q_sum), optional(q_difference),
                                 &t[0], threads, &out[0, 0])
    check(status)


def bound_waves(const double[::1] omega, const double[::1] direction, double speed, double depth,
                double cutoff, const double[:, ::1] amplitude, const double[:, ::1] phase,
                double x, double y, const double[::1] t, int threads, double[:, ::1] out):
    cdef int status
    with nogil:
        status = dlg_bound_waves(omega.shape[0], out.shape[0], t.shape[0], &omega[0], &direction[0],
                                 speed, depth, cutoff, amplitude.shape[0], &amplitude[0, 0],
                                 &phase[0, 0], x, y, &t[0], threads, &out[0, 0])
    check(status)
