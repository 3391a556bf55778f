/* libdlg: design waves for extreme responses.
 *
 * SI units, frequencies in rad/s, phases in radians, headings in degrees (180 is head seas).
 * Two-dimensional arrays are in C order, one wave to a row. Every function that can fail returns
 * a status. None stops, prints or keeps state, so any thread may call any of them. `threads` of 0
 * means OpenMP's limit. The event is at t = 0, with the ship at the origin and z up:
 *
 *     elevation = sum A cos(omega t - k (x cos(heading) + y sin(heading)) + phase)
 *     response  = sum A |H| cos(omega_e t + phase + arg H)
 */
#ifndef DLG_H
#define DLG_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum dlg_status {
    DLG_OK = 0,
    DLG_BAD_SIZE = 1,
    DLG_BAD_VALUE = 2,
    DLG_BAD_AMPLITUDES = 3,
    DLG_BAD_TEV = 4,
    DLG_BAD_BOUNDS = 5,
    DLG_SHORT_EXPOSURE = 6,
    DLG_BEYOND_X_MAX = 7,
    DLG_NO_MEMORY = 8,
    DLG_BUDGET_SPENT = 9,
    DLG_ABORTED = 10,
    DLG_NO_FINITE_VALUE = 11,
    DLG_NOT_PREPARED = 12,
    DLG_LOW_ACCEPTANCE = 13,
    DLG_UNBOUNDED = 14,
    DLG_BAD_TARGET = 15,
    DLG_SMALL_STEP = 16,
    DLG_NO_FILE = 17,
    DLG_BAD_FILE = 18
};

/* What a status means, in at most `length` bytes with the closing zero. 128 always suffices. */
void dlg_message(int status, int length, char *text);

/* The build of the hot loops in use: 0 plain, 1 AVX2, 2 AVX-512. */
int dlg_cpu_level(void);

/* Density in m^2 s/rad. gamma = 1 gives Bretschneider's spectrum. */
int dlg_jonswap(int n, const double *omega, double hs, double tp, double gamma, double *density);

/* sqrt(2 S d omega) in metres, at two or more rising frequencies. */
int dlg_wave_amplitudes(int n, const double *omega, const double *density, double *amplitude);

/* Pass INFINITY as the depth of deep water. */
int dlg_wave_number(int n, const double *omega, double depth, double *k);

/* `headings` is n, or 1 when all components share a heading. */
int dlg_encounter_frequency(int n, const double *omega, const double *k, int headings,
                            const double *heading, double speed, double *omega_e);

/* series[waves][steps] = sum of amplitude |H| cos(omega t + phase + arg H).
 * amplitude[rows][n] has one row, or one for each wave. transfer[n][2] holds the real and
 * imaginary parts of H, or is NULL for H = 1. */
int dlg_series(int n, int waves, int steps, const double *omega, int rows, const double *amplitude,
               const double *phase, const double *transfer, const double *t, int threads,
               double *series);

/* The variances of the response and of its rate, from wave amplitudes. transfer may be NULL. */
int dlg_response_moments(int n, const double *omega_e, const double *amplitude,
                         const double *transfer, double *m0, double *m2);

/* Subplex. The objective may set *abort to end the search. lower, upper and step may be NULL;
 * a tolerance or max_evaluations of 0 takes the default. x is the start, then the best point. */
typedef double (*dlg_objective)(int n, const double *x, void *context, int *abort);
int dlg_subplex(dlg_objective objective, void *context, int n, double *x, const double *lower,
                const double *upper, const double *step, double tolerance, int max_evaluations,
                double *f, int *evaluations);

/* The same, with subspace[2], the fewest and the most coordinates searched together (NULL takes 2
 * and 5), and a limit on the cycles through all the subspaces (0 for none). */
int dlg_subplex_tuned(dlg_objective objective, void *context, int n, double *x, const double *lower,
                      const double *upper, const double *step, double tolerance,
                      int max_evaluations, const int *subspace, int max_cycles, double *f,
                      int *evaluations, int *cycles);

/* The target, in sigmas. A risk of 0 asks for the most probable largest value. */
int dlg_tev_from_exposure(double exposure, double m0, double m2, double risk, double *tev);
int dlg_target_law(double tev, int n, const double *x, double *density, double *cdf);
int dlg_target_moments(double tev, double *mean, double *std);

/* Characteristic functions, as psi[n][2]: the target's, and that of cos(e) for one modified
 * Gaussian phase by the q* rule (0 ordinates takes 1,001). */
int dlg_target_cf(double tev, int n, const double *s, double *psi);
int dlg_phase_cf(double lam, int n, const double *u, int ordinates, double *psi);
int dlg_phase_density(double lam, int n, const double *phase, double *density);

