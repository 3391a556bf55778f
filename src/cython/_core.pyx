# cython: language_level=3, boundscheck=False, wraparound=False
"""Bindings to libdlg: memoryviews in, GIL released, status to exception.

Callers pass contiguous, non-empty arrays of matching sizes.
"""
import os

import numpy as np

from dlg.errors import InputError


cdef extern from "dlg.h" nogil:
    enum:
        DLG_OK
    void dlg_message(int, int, char *)
    int dlg_cpu_level()
    int dlg_jonswap(int, const double *, double, double, double, double *)
    int dlg_wave_number(int, const double *, double, double *)
    int dlg_encounter_frequency(int, const double *, const double *, int, const double *, double,
                                double *)
    int dlg_series(int, int, int, const double *, int, const double *, const double *,
                   const double *, const double *, int, double *)

cdef extern from "omp.h" nogil:
    ctypedef enum omp_pause_resource_t:
        omp_pause_soft
    int omp_pause_resource_all(omp_pause_resource_t)


def _retire_threads():
    omp_pause_resource_all(omp_pause_soft)


# A forked child would wait for ever on OpenMP threads that it did not inherit.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_retire_threads)


def message(int status):
    cdef char text[128]
    dlg_message(status, sizeof(text), text)
    return text.decode()


cdef int check(int status) except -1:
    if status != DLG_OK:
        raise InputError(message(status))
    return 0


def cpu_variant():
    return ("plain", "avx2", "avx512")[dlg_cpu_level()]


def jonswap(const double[::1] omega, double hs, double tp, double gamma):
    density = np.empty(omega.shape[0])
    cdef double[::1] out = density
    check(dlg_jonswap(omega.shape[0], &omega[0], hs, tp, gamma, &out[0]))
    return density


def wave_number(const double[::1] omega, double depth):
    k = np.empty(omega.shape[0])
    cdef double[::1] out = k
    check(dlg_wave_number(omega.shape[0], &omega[0], depth, &out[0]))
    return k


def encounter_frequency(const double[::1] omega, const double[::1] k, const double[::1] heading,
                        double speed):
    omega_e = np.empty(omega.shape[0])
    cdef double[::1] out = omega_e
    check(dlg_encounter_frequency(omega.shape[0], &omega[0], &k[0], heading.shape[0], &heading[0],
                                  speed, &out[0]))
    return omega_e


def series(const double[::1] omega, const double[:, ::1] amplitude, const double[:, ::1] phase,
           const double complex[::1] transfer, const double[::1] t, int threads,
           double[:, ::1] out):
    cdef int status
    with nogil:
        status = dlg_series(omega.shape[0], phase.shape[0], t.shape[0], &omega[0],
                            amplitude.shape[0], &amplitude[0, 0], &phase[0, 0],
                            <const double *> &transfer[0], &t[0], threads, &out[0, 0])
    check(status)
