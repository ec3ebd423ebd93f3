/* Makes range tables from text, and checks what they answer. */
#include "tests/support/range_tables.h"

#include <stdlib.h>
#include <string.h>

bl_range_table *try_range_table(const char *data, size_t size, bl_range_problem *problem) {
    char *copy = malloc(size ? size : 1);
    assert_non_null(copy);
    memcpy(copy, data, size);
    bl_range_table *table = bl_range_table_parse(copy, size, problem);
    free(copy);
    assert_true(table || (problem->line > 0 && *problem->cause && !problem->out_of_memory));
    return table;
}

bl_range_table *sound_range_table(const char *text) {
    bl_range_problem problem;
    bl_range_table *table = try_range_table(text, strlen(text), &problem);
    if (!table)
        fail_msg("line %zu: %s", problem.line, problem.cause);
    return table;
}

void assert_ranges_refused(const char *text, size_t line, const char *words) {
    bl_range_problem problem;
    if (try_range_table(text, strlen(text), &problem))
        fail_msg("accepted, in spite of \"%s\"", words);
    if (problem.line != line || !strstr(problem.cause, words))
        fail_msg("line %zu: %s; wanted line %zu: %s", problem.line, problem.cause, line, words);
}

void assert_range_parts(const bl_range_table *table, const char *isbn, const char *agency) {
    size_t lengths[4] = {0}, hyphens = 0;
    uint64_t number = 0;
    for (; *isbn; isbn++) {
        if (*isbn == '-') {
            hyphens++;
            continue;
        }
        lengths[hyphens]++;
        number = number * 10 + (uint64_t)(*isbn - '0');
    }
    assert_in_range(number, 978000000000, 979999999999);
    bl_range_cursor cursor = {.table = table};
    bl_range_parts parts = bl_range_lookup(&cursor, (uint32_t)(number - 978000000000));
    assert_int_equal(parts.group_digits, hyphens >= 2 ? lengths[1] : 0);
    assert_int_equal(parts.registrant_digits, hyphens == 3 ? lengths[2] : 0);
    assert_string_equal(parts.agency ? parts.agency : "(none)", agency ? agency : "(none)");
}

void assert_survives_export(const bl_range_table *table) {
    size_t size;
    char *text = bl_range_table_export(table, &size);
    assert_non_null(text);
    assert_int_equal(size, strlen(text));
    bl_range_table *copy = sound_range_table(text);
    assert_int_equal(bl_range_table_version(copy), bl_range_table_version(table));
    assert_string_equal(bl_range_table_source(copy), bl_range_table_source(table));
    assert_string_equal(bl_range_table_date(copy), bl_range_table_date(table));
    char *again = bl_range_table_export(copy, &size);
    assert_string_equal(again, text);
    free(again);
    free(text);
    bl_range_table_free(copy);
}

static bool check_if_refused(const char *data, size_t size) {
    bl_range_problem problem;
    bl_range_table *table = try_range_table(data, size, &problem);
    bool refused = !table;
    if (table)
        assert_survives_export(table);
    bl_range_table_free(table);
    return refused;
}

void assert_damage_is_handled(const char *text) {
    static const char bytes[] = "09- \n<\xC3\0";
    size_t size = strlen(text), refused = 0;
    char *damaged = malloc(size + 1);
    uint64_t seed = 1;
    assert_non_null(damaged);
    for (size_t at = 0; at < size; at++) {
        memcpy(damaged, text, size + 1);
        damaged[at] = bytes[random_below(&seed, sizeof bytes - 1)];
        refused += check_if_refused(damaged, size);
        memcpy(damaged + at, text + at + 1, size - at);
        refused += check_if_refused(damaged, size - 1);
    }
    assert_true(refused > size / 2);
    free(damaged);
}
