/* The public functions for single values and batches. */
#include "engine/base/array.h"
#include "tests/support/testing.h"

#include "bookland.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define BOOK UINT64_C(9780306406157)

static const struct {
    const char *text;
    bl_status status;
    bl_isbn isbn;
} known[] = {
    {"9780306406157", BL_STATUS_VALID, BOOK},
    {"978-0-306-40615-7", BL_STATUS_VALID, BOOK},
    {"0306406152", BL_STATUS_VALID, BOOK},
    {"306406152", BL_STATUS_VALID, BOOK},
    {"ISBN 0-306-40615-2 (pbk.)", BL_STATUS_VALID, BOOK},
    {"978\u20130\u2013306\u201340615\u20137", BL_STATUS_VALID, BOOK},
    {"080442957x", BL_STATUS_VALID, 9780804429573},
    {"979-10-90636-07-1", BL_STATUS_VALID, 9791090636071},
    {"9780306406158", BL_STATUS_BAD_CHECKSUM, 0},
    {"97803064061", BL_STATUS_BAD_LENGTH, 0},
    {"9.78031E+12", BL_STATUS_LOSSY, 0},
    {"9790260000438", BL_STATUS_NOT_ISBN, 0},
    {"0000000000", BL_STATUS_PLACEHOLDER, 0},
    {"none", BL_STATUS_NOT_ISBN, 0},
    {"", BL_STATUS_NOT_ISBN, 0},
};

TEST(values_have_their_known_status_and_number) {
    for (size_t i = 0; i < BL_COUNT(known); i++) {
        const char *text = known[i].text;
        bl_isbn isbn = 1;
        assert_int_equal(bl_isbn_parse(text, strlen(text), 0, &isbn), known[i].status);
        assert_int_equal(isbn, known[i].isbn);
        assert_int_equal(bl_isbn_parse(text, strlen(text), 0, NULL), known[i].status);
        assert_int_equal(bl_isbn_parse_batch(&text, NULL, 1, 0, NULL, NULL), known[i].isbn != 0);
    }
    assert_int_equal(bl_isbn_parse("306406152", 9, BL_PARSE_STRICT, NULL), BL_STATUS_BAD_LENGTH);
    assert_int_equal(bl_isbn_parse("", (size_t)INT32_MAX + 1, 0, NULL), BL_STATUS_NOT_ISBN);
}

TEST(each_value_of_a_text_is_read) {
    const char *text = "0306406152 (v. 1); 9780306406158 | 080442957X.";
    const bl_isbn expected[] = {BOOK, 0, 9780804429573};
    size_t position = 0;
    bl_isbn isbn;
    bl_status status;
    for (size_t i = 0; i < BL_COUNT(expected); i++) {
        assert_true(bl_isbn_parse_next(text, strlen(text), 0, &position, &isbn, &status));
        assert_int_equal(isbn, expected[i]);
        assert_int_equal(status, isbn ? BL_STATUS_VALID : BL_STATUS_BAD_CHECKSUM);
    }
    assert_false(bl_isbn_parse_next(text, strlen(text), 0, &position, &isbn, &status));
}

static void assert_form(bl_isbn isbn, bl_form form, const bl_ranges *ranges, const char *expected) {
    char out[BL_FORM_SIZE];
    assert_int_equal(bl_isbn_format(isbn, form, ranges, out), strlen(expected));
    assert_string_equal(out, expected);
}

TEST(every_form_is_written) {
    const char *forms[] = {"9780306406157",
                           "0306406152",
                           "978-0-306-40615-7",
                           "0-306-40615-2",
                           "978",
                           "0",
                           "306",
                           "40615",
                           "urn:isbn:9780306406157",
                           "10.978.0306/406157",
                           "09780306406157",
                           ""};
    for (size_t form = 0; form < BL_COUNT(forms); form++)
        assert_form(BOOK, (bl_form)form, NULL, forms[form]);
    assert_string_equal(bl_isbn_agency(BOOK, NULL), "English language");
    assert_form(9791090636071, BL_FORM_ISBN10, NULL, "");
}

TEST(a_number_that_is_no_isbn_has_no_form) {
    const bl_isbn wrong[] = {0,          BOOK + 1,      306406152,     9790260000438,
                             UINT64_MAX, 9780000000002, 9800000000007, BOOK + (UINT64_C(10) << 32)};
    for (size_t i = 0; i < BL_COUNT(wrong); i++) {
        assert_form(wrong[i], BL_FORM_ISBN13, NULL, "");
        assert_null(bl_isbn_agency(wrong[i], NULL));
    }
}