/* psi[points][2] of X, in sigmas, for response amplitudes and their lambdas. */
int dlg_fitted_cf(int n, const double *amplitude, const double *lam, int points, const double *s,
                  double *psi);

/* The fit of lambda. start and report may be NULL; points, tolerance or max_evaluations of 0
 * takes the default. With DLG_BUDGET_SPENT the best fit found is still returned. */
typedef struct {
    double cost, mean, std;
    int evaluations;
} dlg_fit_report;
int dlg_fit_phases(int n, const double *amplitude, double tev, const double *start, int points,
                   double tolerance, int max_evaluations, double *lam, dlg_fit_report *report);

/* Samplers. lam may be NULL: the fitted methods then make the fit. On failure *sampler is NULL. */
enum dlg_method {
    DLG_METHOD_JOINT = 1,
    DLG_METHOD_SUBPLEX = 2,
    DLG_METHOD_RAW = 3,
    /* The others are for whole waves, and from DLG_METHOD_CRRW on for dlg_make_plan alone. */
    DLG_METHOD_SLEPIAN = 4,
    DLG_METHOD_JOINT_RAW = 5, /* joint phases with the extreme as the value at t = 0 */
    DLG_METHOD_CRRW = 6,
    DLG_METHOD_MLER = 7,
    DLG_METHOD_REGULAR = 8
};
typedef struct dlg_sampler dlg_sampler;
int dlg_prepare_sampler(int n, const double *amplitude, double tev, int method, const double *lam,
                        dlg_sampler **sampler);
/* Joint phases with a true crest at t = 0, as dlg_generate draws them. */
int dlg_prepare_crests(int n, const double *amplitude, const double *omega_e, double tev,
                       dlg_sampler **sampler);
int dlg_sampler_figures(const dlg_sampler *sampler, double *cut, double *acceptance);
void dlg_free_sampler(dlg_sampler *sampler);

/* phase[waves][n] for realizations first, first + 1, ..., which count from 1. They are response
 * phases if lead is NULL, and wave phases if it holds arg H (plus pi for a minimum). */
int dlg_draw_phases(const dlg_sampler *sampler, int64_t seed, int64_t first, int n, int waves,
                    const double *lead, int threads, double *phase);
int dlg_draw_slepian(int n, const double *amplitude, const double *omega_e, double tev,
                     int fixed_height, int64_t seed, int64_t first, int waves, const double *lead,
                     int threads, double *gain, double *phase);

/* Response phases with no sampler to keep. *cut, which may be NULL, is the share of the target's
 * probability that the components cannot reach. */
int dlg_sample_phases(int n, const double *amplitude, double tev, int method, const double *lam,
                      int64_t seed, int64_t first, int waves, int threads, double *phase,
                      double *cut);

/* Turn response phases into wave phases, in place. */
enum dlg_side { DLG_SIDE_MAX = 1, DLG_SIDE_MIN = -1 };
int dlg_wave_phases(int n, int waves, const double *transfer, int side, double *phase);

/* Design waves in one call: wave_amplitude[waves][n] and phase[waves][n] of the incident waves,
 * from the sea's amplitudes. transfer and cut may be NULL. */
int dlg_generate(int n, const double *omega_e, const double *amplitude, const double *transfer,
                 double tev, int side, int method, int64_t seed, int64_t first, int waves,
                 int threads, double *wave_amplitude, double *phase, double *cut);

/* The whole job, from a sea and an RAO. In these functions text[length], which may be NULL, gets
 * the reason for a failure, or else a line for each warning. 4,096 bytes hold a dozen of them.
 *
 * A sea, in sea[DLG_SEA_SIZE(n)]: JONSWAP if n is 0, and else a table that is linear between its
 * points. spreading is s of the cos-2s law and cutoff a wave frequency; 0 means none. */
#define DLG_SEA_SIZE(n) (8 + 2 * (n))
int dlg_make_sea(double hs, double tp, double gamma, int n, const double *omega,
                 const double *density, double spreading, double cutoff, double *sea, int length,
                 char *text);

/* An RAO, in rao[DLG_RAO_SIZE(n, columns)], from transfer[columns][n][2] at headings[columns].
 * With 0 columns, transfer[n][2] holds for `heading` alone, and with n = 0 too the response is the
 * wave itself. symmetry is 0, or fills in the other side of the hull. */
#define DLG_RAO_SIZE(n, columns) (8 + (n) + (6 * (n) + 1) * ((columns) > 0 ? 2 * (columns) : 1))
enum dlg_symmetry { DLG_SYMMETRY_EVEN = 1, DLG_SYMMETRY_ODD = -1 };
int dlg_make_rao(int n, const double *omega, int columns, const double *headings,
                 const double *transfer, int symmetry, double heading, double speed, double *rao,
                 int length, char *text);

