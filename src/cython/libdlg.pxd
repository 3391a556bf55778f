# What the bindings use of dlg.h.
from libc.stdint cimport int64_t

cdef extern from "interrupts.h":
    int dlg_inner_interrupted() nogil
    int raise_if_interrupted() except -1

cdef extern from "dlg.h" nogil:
    enum:
        DLG_OK
        DLG_BUDGET_SPENT
        DLG_NO_FINITE_VALUE
        DLG_UNBOUNDED
        DLG_SMALL_STEP
        DLG_METHOD_JOINT
        DLG_METHOD_SUBPLEX
        DLG_METHOD_RAW
        DLG_STRETCHING_NONE
        DLG_STRETCHING_VERTICAL
        DLG_STRETCHING_WHEELER
        DLG_WANT_ELEVATION
        DLG_WANT_VELOCITY
        DLG_WANT_PRESSURE
        DLG_WANT_ACCELERATION
        DLG_WANT_POTENTIAL
        DLG_WANT_TOTAL_PRESSURE
        DLG_WANT_WET
    ctypedef struct dlg_sampler
    ctypedef struct dlg_fit_report:
        double cost, mean, std
        int evaluations
    ctypedef double (*dlg_objective)(int, const double *, void *, int *) noexcept

    void dlg_message(int, int, char *)
    int dlg_cpu_level()
    int dlg_jonswap(int, const double *, double, double, double, double *)
    int dlg_wave_number(int, const double *, double, double *)
    int dlg_encounter_frequency(int, const double *, const double *, int, const double *, double,
                                double *)
    int dlg_series(int, int, int, const double *, int, const double *, const double *,
                   const double *, const double *, int, double *)
    int dlg_subplex_tuned(dlg_objective, void *, int, double *, const double *, const double *,
                          const double *, double, int, const int *, int, double *, int *, int *)
    int dlg_target_law(double, int, const double *, double *, double *)
    int dlg_target_moments(double, double *, double *)
    int dlg_target_cf(double, int, const double *, double *)
    int dlg_phase_cf(double, int, const double *, int, double *)
    int dlg_fitted_cf(int, const double *, const double *, int, const double *, double *)
    int dlg_phase_density(double, int, const double *, double *)
    int dlg_fit_phases(int, const double *, double, const double *, int, double, int, double *,
                       dlg_fit_report *)
    int dlg_prepare_sampler(int, const double *, double, int, const double *, dlg_sampler **)
    int dlg_prepare_crests(int, const double *, const double *, double, dlg_sampler **)
    int dlg_sampler_figures(const dlg_sampler *, double *, double *)
    void dlg_free_sampler(dlg_sampler *)
    int dlg_draw_phases(const dlg_sampler *, int64_t, int64_t, int, int, const double *, int,
                        double *)
    int dlg_draw_slepian(int, const double *, const double *, double, int, int64_t, int64_t, int,
                         const double *, int, double *, double *)
    int dlg_largest_of(int, const double *, int, int64_t, int64_t, int, int, double *)
    int dlg_phase_histograms(int, int, const double *, int, double *)
    int dlg_fit_histogram(int, const double *, double *, double *)
    int dlg_divergence(int, const double *, const double *, double *)
    Py_ssize_t DLG_WAVE_SIZE(Py_ssize_t)
    int dlg_make_wave(int, const double *, const double *, const double *, int, const double *,
                      double, double, double, double *)
    void dlg_wanted_flow(const double *, int, const double *, const double *, const double *,
                         double, int, const double *, int, double *, double *, double *, double *,
                         double *, double *, int *, int *)
