/* Fuzzes running text. */
#include "tests/fuzz/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const format_choices choices = {.formats = {"text"}};
    return fuzz_formats(&choices, data, size);
}