/* transfer[n][2] of rao[room], for waves of these frequencies and directions. */
int dlg_rao_values(int room, const double *rao, int n, const double *omega,
                   const double *direction, double *transfer, int length, char *text);

/* What is asked for. Leave an option 0 for its default. */
enum { DLG_OMEGA_RESPONSE = -1 };
typedef struct {
    double exposure, risk, tev, level; /* give one of exposure (s), tev (sigmas) and level */
    double duration;                   /* of record that must not repeat: 30 peak periods */
    double depth;                      /* deep water */
    double omega;   /* of a regular wave: the RAO's peak; DLG_OMEGA_RESPONSE is the response's */
    int side;       /* DLG_SIDE_MAX, unless level is negative */
    int method;     /* DLG_METHOD_JOINT */
    int components; /* as many as are needed */
} dlg_request;
typedef struct {
    double sigma, tev, level; /* the response's; the target in sigmas and in its unit */
    double cut;               /* the share of the target's probability that is out of reach */
    double duration, speed, depth;
    int components;
} dlg_figures;

/* Choose the components and the target for the first of rao[raos][room], resolving the others too.
 * omega is NULL, or holds the frequencies of request->components. On failure *plan is NULL. */
typedef struct dlg_plan dlg_plan;
int dlg_make_plan(const double *sea, int raos, int room, const double *rao,
                  const dlg_request *request, const double *omega, dlg_plan **plan,
                  dlg_figures *figures, int length, char *text);
void dlg_free_plan(dlg_plan *plan);

/* Any of these may be NULL. */
int dlg_plan_components(const dlg_plan *plan, double *omega, double *omega_e, double *k,
                        double *direction, double *transfer);

/* amplitude[waves][n] and phase[waves][n] of the incident waves first, first + 1, ..., which count
 * from 1. MLER and the regular wave have only one. Threads may share a plan. */
int dlg_draw_waves(const dlg_plan *plan, int64_t seed, int64_t first, int n, int waves, int threads,
                   double *amplitude, double *phase);

/* One wave, made ready for dlg_kinematics in wave[DLG_WAVE_SIZE(n)]. Its axes move along x at
 * `speed`: 0 fixes them to the earth. rho is the water's density in kg/m^3. */
#define DLG_WAVE_SIZE(n) (8 * ((n) + 1))
int dlg_make_wave(int n, const double *omega, const double *amplitude, const double *phase,
                  int headings, const double *heading, double speed, double depth, double rho,
                  double *wave);

/* A file of `dlg export --format dlg`, as a wave in wave[room], on the clock of the export.
 * DLG_FRAME_EARTH keeps the export's axes, and DLG_FRAME_SHIP gives the ship's, moving with it.
 * With too little room, or none, the status is DLG_BAD_SIZE, and *components tells how much is
 * needed. message[length] names what is wrong, with its line. Any of the results may be NULL. */
enum dlg_frame { DLG_FRAME_EARTH = 1, DLG_FRAME_SHIP = 2 };
typedef struct {
    double time, x, y; /* when the event happens, and where the ship's origin is then */
    double bow, speed; /* degrees counter-clockwise from the export's x axis, and m/s */
    double depth;      /* 1e30 for deep water */
    double ramp, duration;
} dlg_event;
int dlg_read_wave(const char *path, int frame, double rho, int room, double *wave, int *components,
                  dlg_event *event, int length, char *message);

/* Elevation, velocity[3], dynamic pressure and acceleration[3]; any of them may be NULL.
 * Above z = 0 the flow is that at z = 0. A point under the bed is refused. */
int dlg_kinematics(const double *wave, double x, double y, double z, double t, double *elevation,
                   double *velocity, double *pressure, double *acceleration);

/* The flow at many points, for each step of a time-domain program. Any result may be NULL, and is
 * then not computed: elevation[points], velocity[points][3], dynamic pressure[points],
 * acceleration[points][3], potential[points], total_pressure[points], which adds the hydrostatic
 * part and is zero at dry points, and wet[points], which is 1 at or under the surface and else 0.
 * ramp is NULL, or two times between which the wave grows from nothing to its full height.
 * The error is under 1e-6 of each result's peak. Nothing is allocated, and no thread is started. */
enum dlg_stretching {
    DLG_STRETCHING_NONE = 0,     /* as dlg_kinematics, whether the point is wet or dry */
    DLG_STRETCHING_VERTICAL = 1, /* the same at wet points, and zero at dry ones */
    DLG_STRETCHING_WHEELER = 2   /* the water column is mapped onto the still one; dry is zero */
};
int dlg_flow(const double *wave, int points, const double *x, const double *y, const double *z,
             double t, int stretching, const double *ramp, double *elevation, double *velocity,
             double *pressure, double *acceleration, double *potential, double *total_pressure,
             int *wet);

