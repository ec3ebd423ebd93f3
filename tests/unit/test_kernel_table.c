/* Each kernel's index of a table, against an RFC 4180 state machine. */
#include "tests/support/kernels.h"

#include <string.h>

typedef enum place { CELL_START, UNQUOTED, QUOTED, AFTER_QUOTE, IRREGULAR } place;

static place next_place(place now, bool quote, bool separator) {
    if (now == QUOTED)
        return quote ? AFTER_QUOTE : QUOTED;
    if (separator)
        return CELL_START;
    if (quote)
        return now == UNQUOTED ? IRREGULAR : QUOTED;
    return now == AFTER_QUOTE ? IRREGULAR : UNQUOTED;
}

static void index_plainly(const char *data, bl_span window, char delimiter, bool quoting,
                          bl_table_index *index) {
    place now = CELL_START;
    index->separators.count = index->row_ends.count = 0;
    index->quoted_breaks = false;
    for (uint32_t at = window.start; at < window.end && now != IRREGULAR; at++) {
        bool line_break = data[at] == '\n' || data[at] == '\r';
        now = next_place(now, quoting && data[at] == '"', line_break || data[at] == delimiter);
        index->quoted_breaks |= now == QUOTED && line_break;
        if (now != CELL_START)
            continue;
        if (line_break)
            index->row_ends.items[index->row_ends.count++] = (uint16_t)index->separators.count;
        index->separators.items[index->separators.count++] = (uint16_t)(at - window.start);
    }
    index->irregular = now == IRREGULAR;
}

static void assert_same_offsets(const bl_offsets *found, const bl_offsets *expected) {
    assert_int_equal(found->count, expected->count);
    assert_memory_equal(found->items, expected->items, found->count * sizeof *found->items);
}

static bl_table_index found, expected;

static void compare(const bl_kernel *kernel, const char *data, bl_span window, char delimiter,
                    bool quoting) {
    index_plainly(data, window, delimiter, quoting, &expected);
    kernel->index_table(data, window, delimiter, quoting, &found);
    assert_same_offsets(&found.separators, &expected.separators);
    assert_same_offsets(&found.row_ends, &expected.row_ends);
    assert_int_equal(found.irregular, expected.irregular);
    assert_int_equal(found.quoted_breaks, expected.quoted_breaks);
}

static void agrees_as_csv(const bl_kernel *kernel, const char *data, bl_span window) {
    compare(kernel, data, window, ',', true);
}

static void agrees_in_every_dialect(const bl_kernel *kernel, const char *data, bl_span window) {
    compare(kernel, data, window, ',', true);
    compare(kernel, data, window, ',', false);
    compare(kernel, data, window, '\t', true);
    compare(kernel, data, window, (char)0xA6, true);
}

static void index_text(const char *text) {
    check_padded(agrees_as_csv, text, strlen(text), 0, ' ');
}

TEST(a_known_table_has_its_known_index) {
    static const uint16_t separators[] = {1, 10, 11, 13, 14}, row_ends[] = {1, 2, 4};
    index_text("a,\"b,\"\"\nc\"\r\nd,\n");
    assert_int_equal(found.separators.count, 5);
    assert_memory_equal(found.separators.items, separators, sizeof separators);
    assert_int_equal(found.row_ends.count, 3);
    assert_memory_equal(found.row_ends.items, row_ends, sizeof row_ends);
    assert_true(found.quoted_breaks);
    assert_false(found.irregular);
}

TEST(the_index_stops_at_an_irregular_quote) {
    static const char *const texts[] = {"a,b\n8\" x 10\",c\n", "a,b\n\"c\"d,\"e\nf\"\n",
                                        "a,b\n \"c\",d\n", "a,b\n\"c\" ,d\n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        index_text(texts[i]);
        assert_true(found.irregular);
        assert_false(found.quoted_breaks);
        assert_int_equal(found.separators.count, 2);
        slide_across_blocks(agrees_as_csv, texts[i], ',');
    }
}

/* Every text of up to five of the bytes that matter, at every place across a block's end. */
TEST(all_short_texts_agree) {
    static const char bytes[] = "\",\na";
    for (unsigned size = 0; size <= 5; size++)
        for (unsigned choice = 0; choice < 1U << 2 * size; choice++) {
            char text[5] = "";
            for (unsigned i = 0; i < size; i++)
                text[i] = bytes[choice >> 2 * i & 3];
            check_padded(agrees_as_csv, text, size, 0, ',');
            for (size_t lead = 64 - size; lead <= 64; lead++)
                check_padded(agrees_as_csv, text, size, lead, ',');
        }
}

#define LONG_CELL "a cell that is longer than a block of sixty-four bytes, and then a little more"

TEST(regular_tables_agree) {
    static const char *const cells[] = {",",
                                        "\n",
                                        "\r\n",
                                        "a,",
                                        "\t,",
                                        "\xA6,",
                                        "\"\",",
                                        "\"a,b\",",
                                        "\"\"\"\"\n",
                                        "\"a\nb\"\r",
                                        ("\"" LONG_CELL "\","),
                                        (LONG_CELL "\n"),
                                        NULL};
    slide_random_texts(agrees_in_every_dialect, cells, ',', 40);
}

TEST(tables_with_stray_quotes_agree) {
    static const char *const pieces[] = {",",  ",", ",\"",  "\",", "\"\n",    "\r", "\n",
                                         "\t", "a", "\"\"", "\"",  LONG_CELL, NULL};
    slide_random_texts(agrees_in_every_dialect, pieces, ',', 100);
    slide_random_texts(agrees_as_csv, pieces, 'a', 50);
    slide_random_texts(agrees_as_csv, pieces, '"', 50);
}

TEST(no_other_byte_is_taken_for_structure) {
    slide_with_every_byte(agrees_as_csv, "a?,\"b\"\n", 'a');
    slide_with_every_byte(agrees_as_csv, ",\"b\"?c\n", 'a');
}

TEST(full_windows_of_one_pattern_agree) {
    static const char *const patterns[] = {",", "\n", "\r\n", ",\n", "\"", "\"\n\",", "a", "a,,"};
    static char text[BL_WINDOW];
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        for (size_t at = 0; at < BL_WINDOW; at++)
            text[at] = patterns[i][at % strlen(patterns[i])];
        for (size_t size = BL_WINDOW - 65; size <= BL_WINDOW; size++)
            check_padded(agrees_as_csv, text, size, 0, ' ');
    }
    memset(text, '\n', BL_WINDOW);
    check_padded(agrees_as_csv, text, BL_WINDOW, 0, ' ');
    assert_int_equal(found.separators.count, BL_WINDOW);
    assert_int_equal(found.row_ends.items[BL_WINDOW - 1], BL_WINDOW - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_known_table_has_its_known_index),
        cmocka_unit_test(the_index_stops_at_an_irregular_quote),
        cmocka_unit_test(all_short_texts_agree),
        cmocka_unit_test(regular_tables_agree),
        cmocka_unit_test(tables_with_stray_quotes_agree),
        cmocka_unit_test(no_other_byte_is_taken_for_structure),
        cmocka_unit_test(full_windows_of_one_pattern_agree),
    };
    return RUN_ON_EVERY_KERNEL(tests);
}
