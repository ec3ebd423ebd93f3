/* Makes the input of the benchmarks that read no file. */
#include "bench/micro/sample.h"

#include "simd/simd.h"

#include <stdlib.h>

enum { SAMPLE_SIZE = 512 << 10 };

static bool add_rows(const bl_book_writer *writer, bl_sample *sample) {
    bl_buffer *bytes = &sample->bytes;
    for (uint32_t row = 0; bytes->size < SAMPLE_SIZE; row++) {
        bl_book book;
        bl_make_row(&BL_REFERENCE_RECIPE, row, &book);
        bl_span line = {.start = (uint32_t)bytes->size};
        writer->write(&book, bytes);
        line.end = (uint32_t)bytes->size - 1;
        if (bytes->failed || !BL_PUSH(sample->rows, line))
            return false;
    }
    return true;
}

bool bl_sample_make(bl_bench *bench, const bl_book_writer *writer, bl_sample *sample) {
    static const char padding[BL_PADDING];
    *sample = (bl_sample){0};
    bl_buffer_add(&sample->bytes, padding, sizeof padding);
    bool added = add_rows(writer, sample);
    sample->span = (bl_span){BL_PADDING, (uint32_t)sample->bytes.size};
    bl_buffer_add(&sample->bytes, padding, sizeof padding);
    return bl_bench_expect(bench, added && !sample->bytes.failed, "out of memory");
}

void bl_sample_free(bl_sample *sample) {
    bl_buffer_free(&sample->bytes);
    free(sample->rows.items);
}

bl_key *bl_sample_keys(bl_bench *bench, const bl_recipe *recipe, uint32_t count) {
    bl_key *keys = malloc(count * sizeof *keys);
    bl_bench_expect(bench, keys, "out of memory");
    for (uint32_t row = 0; keys && row < count; row++)
        keys[row] = bl_number_in_row(recipe, row).key;
    return keys;
}

bool bl_expect_valid(bl_bench *bench, uint64_t valid, uint64_t rows) {
    return bl_bench_expect(bench, valid >= rows * 97 / 100 && valid < rows,
                           "about 99% of the ISBNs should have been found valid");
}
