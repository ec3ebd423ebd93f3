/* Fuzzes formats: any kernel and block size must give what the scalar kernel gives in one block. */
#ifndef BL_TESTS_FUZZ_FORMATS_H
#define BL_TESTS_FUZZ_FORMATS_H

#include "tests/fuzz/fuzz.h"

enum { MOST_CHOICES = 8 };

/* What the fuzzer may give each option. It may also give none, as it does for a place left NULL. */
typedef struct format_choices {
    const char *formats[MOST_CHOICES], *isbn_fields[MOST_CHOICES], *encodings[MOST_CHOICES];
} format_choices;

/* `data` is a file, and then eight bytes that choose how it is read. */
int fuzz_formats(const format_choices *choices, const uint8_t *data, size_t size);

#endif
