/* Google Benchmark for benchmarks written in C. All times are real time, so that the work of a
 * benchmark's own threads counts. */
#ifndef BL_BENCH_HARNESS_H
#define BL_BENCH_HARNESS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bl_bench bl_bench;

/* What tells the benchmarks of one function apart. */
typedef struct bl_bench_case {
    const void *subject; /* must last for the whole run */
    const void *variant; /* so must this */
    unsigned threads;
} bl_bench_case;

/* Sets up, loops on bl_bench_next, which alone is timed, and cleans up. May be called often. */
typedef void bl_bench_fn(bl_bench *bench, const bl_bench_case *which);

/* Takes Google Benchmark's options out of the arguments. On --help, calls `help` and exits. */
void bl_bench_start(int *argc, char **argv, void (*help)(void));

/* The name is formatted as by printf. */
void bl_bench_add(bl_bench_fn *function, bl_bench_case which, const char *name, ...)
    __attribute__((format(printf, 3, 4)));

/* False if a benchmark failed, or none was chosen. */
bool bl_bench_run_all(void);

/* Whether to go round again. False from the first call on if the benchmark has failed. */
bool bl_bench_next(bl_bench *bench);

/* After the loop: the work of one round. 0 leaves that rate out. */
void bl_bench_report(bl_bench *bench, uint64_t bytes, uint64_t items);

/* Unless `holds`, shows `problem` in place of a time. Returns `holds`. */
bool bl_bench_expect(bl_bench *bench, bool holds, const char *problem);

#ifdef __cplusplus
}
#endif

#endif
