/* The groups of benchmarks, a file each. Each function registers those of its group. */
#ifndef BL_BENCH_SUITES_H
#define BL_BENCH_SUITES_H

#include "bench/generate/books.h"
#include "bench/micro/harness.h"

/* Benchmarks with threads run on one, and on this many. */
enum { BL_BENCH_THREADS = 2 };

/* The catalogue of the benchmarks that outgrow the processor's cache. */
const bl_recipe *bl_bench_recipe(void);

void bl_add_kernel_benchmarks(void);
void bl_add_range_benchmarks(void);
void bl_add_value_benchmarks(void);
void bl_add_set_benchmarks(void);
void bl_add_job_benchmarks(void);

#endif
