/* Fuzzes BibTeX and RIS. */
#include "tests/fuzz/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const format_choices choices = {.formats = {"bibtex", "ris"},
                                           .isbn_fields = {"title", "TI"}};
    return fuzz_formats(&choices, data, size);
}
