/* Which kernels this processor runs. Compiled without instruction-set flags. */
#include "simd/kernels.h"

static bool runs_anywhere(void) {
    return true;
}

#ifdef __x86_64__
static bool runs_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("pclmul") &&
           __builtin_cpu_supports("popcnt");
}

static bool runs_avx512(void) {
    return runs_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi2");
}
#endif

static const struct {
    const bl_kernel *kernel;
    bool (*runs_here)(void);
} kernels[] = {
#ifdef __x86_64__
    {&bl_kernel_avx512, runs_avx512},
    {&bl_kernel_avx2, runs_avx2},
#elif defined(__AARCH64EL__)
    {&bl_kernel_neon, runs_anywhere},
#endif
    {&bl_kernel_scalar, runs_anywhere},
};

enum { KERNEL_COUNT = sizeof kernels / sizeof *kernels };

const char *bl_kernel_built(size_t index) {
    return index < KERNEL_COUNT ? kernels[index].kernel->name : NULL;
}

const bl_kernel *bl_kernel_at(size_t index) {
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        if (kernels[i].runs_here() && index-- == 0)
            return kernels[i].kernel;
    return NULL;
}
