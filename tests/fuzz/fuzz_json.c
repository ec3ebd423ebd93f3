/* Fuzzes JSON in all its shapes. */
#include "tests/fuzz/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const format_choices choices = {.formats = {"json"},
                                           .isbn_fields = {"isbn", "docs.title", "020$a"}};
    return fuzz_formats(&choices, data, size);
}
