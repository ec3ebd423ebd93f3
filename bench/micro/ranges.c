/* Range lookup and the writing of ISBNs, on one core. They come shuffled, as in an input file, or
 * ascending, as in the output of dedup. */
#include "bench/micro/sample.h"
#include "bench/micro/suites.h"
#include "engine/isbn/forms.h"

#include <stdlib.h>

enum { KEYS = 1 << 17, ISBN13_SIZE = 13 };

/* Goes through the keys once, and returns how many gave a whole result. */
typedef size_t key_pass(const bl_key *keys, bl_range_cursor *cursor);

typedef struct key_task {
    const char *name;
    key_pass *pass;
    bool ascending;
} key_task;

static size_t look_up(const bl_key *keys, bl_range_cursor *cursor) {
    size_t defined = 0;
    for (size_t i = 0; i < KEYS; i++)
        defined += bl_range_lookup(cursor, keys[i]).registrant_digits != 0;
    return defined;
}

static size_t hyphenate(const bl_key *keys, bl_range_cursor *cursor) {
    size_t hyphenated = 0;
    char out[BL_FORM_SIZE];
    for (size_t i = 0; i < KEYS; i++)
        hyphenated += bl_write_form(keys[i], BL_FORM_HYPHENATED, cursor, out) > ISBN13_SIZE;
    return hyphenated;
}

static size_t write_digits(const bl_key *keys, bl_range_cursor *cursor) {
    (void)cursor;
    size_t written = 0;
    char out[BL_FORM_SIZE];
    for (size_t i = 0; i < KEYS; i++) {
        bl_write_isbn13(keys[i], out);
        written += out[ISBN13_SIZE - 1] >= '0';
    }
    return written;
}

static const key_task tasks[] = {
    {"ranges/lookup/shuffled", look_up, false},
    {"ranges/lookup/ascending", look_up, true},
    {"ranges/hyphenate/shuffled", hyphenate, false},
    {"ranges/hyphenate/ascending", hyphenate, true},
    {"forms/isbn13/ascending", write_digits, true},
};

static int compare_keys(const void *left, const void *right) {
    bl_key a = *(const bl_key *)left, b = *(const bl_key *)right;
    return (a > b) - (a < b);
}

static void time_passes(bl_bench *bench, const key_task *task, bl_key *keys,
                        const bl_range_table *table) {
    if (task->ascending)
        qsort(keys, KEYS, sizeof *keys, compare_keys);
    bl_range_cursor cursor = {.table = table};
    size_t whole = 0;
    while (bl_bench_next(bench))
        whole = task->pass(keys, &cursor);
    bl_bench_expect(bench, whole == KEYS, "the built-in table lacks some of the ranges");
    bl_bench_report(bench, 0, KEYS);
}

static void time_keys(bl_bench *bench, const bl_bench_case *which) {
    bl_range_problem problem = {0};
    bl_range_table *table = bl_range_table_builtin(&problem);
    bl_key *keys = bl_sample_keys(bench, &BL_REFERENCE_RECIPE, KEYS);
    if (bl_bench_expect(bench, table, "out of memory") && keys)
        time_passes(bench, which->subject, keys, table);
    free(keys);
    bl_range_table_free(table);
}

void bl_add_range_benchmarks(void) {
    for (size_t i = 0; i < BL_COUNT(tasks); i++)
        bl_bench_add(time_keys, (bl_bench_case){.subject = &tasks[i]}, "%s", tasks[i].name);
}
