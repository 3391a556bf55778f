/* Which build of the hot loops to run: 0 plain, 1 AVX2, 2 AVX-512. */
#include <stdlib.h>
#include <string.h>

static int best_level(void) {
#if defined(__x86_64__) && defined(__GNUC__)
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
          __builtin_cpu_supports("bmi2")))
        return 0;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512cd"))
        return 2;
    return 1;
#else
    return 0;
#endif
}

/* DLG_CPU=plain or avx2 caps the level. It can never raise it past what the processor has. */
int dlg_cpu_level(void) {
    const char *cap = getenv("DLG_CPU");
    int level = best_level();
    if (cap && strcmp(cap, "plain") == 0) return 0;
    if (cap && strcmp(cap, "avx2") == 0 && level > 1) return 1;
    return level;
}
