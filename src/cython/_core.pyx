# cython: language_level=3, boundscheck=False, wraparound=False
"""Bindings to libdlg: memoryviews in, GIL released, status to exception.

Callers pass contiguous arrays of matching sizes.
"""
import os

import numpy as np

from dlg.errors import InputError

cimport libdlg as c
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t


# From the Fortran compiler's OpenMP library. The C compiler may have no omp.h.
cdef extern from * nogil:
    """
    enum { omp_pause_soft = 1 };
    int omp_get_max_threads(void), omp_pause_resource_all(int);
    """
    enum: omp_pause_soft
    int omp_get_max_threads()
    int omp_pause_resource_all(int)


def _retire_threads():
    omp_pause_resource_all(omp_pause_soft)


# A forked child would wait for ever on OpenMP threads that it did not inherit.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_retire_threads)


def message(int status):
    cdef char text[128]
    c.dlg_message(status, sizeof(text), text)
    return text.decode()


cdef int check(int status) except -1:
    c.raise_if_interrupted()
    if status != c.DLG_OK:
        raise InputError(message(status))
    return 0


cdef inline const double *optional(const double[::1] values) noexcept nogil:
    return NULL if values is None else &values[0]


def max_threads():
    return omp_get_max_threads()


def cpu_variant():
    return ("plain", "avx2", "avx512")[c.dlg_cpu_level()]


def jonswap(const double[::1] omega, double hs, double tp, double gamma):
    density = np.empty(omega.shape[0])
    cdef double[::1] out = density
    check(c.dlg_jonswap(omega.shape[0], &omega[0], hs, tp, gamma, &out[0]))
    return density


def wave_number(const double[::1] omega, double depth):
    k = np.empty(omega.shape[0])
    cdef double[::1] out = k
    check(c.dlg_wave_number(omega.shape[0], &omega[0], depth, &out[0]))
    return k


def encounter_frequency(const double[::1] omega, const double[::1] k, const double[::1] heading,
                        double speed):
    omega_e = np.empty(omega.shape[0])
    cdef double[::1] out = omega_e
    check(c.dlg_encounter_frequency(omega.shape[0], &omega[0], &k[0], heading.shape[0],
                                    &heading[0], speed, &out[0]))
    return omega_e


def series(const double[::1] omega, const double[:, ::1] amplitude, const double[:, ::1] phase,
           const double complex[::1] transfer, const double[::1] t, int threads,
           double[:, ::1] out):
    cdef int status
    with nogil:
        status = c.dlg_series(omega.shape[0], phase.shape[0], t.shape[0], &omega[0],
                              amplitude.shape[0], &amplitude[0, 0], &phase[0, 0],
                              <const double *> &transfer[0], &t[0], threads, &out[0, 0])
    check(status)


cdef class _Call:
    """An objective, and the exception that it raised, which waits until Fortran has returned."""
    cdef object function, error


cdef double call_objective(int n, const double *x, void *context, int *abort) noexcept with gil:
    cdef _Call call = <_Call> context
    try:
        PyErr_CheckSignals()
        return call.function(np.array(<const double[:n]> x))
    except BaseException as error:
        call.error = error
        abort[0] = 1
        return 0


def subplex(function, double[::1] x, const double[::1] lower, const double[::1] upper,
            const double[::1] step, double tolerance, int budget, subspace, int max_cycles):
    """Returns the status, least value, evaluations and cycles. x becomes the best point."""
    cdef _Call call = _Call()
    cdef double f
    cdef int evaluations, cycles
    cdef int[2] sizes = subspace
    call.function = function
    status = c.dlg_subplex_tuned(call_objective, <void *> call, x.shape[0], &x[0], &lower[0],
                                 &upper[0], optional(step), tolerance, budget, sizes, max_cycles,
                                 &f, &evaluations, &cycles)
    if call.error is not None:
        raise call.error
    if status not in (c.DLG_BUDGET_SPENT, c.DLG_NO_FINITE_VALUE, c.DLG_UNBOUNDED, c.DLG_SMALL_STEP):
        check(status)
    return status, f, evaluations, cycles


def target_law(double tev, const double[::1] x):
    """The density and the distribution function."""
    law = np.empty((2, x.shape[0]))
    cdef double[:, ::1] out = law
    check(c.dlg_target_law(tev, x.shape[0], &x[0], &out[0, 0], &out[1, 0]))
    return law


def target_moments(double tev):
    cdef double mean, std
    check(c.dlg_target_moments(tev, &mean, &std))
    return mean, std


def target_cf(double tev, const double[::1] s):
    psi = np.empty(s.shape[0], complex)
    cdef double complex[::1] out = psi
    cdef Py_ssize_t n = s.shape[0], first
    for first in range(0, max(n, 1), 2**15):  # in pieces, between which Ctrl-C gets its turn
        PyErr_CheckSignals()
        with nogil:
            status = c.dlg_target_cf(tev, min(2**15, n - first), &s[first], <double *> &out[first])
        check(status)
    return psi


