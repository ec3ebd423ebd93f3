/* Each form of an ISBN, and its parts. */
#include "tests/unit/test_isbn.h"

enum { FORM_COUNT = BL_FORM_GTIN14 + 1 };

static void expect_forms(bl_key key, const char *const expected[FORM_COUNT]) {
    for (int form = 0; form < FORM_COUNT; form++) {
        char out[BL_FORM_SIZE];
        out[bl_write_form(key, (bl_form)form, &test_ranges, out)] = '\0';
        assert_string_equal(out, expected[form]);
    }
}

TEST(a_978_isbn_has_every_form) {
    expect_forms(85386070, (const char *[]){"9780853860709", "085386070X", "978-0-85386-070-9",
                                            "0-85386-070-X", "978", "0", "85386", "070",
                                            "urn:isbn:9780853860709", "10.978.085386/0709",
                                            "09780853860709"});
}

TEST(a_979_isbn_has_no_isbn10) {
    expect_forms(1109114620, (const char *[]){"9791091146203", "", "979-10-91146-20-3", "", "979",
                                              "10", "91146", "20", "urn:isbn:9791091146203",
                                              "10.979.1091146/203", "09791091146203"});
}

TEST(an_undefined_range_gets_no_hyphens) {
    expect_forms(679505512, (const char *[]){"9786795055128", "6795055124", "9786795055128",
                                             "6795055124", "978", "", "", "",
                                             "urn:isbn:9786795055128", "", "09786795055128"});
}

TEST(thirteen_digits_agree_with_plain_arithmetic) {
    uint64_t seed = 1;
    for (unsigned round = 0; round < 100000; round++) {
        bl_key key = round < 2 ? round * (BL_KEY_LIMIT - 1) : random_below(&seed, BL_KEY_LIMIT);
        char expected[BL_FORM_SIZE], written[BL_FORM_SIZE];
        (void)snprintf(expected, sizeof expected, "%llu", 978000000000ULL + key);
        int sum = 0;
        for (int i = 0; i < 12; i++)
            sum += (expected[i] - '0') * (i % 2 ? 3 : 1);
        expected[12] = (char)('0' + (10 - sum % 10) % 10);
        bl_write_isbn13(key, written);
        assert_memory_equal(written, expected, 13);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_978_isbn_has_every_form),
        cmocka_unit_test(a_979_isbn_has_no_isbn10),
        cmocka_unit_test(an_undefined_range_gets_no_hyphens),
        cmocka_unit_test(thirteen_digits_agree_with_plain_arithmetic),
    };
    return cmocka_run_group_tests(tests, load_test_ranges, free_test_ranges);
}