/* The same for callers that have no NULL, or that need a subroutine, as a pure one in Fortran
 * does. `wanted` is a sum of these numbers, and the other results are left untouched. */
enum dlg_want {
    DLG_WANT_ELEVATION = 1,
    DLG_WANT_VELOCITY = 2,
    DLG_WANT_PRESSURE = 4,
    DLG_WANT_ACCELERATION = 8,
    DLG_WANT_POTENTIAL = 16,
    DLG_WANT_TOTAL_PRESSURE = 32,
    DLG_WANT_WET = 64
};
void dlg_wanted_flow(const double *wave, int points, const double *x, const double *y,
                     const double *z, double t, int stretching, const double *ramp, int wanted,
                     double *elevation, double *velocity, double *pressure, double *acceleration,
                     double *potential, double *total_pressure, int *wet, int *status);

/* Design waves for an event of m responses at t = 0, with transfer[m][n][2]. The other arguments
 * are those of dlg_generate. *rate gives such events in a second. It, *distance and *repeated may
 * be NULL, and `waves` may be 0. An event over 30 sigma away is DLG_BAD_TEV.
 *
 * Each response at its value; a `noise` of 0 gives the most likely wave. *distance is that of the
 * values from the mean, in sigmas. If response *repeated, from 1, is nearly the same as earlier
 * ones and its value conflicts with theirs, the status is DLG_BAD_TARGET. */
int dlg_conditioned_waves(int n, const double *omega_e, const double *amplitude, int m,
                          const double *transfer, const double *values, int noise, int64_t seed,
                          int64_t first, int waves, int threads, double *wave_amplitude,
                          double *phase, double *rate, double *distance, int *repeated);
/* One response passes a level, up for a sense of 1 and down for -1, at the fastest speed of the
 * exposure; or, for a risk above 0, at the speed that is exceeded with that probability. */
int dlg_crossing_waves(int n, const double *omega_e, const double *amplitude,
                       const double *transfer, double level, int sense, double exposure,
                       double risk, int64_t seed, int64_t first, int waves, int threads,
                       double *wave_amplitude, double *phase, double *rate);
/* The responses leave a safe region. Its boundary is in small pieces, each with point[pieces][m]
 * about the responses' means, and an outward normal[pieces][m] as long as its length or area. */
int dlg_exit_waves(int n, const double *omega_e, const double *amplitude, int m,
                   const double *transfer, int pieces, const double *point, const double *normal,
                   int64_t seed, int64_t first, int waves, int threads, double *wave_amplitude,
                   double *phase, double *rate);

/* Second-order waves. Pass INFINITY as the depth of deep water.
 *
 * series[waves][steps] is the second-order part of the elevation, with a mean of zero, to be added
 * to the linear one. It is at (x, y) in axes that move along x at `speed`: 0 fixes them to the
 * earth. Components above the wave frequency `cutoff` take no part; 4 times the peak frequency is
 * usual. amplitude[rows][n] has one row, or one for each wave. */
int dlg_bound_waves(int n, int waves, int steps, const double *omega, const double *direction,
                    double speed, double depth, double cutoff, int rows, const double *amplitude,
                    const double *phase, double x, double y, const double *t, int threads,
                    double *series);

/* Its kernels in 1/m, both symmetric and [n][n], for sums over all ordered pairs. The diagonal of
 * k_difference is left at zero. */
int dlg_elevation_kernels(int n, const double *omega, const double *direction, double depth,
                          int threads, double *k_sum, double *k_difference);

/* Any such sum. With z = c exp(i omega_e t) and c[waves][n][2], series[waves][steps] is the real
 * part of the sum over i and j of q_sum[i][j] z[i] z[j] + q_difference[i][j] z[i] conj(z[j]).
 * Each matrix is [n][n][2], or NULL. */
int dlg_pair_series(int n, int waves, int steps, const double *omega_e, const double *c,
                    const double *q_sum, const double *q_difference, const double *t, int threads,
                    double *series);

/* Brute force: the phases of the largest of m, their histograms as share[n][bins], the modified
 * Gaussian law nearest to one histogram, and the Kullback-Leibler divergence of q from p. */
int dlg_largest_of(int n, const double *amplitude, int m, int64_t seed, int64_t first, int waves,
                   int threads, double *phase);
int dlg_phase_histograms(int n, int waves, const double *phase, int bins, double *share);
int dlg_fit_histogram(int bins, const double *share, double *lam, double *divergence);
int dlg_divergence(int bins, const double *p, const double *q, double *divergence);

#ifdef __cplusplus
}
#endif
#endif
