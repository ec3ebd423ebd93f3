/* Reads text with the value reader and describes the outcome in one line, for tests to compare. */
#ifndef BL_TESTS_TEST_ISBN_H
#define BL_TESTS_TEST_ISBN_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/isbn/forms.h"
#include "engine/isbn/reading.h"
#include "tests/support/testing.h"

enum { MOST_READINGS = 256, DESCRIPTION_SIZE = 512 };

typedef struct readings {
    bl_reading items[MOST_READINGS]; /* the first of them */
    size_t count;
} readings;

/* Ranges of the tests' own, so that they need no built-in data. */
static bl_range_cursor test_ranges;

static inline int load_test_ranges(void **state) {
    static const char text[] = "bookland-ranges 1\n"
                               "978-0 English language\n  00-19 200-699 7000-8499 85000-89999\n"
                               "978-1 English language\n  869800-915999\n"
                               "978-92 International\n  95000-98999\n"
                               "979-10 France\n  90000-97599\n"
                               "end\n";
    bl_range_problem problem;
    *state = bl_range_table_parse(text, sizeof text - 1, &problem);
    test_ranges = (bl_range_cursor){.table = *state};
    return !*state;
}

static inline int free_test_ranges(void **state) {
    bl_range_table_free(*state);
    return 0;
}

static inline void drain(bl_value_reader reader, readings *found) {
    for (bl_reading reading; bl_read_value(&reader, &reading); found->count++)
        if (found->count < MOST_READINGS)
            found->items[found->count] = reading;
}

/* Hands over each run of number-like bytes, as the text format does. */
static inline void read_prose(bl_text text, readings *found) {
    for (uint32_t at = text.span.start; at < text.span.end;) {
        bl_span run = {at, at};
        unsigned digits = 0;
        for (bl_char next; at < text.span.end; at = next.next) {
            next = bl_text_char(&text, at);
            bool digit = next.code - '0' < 10 || next.code - 0xFF10 < 10 || next.code - 0x660 < 10;
            if (next.code < 0x80 && !digit && next.code != ' ' && next.code - '-' > 2) {
                at = next.next;
                break;
            }
            if (digit && digits++ == 0)
                run.start = next.next - 1;
            run.end = next.next;
        }
        if (digits >= 9)
            drain((bl_value_reader){.text = {text.data, run, text.escaping},
                                    .kind = BL_FIELD_PROSE,
                                    .ranges = &test_ranges,
                                    .surroundings = text.span},
                  found);
    }
}

static inline void read_all(bl_text text, bl_field_kind kind, readings *found) {
    found->count = 0;
    if (kind == BL_FIELD_PROSE)
        read_prose(text, found);
    else
        drain((bl_value_reader){.text = text, .kind = kind}, found);
}

static inline void describe_span(FILE *out, const char *format, const char *input, bl_span span) {
    if (span.start < span.end)
        (void)fprintf(out, "%c%.*s%s", format[0], (int)(span.end - span.start), input + span.start,
                      format + 1);
}

/* The ISBN-13 or the status; in detail, also "<raw>(qualifier)+note". */
static inline void describe(FILE *out, const char *input, const bl_reading *reading, bool detail) {
    char digits[BL_FORM_SIZE] = {0};
    bl_write_isbn13(reading->key, digits);
    (void)fputs(reading->status == BL_STATUS_VALID ? digits : bl_status_name(reading->status), out);
    if (!detail)
        return;
    describe_span(out, "<>", input, reading->raw);
    describe_span(out, "()", input, reading->qualifier);
    for (unsigned bit = 0; bl_note_name(bit); bit++)
        if (reading->notes >> bit & 1)
            (void)fprintf(out, "+%s", bl_note_name(bit));
}

/* `expected` describes each value, with spaces between; in detail if it holds a '<'. */
typedef struct example {
    const char *input, *expected;
} example;

static inline void check_examples(bl_field_kind kind, const example *examples, size_t count) {
    size_t failures = 0;
    for (const example *e = examples; e < examples + count; e++) {
        static readings found;
        read_all(bl_text_of(e->input, strlen(e->input)), kind, &found);
        char text[DESCRIPTION_SIZE] = "";
        FILE *out = fmemopen(text, sizeof text, "w");
        assert_non_null(out);
        for (size_t i = 0; i < found.count; i++) {
            (void)fputs(i ? " " : "", out);
            describe(out, e->input, &found.items[i], strchr(e->expected, '<'));
        }
        assert_int_equal(fclose(out), 0);
        if (strcmp(text, e->expected) != 0) {
            print_error("%s\n  gave     %s\n  expected %s\n", e->input, text, e->expected);
            failures++;
        }
    }
    assert_int_equal(failures, 0);
}

#define CHECK_EXAMPLES(kind, examples)                                                             \
    check_examples(kind, examples, sizeof(examples) / sizeof *(examples))

#endif