def phase_cf(double lam, const double[::1] u, int ordinates):
    psi = np.empty(u.shape[0], complex)
    cdef double complex[::1] out = psi
    cdef int status
    with nogil:
        status = c.dlg_phase_cf(lam, u.shape[0], &u[0], ordinates, <double *> &out[0])
    check(status)
    return psi


def fitted_cf(const double[::1] amplitude, const double[::1] lam, const double[::1] s):
    psi = np.empty(s.shape[0], complex)
    cdef double complex[::1] out = psi
    cdef int status
    with nogil:
        status = c.dlg_fitted_cf(amplitude.shape[0], &amplitude[0], &lam[0], s.shape[0], &s[0],
                                 <double *> &out[0])
    check(status)
    return psi


def phase_density(double lam, const double[::1] phase):
    density = np.empty(phase.shape[0])
    cdef double[::1] out = density
    check(c.dlg_phase_density(lam, phase.shape[0], &phase[0], &out[0]))
    return density


def fit_phases(const double[::1] amplitude, double tev, const double[::1] start, int points,
               double tolerance, int budget):
    """Returns lambda, cost, mean, std, evaluations, and whether the search converged."""
    lam = np.empty(amplitude.shape[0])
    cdef double[::1] out = lam
    cdef c.dlg_fit_report report
    cdef int status
    with nogil:
        status = c.dlg_fit_phases(amplitude.shape[0], &amplitude[0], tev, optional(start), points,
                                  tolerance, budget, &out[0], &report)
    if status != c.DLG_BUDGET_SPENT:
        check(status)
    return lam, report.cost, report.mean, report.std, report.evaluations, status == c.DLG_OK


cdef class Sampler:
    cdef c.dlg_sampler *handle
    cdef readonly double cut, acceptance

    def __cinit__(self, const double[::1] amplitude, double tev, str method,
                  const double[::1] lam, const double[::1] omega_e=None):
        """With `omega_e`, the joint law has a true crest."""
        cdef int status, code = {
            "joint": c.DLG_METHOD_JOINT, "subplex": c.DLG_METHOD_SUBPLEX, "raw": c.DLG_METHOD_RAW
        }[method]
        with nogil:
            if omega_e is None:
                status = c.dlg_prepare_sampler(amplitude.shape[0], &amplitude[0], tev, code,
                                               optional(lam), &self.handle)
            else:
                status = c.dlg_prepare_crests(amplitude.shape[0], &amplitude[0], &omega_e[0], tev,
                                              &self.handle)
        check(status)
        check(c.dlg_sampler_figures(self.handle, &self.cut, &self.acceptance))

    def __dealloc__(self):
        c.dlg_free_sampler(self.handle)

    def draw(self, int64_t seed, int64_t skipped, const double[::1] lead, int threads,
             double[:, ::1] phase):
        cdef int status
        with nogil:
            status = c.dlg_draw_phases(self.handle, seed, skipped + 1, phase.shape[1],
                                       phase.shape[0], optional(lead), threads, &phase[0, 0])
        check(status)


def draw_slepian(const double[::1] amplitude, const double[::1] omega_e, double tev, bint fixed,
                 int64_t seed, int64_t skipped, const double[::1] lead, int threads,
                 double[:, ::1] gain, double[:, ::1] phase):
    cdef int status
    with nogil:
        status = c.dlg_draw_slepian(amplitude.shape[0], &amplitude[0], &omega_e[0], tev, fixed,
                                    seed, skipped + 1, phase.shape[0], optional(lead), threads,
                                    &gain[0, 0], &phase[0, 0])
    check(status)


def largest_of(const double[::1] amplitude, int m, int64_t seed, int64_t skipped, int threads,
               double[:, ::1] phase):
    cdef int status
    with nogil:
        status = c.dlg_largest_of(amplitude.shape[0], &amplitude[0], m, seed, skipped + 1,
                                  phase.shape[0], threads, &phase[0, 0])
    check(status)


def phase_histograms(const double[:, ::1] phase, int bins):
    share = np.empty((phase.shape[1], bins))
    cdef double[:, ::1] out = share
    check(c.dlg_phase_histograms(phase.shape[1], phase.shape[0], &phase[0, 0], bins, &out[0, 0]))
    return share


def fit_histogram(const double[::1] share):
    """Returns lambda and the divergence that is left."""
    cdef double lam, left
    check(c.dlg_fit_histogram(share.shape[0], &share[0], &lam, &left))
    return lam, left


def divergence(const double[::1] p, const double[::1] q):
    cdef double result
    check(c.dlg_divergence(p.shape[0], &p[0], &q[0], &result))
    return result
