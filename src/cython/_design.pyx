# cython: language_level=3, boundscheck=False, wraparound=False
"""Bindings to the steps from a sea to a design. The core's warnings and refusals become dlg's.

Callers pass contiguous arrays of matching sizes.
"""
import numpy as np

from dlg.errors import InputError, held_warnings, warn

cimport inner as c
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memcpy
from libdlg cimport raise_if_interrupted


cdef inline const double *optional(const double[::1] values) noexcept nogil:
    return NULL if values is None else &values[0]


cdef array(int n, const double *values):
    copy = np.empty(n)
    cdef Py_buffer view  # a typed view would cost more than the copy
    PyObject_GetBuffer(copy, &view, PyBUF_WRITABLE)
    if n:
        memcpy(view.buf, values, n * sizeof(double))
    PyBuffer_Release(&view)
    return copy


cdef class Call:
    """The arrays and the text that the core gives back. An exception waits until it returns."""
    cdef c.dlg_inner_caller by
    cdef list arrays
    cdef bytearray text
    cdef object error, density, shares, transfers

    def __init__(self, int room=0):
        self.arrays, self.text = [], bytearray(room + 2048)
        self.by = c.dlg_inner_caller(<void *> self, evaluate, put, len(self.text), self.text)

    cdef list finish(self, int status, held=()):
        raise_if_interrupted()
        if self.error is not None:
            raise self.error
        said = (<char *> self.text).decode(errors="replace")
        if status:
            raise InputError(said)
        for message in dict.fromkeys([*held, *said.split("\n")[:-1]]):
            warn(message)
        return self.arrays


cdef void put(void *context, int n, const double *values) noexcept with gil:
    cdef Call call = <Call> context
    try:
        call.arrays.append(array(n, values))
    except BaseException as error:
        call.error = error


cdef int evaluate(void *context, int what, int which, int n, const double *omega,
                  const double *direction, double *values) noexcept with gil:
    cdef Call call = <Call> context
    cdef const double[::1] found
    try:
        PyErr_CheckSignals()
        if what == c.DLG_INNER_TRANSFER:
            h = call.transfers[which](array(n, omega), array(n, direction))
            found = np.ascontiguousarray(h, complex).reshape(n).view(float)
        else:
            formula = call.density if what == c.DLG_INNER_DENSITY else call.shares
            found = np.ascontiguousarray(formula(array(n, omega)), float).ravel()
        memcpy(values, &found[0], found.shape[0] * sizeof(double))
        return 0
    except BaseException as error:
        call.error = error
        return 1


cdef c.dlg_request request(dict given) except *:
    cdef c.dlg_request asked = dict.fromkeys(
        "exposure risk tev level duration depth omega side method components".split(), 0
    ) | {name: value for name, value in given.items() if value is not None}
    return asked


METHODS = {"joint": c.DLG_METHOD_JOINT, "regular": c.DLG_METHOD_REGULAR}


cdef class Case(Call):
    """A sea and some RAOs, for one of the methods below."""
    cdef c.dlg_inner_case case
    cdef list kept

    def __init__(self, sea, raos):
        """sea is knots, fan, hs, tp, cutoff and the functions density and shares. Each RAO is
        knots, ranges, name, unit, heading, speed and the function transfer.
        """
        cdef const double[::1] knots, other
        cdef bytes name, unit
        cdef unsigned char[::1] room = bytearray(len(raos) * sizeof(c.dlg_inner_rao) + 1)
        cdef c.dlg_inner_rao *each = <c.dlg_inner_rao *> &room[0]
        Call.__init__(self, sum(8192 + 64 * len(rao[2] + rao[3]) for rao in raos))
        knots, other, hs, tp, cutoff, self.density, self.shares = sea
        self.case = c.dlg_inner_case(
            &self.by,
            c.dlg_inner_sea(knots.shape[0], other.shape[0], &knots[0], &other[0], hs, tp, cutoff),
            len(raos),
            each,
        )
        self.kept, self.transfers = [sea, raos, room], [rao[6] for rao in raos]
        for j, rao in enumerate(raos):
            knots, other, name, unit = rao[0], rao[1], line(rao[2]), line(rao[3])
            self.kept += [name, unit]
            each[j] = c.dlg_inner_rao(knots.shape[0], other.shape[0] // 2, len(name), len(unit),
                                      &knots[0], &other[0], name, unit, rao[4], rao[5])

    def spectra(self, double depth, bint crossings):
        with held_warnings() as held, nogil:
            status = c.dlg_inner_spectra(&self.case, depth, crossings)
        return self.finish(status, held)

    def components(self, dict given, const double[::1] omega):
        cdef c.dlg_request asked = request(given)
        with held_warnings() as held, nogil:
            status = c.dlg_inner_components(&self.case, &asked, optional(omega))
        return self.finish(status, held)

    def design(self, dict given, const double[::1] omega, double reach, double clumped_tev):
        """0 stands for no reach, and for no clumping."""
        cdef c.dlg_request asked = request(given)
        with held_warnings() as held, nogil:
            status = c.dlg_inner_design(&self.case, &asked, optional(omega),
                                        &reach if reach else NULL,
                                        &clumped_tev if clumped_tev else NULL)
        return self.finish(status, held)

    def extend(self, const double[::1] omega, const double[::1] direction,
               const double[::1] course, double reach):
        return self.finish(c.dlg_inner_extend(&self.case, omega.shape[0], &omega[0], &direction[0],
                                              &course[0], reach))


