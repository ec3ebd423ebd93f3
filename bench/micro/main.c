/* bookland-bench: times the parts of the library, and whole jobs. */
#include "bench/generate/options.h"
#include "bench/micro/suites.h"

#include <getopt.h>
#include <stdio.h>

enum { DEFAULT_ROWS = 2000000, LEAST_ROWS = 1000 };

static bl_recipe recipe;

const bl_recipe *bl_bench_recipe(void) {
    return &recipe;
}

static void print_help(void) {
    printf("Usage: bookland-bench [--rows N] [GOOGLE_BENCHMARK_OPTION]...\n"
           "Times the kernels, range lookup, the value reader, the set and whole jobs.\n"
           "Items are rows, values or ISBNs.\n\n"
           "  --rows N   the size of the catalogue for the set and the jobs (%d)\n\n",
           DEFAULT_ROWS);
}

static bool parse(int argc, char **argv, bl_failure *failure) {
    static const struct option options[] = {{"rows", required_argument, NULL, 'r'}, {0}};
    for (int letter; (letter = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (letter != 'r')
            return bl_fail(failure, BL_ERROR_USAGE, "see --help");
        if (!bl_parse_count("--rows", optarg, LEAST_ROWS, BL_MAX_BOOKS, &recipe.rows, failure))
            return false;
    }
    return optind == argc ||
           bl_fail(failure, BL_ERROR_USAGE, "unexpected '%s'; see --help", argv[optind]);
}

int main(int argc, char **argv) {
    recipe = BL_REFERENCE_RECIPE;
    recipe.rows = DEFAULT_ROWS;
    bl_bench_start(&argc, argv, print_help);
    bl_failure failure;
    if (!parse(argc, argv, &failure)) {
        (void)fprintf(stderr, "bookland-bench: %s\n", failure.message);
        return 2;
    }
    bl_add_kernel_benchmarks();
    bl_add_range_benchmarks();
    bl_add_value_benchmarks();
    bl_add_set_benchmarks();
    bl_add_job_benchmarks();
    return bl_bench_run_all() ? 0 : 1;
}
