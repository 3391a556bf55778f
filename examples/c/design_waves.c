/* Design wave number 7 for the heave of a ship in head seas.
 *
 *     gcc design_waves.c $(dlg config --cflags --libs) && ./a.out
 */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <dlg.h>

enum { N = 200, STEPS = 5 };

static void check(int status) {
    char text[128];
    if (status == DLG_OK) return;
    dlg_message(status, sizeof text, text);
    fprintf(stderr, "dlg: %s\n", text);
    exit(EXIT_FAILURE);
}

int main(void) {
    const double heading = 180, speed = 5, depth = INFINITY, t[STEPS] = {-4, -2, 0, 2, 4};
    double omega[N], density[N], sea[N], k[N], omega_e[N], m0, m2, tev;
    double amplitude[N], phase[N], heave[STEPS], wave[DLG_WAVE_SIZE(N)];
    double complex rao[N];
    const double *transfer = (const double *)rao;

    /* The sea: Bretschneider's spectrum, with Hs = 5 m and Tp = 10 s. */
    for (int j = 0; j < N; j++) omega[j] = 0.3 + 0.008 * (j + 1);
    check(dlg_jonswap(N, omega, 5, 10, 1, density));
    check(dlg_wave_amplitudes(N, omega, density, sea));
    check(dlg_wave_number(N, omega, depth, k));
    check(dlg_encounter_frequency(N, omega, k, 1, &heading, speed, omega_e));

    /* The RAO of a damped oscillator. */
    for (int j = 0; j < N; j++) rao[j] = 1 / (1 - omega_e[j] * omega_e[j] + 0.4 * I * omega_e[j]);

    /* The target for three hours. Then one wave: number 7 of seed 1. */
    const int64_t seed = 1, first = 7;
    const int waves = 1, threads = 0;
    check(dlg_response_moments(N, omega_e, sea, transfer, &m0, &m2));
    check(dlg_tev_from_exposure(3 * 3600, m0, m2, 0, &tev));
    check(dlg_generate(N, omega_e, sea, transfer, tev, DLG_SIDE_MAX, DLG_METHOD_JOINT, seed, first,
                       waves, threads, amplitude, phase, NULL));
    printf("sigma of heave%9.4f m\ntarget%17.4f sigma\n\n", sqrt(m0), tev);

    /* The heave, and the wave 3 m down as the moving ship meets it. */
    check(dlg_series(N, waves, STEPS, omega_e, waves, amplitude, phase, transfer, t, threads,
                     heave));
    check(dlg_make_wave(N, omega, amplitude, phase, 1, &heading, speed, depth, 1025, wave));
    puts("     t (s) heave (m)  wave (m)   u (m/s)   p (kPa)");
    for (int i = 0; i < STEPS; i++) {
        double elevation, velocity[3], pressure;
        check(dlg_kinematics(wave, 0, 0, -3, t[i], &elevation, velocity, &pressure, NULL));
        printf("%10.4f%10.4f%10.4f%10.4f%10.4f\n", t[i], heave[i], elevation, velocity[0],
               pressure / 1000);
    }
    return 0;
}
