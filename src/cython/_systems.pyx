# cython: language_level=3, boundscheck=False, wraparound=False
"""Bindings to the built-in oscillators. See src/fortran/nonlinear/systems.h."""
from dlg._core import message
from dlg.errors import InputError

from libdlg cimport raise_if_interrupted


cdef extern from "systems.h" nogil:
    int dlg_integrate(int, const double *, double, int, int, int, double *, const double *, int)


def integrate(int model, coefficients, double step, int output, double[:, ::1] first,
              const double[:, ::1] second, int threads):
    cdef double padded[6]
    cdef const double *other = NULL
    cdef int status
    padded = [*coefficients, 0, 0, 0, 0, 0, 0][:6]
    if second is not None:
        if second.shape[0] != first.shape[0] or second.shape[1] != first.shape[1]:
            raise ValueError("the two inputs must have one shape")
        other = &second[0, 0]
    with nogil:
        status = dlg_integrate(model, padded, step, output, first.shape[1], first.shape[0],
                               &first[0, 0], other, threads)
    raise_if_interrupted()
    if status:
        raise InputError(message(status))
