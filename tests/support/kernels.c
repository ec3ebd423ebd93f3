/* Runs a property on every kernel, with random text laid at every offset across block ends. */
#include "tests/support/kernels.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LEAD = 130, MAX_PIECES = 60 };

void slide_across_blocks(kernel_property *property, const char *text, char filler) {
    size_t size = strlen(text);
    for (size_t lead = 0; lead <= MAX_LEAD; lead++) {
        size_t total = BL_PADDING + lead + size + BL_PADDING;
        char *data = malloc(total);
        assert_non_null(data);
        for (size_t i = 0; i < total; i++)
            data[i] = text[i % (size ? size : 1)];
        memset(data + BL_PADDING, filler, lead);
        for (size_t i = 0; i < size; i++)
            data[BL_PADDING + lead + i] = text[i];
        for (size_t k = 0; bl_kernel_at(k); k++)
            property(bl_kernel_at(k), data, (bl_span){BL_PADDING, (uint32_t)(total - BL_PADDING)});
        free(data);
    }
}

void slide_random_texts(kernel_property *property, const char *const *pieces, char filler,
                        int rounds) {
    uint64_t seed = 1;
    uint32_t choices = 0;
    while (pieces[choices])
        choices++;
    for (int round = 0; round < rounds; round++) {
        char text[MAX_PIECES * 100] = "";
        char *end = text;
        for (uint32_t left = random_below(&seed, MAX_PIECES); left > 0; left--)
            end = stpcpy(end, pieces[random_below(&seed, choices)]);
        slide_across_blocks(property, text, filler);
    }
}
