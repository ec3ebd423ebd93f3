/* Fuzzes MARCXML, ONIX and other XML. */
#include "tests/fuzz/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const format_choices choices = {.formats = {"marcxml", "onix", "xml"},
                                           .isbn_fields = {"isbn", "@id", "020$a"}};
    return fuzz_formats(&choices, data, size);
}
