/* Fuzzes range files, as text and as XML: what loads must survive an export, and hyphenate. */
#include "engine/isbn/forms.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_COUNT = 2000000000, KEY_STEP = 49999991 };

static void require_same_answers(const bl_range_table *table, const bl_range_table *again) {
    bl_range_cursor one = {.table = table}, other = {.table = again};
    for (uint32_t key = 0; key < KEY_COUNT; key += KEY_STEP) {
        char first[BL_FORM_SIZE], second[BL_FORM_SIZE];
        size_t size = bl_write_form(key, BL_FORM_HYPHENATED, &one, first);
        REQUIRE(size == bl_write_form(key, BL_FORM_HYPHENATED, &other, second));
        REQUIRE(memcmp(first, second, size) == 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bl_range_problem problem;
    bl_range_table *table = bl_range_table_parse((const char *)data, size, &problem);
    if (!table) {
        REQUIRE(problem.cause[0] && problem.line > 0);
        return 0;
    }
    char *exported = bl_range_table_export(table, &size);
    REQUIRE(exported);
    bl_range_table *again = bl_range_table_parse(exported, size, &problem);
    REQUIRE(again && bl_range_table_version(again) == bl_range_table_version(table));
    require_same_answers(table, again);
    bl_range_table_free(again);
    bl_range_table_free(table);
    free(exported);
    return 0;
}
