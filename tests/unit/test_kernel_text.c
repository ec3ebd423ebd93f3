/* Each kernel's line count and search for numbers, against plain loops. */
#include "engine/isbn/symbol.h"
#include "tests/support/kernels.h"

#include <stdlib.h>
#include <string.h>

static void lines_agree(const bl_kernel *kernel, const char *data, bl_span span) {
    size_t lines = 0;
    for (uint32_t at = span.start; at < span.end; at++) {
        bool after_return = at > span.start && data[at - 1] == '\r';
        lines += data[at] == '\r' || (data[at] == '\n' && !after_return);
    }
    assert_int_equal(kernel->count_lines(data, span), lines);
}

TEST(line_counts_agree) {
    static const char *const pieces[] = {"\n", "\r", "\r\n", "a", "some words", "\x8A\x8D", NULL};
    slide_random_texts(lines_agree, pieces, 'a', 60);
    slide_random_texts(lines_agree, pieces, '\r', 20);
    slide_across_blocks(lines_agree, "", '\n');
    slide_across_blocks(lines_agree, "\nthe padding before this ends in a return\r", 'a');
    slide_with_every_byte(lines_agree, "\r?\n", 'a');
}

enum { CODE_LIMIT = 0x110000 };

/* The kernels must find the digits that the reader of values knows, in whatever script. */
static bool reads_as_digit[CODE_LIMIT];

static void learn_digits(void) {
    for (uint32_t code = 0; code < CODE_LIMIT; code++) {
        char bytes[BL_UTF8_MAX];
        bl_text text = bl_text_of(bytes, bl_utf8_encode(code, bytes));
        reads_as_digit[code] = bl_is_digit(bl_symbol_at(&text, 0).code);
    }
}

/* Whether a digit's last byte is at `at`. */
static bool is_digit(const char *data, bl_span span, uint32_t at) {
    uint32_t start = at, code = (uint8_t)data[at];
    if (code < 0x80)
        return reads_as_digit[code];
    while (start > span.start && at - start < BL_UTF8_MAX && (uint8_t)data[start] >> 6 == 2)
        start--;
    size_t size = at - start + 1;
    return bl_utf8_decode(data + start, size, &code) == size && reads_as_digit[code];
}

static bool is_member(char byte) {
    return (byte >= '0' && byte <= '9') || byte == '-' || byte == ' ' || byte == '.' ||
           byte == '/' || (uint8_t)byte >= 0x80;
}

/* The next run from `at` on that has enough digits; an empty one if there is none. */
static bl_span next_number(const char *data, bl_span span, uint32_t at) {
    while (at < span.end) {
        if (!is_digit(data, span, at)) {
            at++;
            continue;
        }
        uint32_t start = at, digits = 0;
        for (; at < span.end && is_member(data[at]); at++)
            digits += is_digit(data, span, at);
        if (digits >= BL_NUMBER_DIGITS)
            return (bl_span){start, at};
    }
    return (bl_span){at, at};
}

static size_t last_count;

static void numbers_agree(const bl_kernel *kernel, const char *data, bl_span span) {
    bl_span *found = malloc(((span.end - span.start) / BL_NUMBER_DIGITS + 1) * sizeof *found);
    assert_non_null(found);
    last_count = kernel->find_numbers(data, span, found);
    size_t count = 0;
    for (bl_span run = next_number(data, span, span.start); run.start < run.end;
         run = next_number(data, span, run.end), count++) {
        assert_true(count < last_count);
        assert_int_equal(found[count].start, run.start);
        assert_int_equal(found[count].end, run.end);
    }
    assert_int_equal(last_count, count);
    free(found);
}

static size_t numbers_in(const char *text) {
    slide_across_blocks(numbers_agree, text, 'a');
    return last_count;
}

TEST(a_number_needs_nine_digits_in_one_run) {
    assert_int_equal(numbers_in("12345678"), 0);
    assert_int_equal(numbers_in("123456789"), 1);
    assert_int_equal(numbers_in("1234,56789"), 0);
    assert_int_equal(numbers_in("ISBN 0-306-40615-2, or 10.978.0306/406157."), 2);
    assert_int_equal(numbers_in("0\u2013306\u201340615\u20132"), 1);
}