TEST(a_handle_gives_its_own_ranges) {
    static const char table[] = "bookland-ranges 1\n978-0 Elsewhere\n  30-39\nend\n";
    bl_ranges *ranges = bl_ranges_new();
    assert_form(BOOK, BL_FORM_HYPHENATED, ranges, "9780306406157");
    assert_null(bl_isbn_agency(BOOK, ranges));
    int file = memfd_create("ranges", 0);
    char path[32];
    assert_int_equal(write(file, table, strlen(table)), strlen(table));
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    assert_int_equal(bl_ranges_load(ranges, path), BL_OK);
    assert_form(BOOK, BL_FORM_HYPHENATED, ranges, "978-0-30-640615-7");
    assert_string_equal(bl_isbn_agency(BOOK, ranges), "Elsewhere");
    bl_ranges_free(ranges);
    (void)close(file);
}

enum { TEXTS = 1001, LONGEST = 40 };

/* A known value with up to two bytes changed, put in or cut off. */
static size_t mangle(uint64_t *seed, char out[LONGEST]) {
    static const char bytes[] = "0123456789--- xX.(\xE2";
    const char *text = known[random_below(seed, BL_COUNT(known))].text;
    size_t size = strlen(text);
    memcpy(out, text, size + 1);
    for (uint32_t edits = random_below(seed, 3); edits && size; edits--) {
        size_t at = random_below(seed, (uint32_t)size);
        uint32_t edit = random_below(seed, 5);
        if (edit < 2)
            memmove(out + at + 1, out + at, size++ - at);
        out[at] = bytes[random_below(seed, sizeof bytes)];
        size = edit == 4 ? at : size;
    }
    return size;
}

TEST(a_batch_gives_what_single_calls_give) {
    static char storage[TEXTS][LONGEST];
    const char *texts[TEXTS];
    size_t sizes[TEXTS];
    bl_isbn isbns[TEXTS], isbn;
    bl_status statuses[TEXTS];
    uint64_t seed = 1;
    for (unsigned round = 0; round < 100; round++) {
        unsigned flags = round % 2 ? BL_PARSE_STRICT : 0;
        for (size_t i = 0; i < TEXTS; i++) {
            texts[i] = storage[i];
            sizes[i] = mangle(&seed, storage[i]);
        }
        size_t valid = bl_isbn_parse_batch(texts, sizes, TEXTS, flags, isbns, statuses);
        for (size_t i = 0; i < TEXTS; i++) {
            assert_int_equal(statuses[i], bl_isbn_parse(texts[i], sizes[i], flags, &isbn));
            assert_int_equal(isbns[i], isbn);
            valid -= isbn != 0;
        }
        assert_int_equal(valid, 0);
    }
}

TEST(no_byte_outside_a_text_is_read) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    uint64_t seed = 2;
    for (int i = 0; i < 20000; i++) {
        char text[LONGEST];
        size_t size = mangle(&seed, text), sizes[] = {size, size};
        const char *texts[] = {memcpy(pages + page, text, size),
                               memcpy(pages + 2 * page - size, text, size)};
        bl_status statuses[2];
        (void)bl_isbn_parse_batch(texts, sizes, 2, 0, NULL, statuses);
        assert_int_equal(statuses[0], bl_isbn_parse(texts[1], size, 0, NULL));
        assert_int_equal(statuses[1], bl_isbn_parse(texts[0], size, 0, NULL));
    }
    assert_int_equal(munmap(pages, 3 * page), 0);
}

TEST(errors_have_names) {
    assert_string_equal(bl_error_name(BL_OK), "ok");
    assert_string_equal(bl_error_name(BL_ERROR_CANCELLED), "cancelled");
    assert_null(bl_error_name((bl_error)(BL_ERROR_CANCELLED + 1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_have_their_known_status_and_number),
        cmocka_unit_test(each_value_of_a_text_is_read),
        cmocka_unit_test(every_form_is_written),
        cmocka_unit_test(a_number_that_is_no_isbn_has_no_form),
        cmocka_unit_test(a_handle_gives_its_own_ranges),
        cmocka_unit_test(a_batch_gives_what_single_calls_give),
        cmocka_unit_test(no_byte_outside_a_text_is_read),
        cmocka_unit_test(errors_have_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
