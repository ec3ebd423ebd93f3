/* Fuzzes tables and lists, and the encodings that they come in. */
#include "tests/fuzz/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const format_choices choices = {
        .formats = {"csv", "tsv", "list"},
        .isbn_fields = {"isbn", "2"},
        .encodings = {"UTF-16", "UTF-32BE", "Shift_JIS", "GBK", "Big5", "KOI8-R"}};
    return fuzz_formats(&choices, data, size);
}