cdef bytes line(str text):
    return text.replace("\n", " ").replace("\0", " ").encode(errors="replace")


def sea_knots(const double[::1] omega, double tp):
    cdef Call call = Call()
    return call.finish(c.dlg_inner_sea_knots(&call.by, omega.shape[0], &omega[0], tp))[0]


def cut_knots(const double[::1] knots, double cutoff):
    cdef Call call = Call()
    return call.finish(c.dlg_inner_cut_knots(&call.by, knots.shape[0], &knots[0], cutoff))[0]


def check_cutoff(double cutoff, double tp, double whole_hs, double left_hs):
    cdef Call call = Call()
    call.finish(c.dlg_inner_cutoff(&call.by, cutoff, tp, whole_hs, left_hs))


def rao_knots(const double[::1] omega):
    cdef Call call = Call()
    return call.finish(c.dlg_inner_rao_knots(&call.by, omega.shape[0], &omega[0]))[0]


def fan(double power, double reach):
    cdef Call call = Call()
    return tuple(call.finish(c.dlg_inner_fan(&call.by, power, reach)))


def make_rao(const double[::1] omega, const double[::1] headings, values, int symmetry,
             double heading):
    """The packed RAO, with its headings and its table, both shaped (frequencies, headings)."""
    cdef Call call = Call()
    cdef int n = omega.shape[0], given = headings.shape[0]
    cdef const double[::1] table = np.ascontiguousarray(values.T).ravel().view(float)
    packed = np.zeros(c.DLG_RAO_SIZE(n, given))
    cdef double[::1] out = packed
    call.finish(c.dlg_make_rao(n, &omega[0], given, &headings[0], &table[0], symmetry, heading, 0,
                               &out[0], call.by.length, call.by.text))
    # The layout is that of seas/rao_tables.f90.
    m, rest = int(out[2]), packed[8 + n:]
    curves = rest[m:m + 6 * n * m].view(complex).reshape(m, n, 3)
    return packed, rest[:m], curves[:, :, 0].T.copy()


def rao_values(const double[::1] rao, str name, omega, direction):
    cdef bytes label = line(name)
    cdef Call call = Call(len(label) + 4096)
    cdef const double[::1] w = np.ascontiguousarray(omega), b = np.ascontiguousarray(direction)
    values = np.empty(w.shape[0], complex)
    cdef double[::1] out = values.view(float)
    call.finish(c.dlg_inner_rao_values(&call.by, &rao[0], len(label), label, w.shape[0], &w[0],
                                       &b[0], &out[0]))
    return values


def blend(const double complex[::1] first, const double complex[::1] second, double weight):
    values = np.empty(first.shape[0], complex)
    cdef double[::1] out = values.view(float)
    c.dlg_inner_blend(first.shape[0], <const double *> &first[0], <const double *> &second[0],
                      weight, &out[0])
    return values


def repeat_period(const double[::1] omega, const double[::1] amplitude):
    return c.dlg_inner_repeat_period(omega.shape[0], &omega[0], &amplitude[0])


def target(dict given, double m0, double m2):
    cdef Call call = Call()
    cdef c.dlg_request asked = request(given)
    cdef double tev
    call.finish(c.dlg_inner_target(&call.by, &asked, m0, m2, &tev))
    return tev


def require_reach(const double[::1] amplitude, double tev):
    cdef Call call = Call()
    cdef double x_max
    call.finish(c.dlg_inner_reach(&call.by, amplitude.shape[0], &amplitude[0], tev, &x_max))
    return x_max


def warn_if_near_x_max(int size, double x_max, double tev, double cut):
    cdef Call call = Call()
    call.finish(c.dlg_inner_x_max(&call.by, size, x_max, tev, cut))


def groups_per_upcrossing(u, double width, double cycles):
    share = np.empty(np.shape(u))
    cdef const double[::1] levels = np.ascontiguousarray(u, float).ravel()
    cdef double[::1] out = share.reshape(-1)
    c.dlg_inner_groups(levels.shape[0], &levels[0], width, cycles, &out[0])
    return share


def moment_width(double m0, double m1, double m2):
    return c.dlg_inner_moment_width(m0, m1, m2)


def clumped(double cycles, double width, double risk):
    return c.dlg_inner_clumped(cycles, width, risk)
