/* Single values allocate nothing, not even on first use. */
#include "tests/support/testing.h"

#include "bookland.h"

#include <string.h>

static volatile size_t allocations;

/* Sanitizers have their own allocator, which these would hide. */
#ifndef SANITIZED
#define COUNTED(name, parameters, arguments)                                                       \
    void *glibc_##name parameters __asm__("__libc_" #name);                                        \
    BL_API void *counted_##name parameters __asm__(#name);                                         \
    void *counted_##name parameters {                                                              \
        allocations++;                                                                             \
        return glibc_##name arguments;                                                             \
    }

COUNTED(malloc, (size_t size), (size))
COUNTED(calloc, (size_t count, size_t size), (count, size))
COUNTED(realloc, (void *old, size_t size), (old, size))
#endif

TEST(single_values_allocate_nothing) {
#ifdef SANITIZED
    skip();
#endif
    const char *texts[] = {"ISBN 0\u2013306\u201340615\u20132 (pbk.)", "9780306406157", "9.78E+12"};
    char out[BL_FORM_GTIN14 + 1][BL_FORM_SIZE];
    bl_isbn isbn;
    size_t before = allocations;
    (void)bl_isbn_parse(texts[0], strlen(texts[0]), 0, &isbn);
    size_t valid = bl_isbn_parse_batch(texts, NULL, 3, 0, NULL, NULL);
    for (int form = 0; form <= BL_FORM_GTIN14; form++)
        (void)bl_isbn_format(isbn, (bl_form)form, NULL, out[form]);
    const char *agency = bl_isbn_agency(isbn, NULL);
    assert_int_equal(allocations, before);

    assert_int_equal(valid, 2);
    assert_string_equal(out[BL_FORM_HYPHENATED], "978-0-306-40615-7");
    assert_non_null(agency);
    bl_ranges_free(bl_ranges_new()); /* which shows that allocations are seen */
    assert_true(allocations > before);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(single_values_allocate_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
