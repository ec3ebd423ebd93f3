/* The only C++ of the project: Google Benchmark has no C API. */
#include "bench/micro/harness.h"

#include <benchmark/benchmark.h>

#include <cstdarg>
#include <cstdio>

struct bl_bench {
    benchmark::State &state;
    bool failed;
};

static bool any_failed;
static void (*own_help)();

static void print_help() {
    own_help();
    benchmark::PrintDefaultHelp();
}

void bl_bench_start(int *argc, char **argv, void (*help)(void)) {
    own_help = help;
    benchmark::Initialize(argc, argv, print_help);
}

// NOLINTNEXTLINE(cert-dcl50-cpp): its callers are C
void bl_bench_add(bl_bench_fn *function, bl_bench_case which, const char *name, ...) {
    char formatted[128];
    va_list arguments;
    va_start(arguments, name);
    (void)vsnprintf(formatted, sizeof formatted, name, arguments);
    va_end(arguments);

    auto run = [function, which](benchmark::State &state) {
        bl_bench bench = {state, false};
        function(&bench, &which);
    };
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what it registers
    benchmark::RegisterBenchmark(formatted, run)->UseRealTime()->Unit(benchmark::kMillisecond);
}

bool bl_bench_run_all(void) {
    size_t chosen = benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return chosen > 0 && !any_failed;
}

bool bl_bench_next(bl_bench *bench) {
    return bench->state.KeepRunning();
}

/* Plain counters, as SetBytesProcessed would count in powers of 1,024. */
static void report_rate(bl_bench *bench, const char *name, uint64_t amount) {
    if (amount)
        bench->state.counters[name] = benchmark::Counter(
            static_cast<double>(amount), benchmark::Counter::kIsIterationInvariantRate);
}

void bl_bench_report(bl_bench *bench, uint64_t bytes, uint64_t items) {
    report_rate(bench, "bytes", bytes);
    report_rate(bench, "items", items);
}

bool bl_bench_expect(bl_bench *bench, bool holds, const char *problem) {
    if (!holds && !bench->failed) {
        bench->state.SkipWithError(problem);
        bench->failed = any_failed = true;
    }
    return holds;
}
