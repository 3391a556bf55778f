/* libdlg: design waves for extreme responses.
 *
 * SI units, frequencies in rad/s, phases in radians, headings in degrees (180 is head seas).
 * Two-dimensional arrays are in C order, one wave to a row. Every function that can fail returns
 * a status. `threads` of 0 means OpenMP's limit.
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
    DLG_LOW_ACCEPTANCE = 13
};

/* What a status means, in at most `length` bytes with the closing zero. 128 always suffices. */
void dlg_message(int status, int length, char *text);

/* The build of the hot loops in use: 0 plain, 1 AVX2, 2 AVX-512. */
int dlg_cpu_level(void);

/* Density in m^2 s/rad. gamma = 1 gives Bretschneider's spectrum. */
int dlg_jonswap(int n, const double *omega, double hs, double tp, double gamma, double *density);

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

#ifdef __cplusplus
}
#endif
#endif