/* Makes `code` the last of nine digits, if it is one. */
static const char *after_eight_digits(uint32_t code) {
    static char text[8 + BL_UTF8_MAX + 1] = "12345678";
    text[8 + bl_utf8_encode(code, text + 8)] = '\0';
    return text;
}

TEST(every_digit_of_every_script_counts) {
    assert_true(reads_as_digit[0x660] && reads_as_digit[0xE59] && reads_as_digit[0xFF15]);
    for (uint32_t code = 0; code < CODE_LIMIT; code++)
        if (reads_as_digit[code])
            assert_int_equal(numbers_in(after_eight_digits(code)), 1);
}

TEST(no_other_character_counts) {
    for (uint32_t code = 1; code <= UINT16_MAX; code++) {
        const char *text = after_eight_digits(code);
        check_padded(numbers_agree, text, strlen(text), 0, 'a');
        assert_int_equal(last_count, reads_as_digit[code]);
    }
}

TEST(padding_does_not_complete_a_digit) {
    static const char *const texts[] = {"\xA1-12345678\xD9", "\x91-12345678\xEF\xBC",
                                        "\xBC\x91-12345678\xEF", "\xB9\x91-12345678\xE0"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_int_equal(numbers_in(texts[i]), 0);
}

TEST(no_other_byte_is_a_digit_or_joins_a_run) {
    static const char *const texts[] = {"1234?56789", "12345678?", "12345678?\xA7",
                                        "12345678\xE0?\xA7"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        slide_with_every_byte(numbers_agree, texts[i], 'a');
}

/* Blocks that are all members, and hold few digits or none. */
TEST(digits_far_apart_in_one_run_add_up) {
    enum { MAX_GAP = 130 };
    for (size_t gap = 1; gap <= MAX_GAP; gap += gap < 8 || (gap > 60 && gap < 66) ? 1 : 13) {
        char text[BL_NUMBER_DIGITS * MAX_GAP + 1] = "";
        memset(text, ' ', BL_NUMBER_DIGITS * gap);
        for (size_t i = 0; i < BL_NUMBER_DIGITS; i++)
            text[i * gap] = '7';
        assert_int_equal(numbers_in(text), 1);
        slide_across_blocks(numbers_agree, text, ' ');
        text[0] = '-';
        assert_int_equal(numbers_in(text), 0);
    }
}

#define SPACES "                                                                      "
#define DIGITS "0123456789012345678901234567890123456789012345678901234567890123456789"

TEST(random_texts_agree) {
    static const char *const dense[] = {"1", "23", "4567",   "-",      " ",      ".",    "/", "a",
                                        ",", "\n", "\u0663", "\uFF17", "\u00E9", DIGITS, NULL};
    static const char *const sparse[] = {"1", "2", "345", "a", "        ", "\u0967", SPACES, NULL};
    slide_random_texts(numbers_agree, dense, 'a', 80);
    slide_random_texts(numbers_agree, dense, '5', 20);
    slide_random_texts(numbers_agree, sparse, 'a', 40);
    slide_random_texts(numbers_agree, sparse, ' ', 40);
}

TEST(the_most_numbers_that_a_span_can_hold_fit_the_room) {
    static char text[10 * 7000];
    for (size_t at = 0; at < sizeof text; at++)
        text[at] = "123456789,"[at % 10];
    check_padded(numbers_agree, text, sizeof text - 1, 0, 'a');
    assert_int_equal(last_count, sizeof text / 10);
    assert_int_equal(numbers_in("123456789,1,"), 1);
    assert_int_equal(numbers_in(""), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_counts_agree),
        cmocka_unit_test(a_number_needs_nine_digits_in_one_run),
        cmocka_unit_test(every_digit_of_every_script_counts),
        cmocka_unit_test(no_other_character_counts),
        cmocka_unit_test(padding_does_not_complete_a_digit),
        cmocka_unit_test(no_other_byte_is_a_digit_or_joins_a_run),
        cmocka_unit_test(digits_far_apart_in_one_run_add_up),
        cmocka_unit_test(random_texts_agree),
        cmocka_unit_test(the_most_numbers_that_a_span_can_hold_fit_the_room),
    };
    learn_digits();
    return RUN_ON_EVERY_KERNEL(tests);
}
