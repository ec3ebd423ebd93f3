/* Generated input held in memory. A function that fails also fails the benchmark. */
#ifndef BL_BENCH_SAMPLE_H
#define BL_BENCH_SAMPLE_H

#include "bench/generate/writers.h"
#include "bench/micro/harness.h"
#include "engine/base/array.h"
#include "simd/span.h"

/* As much of the reference catalogue as stays in the cache, as a block in a job does. */
typedef struct bl_sample {
    bl_buffer bytes;
    bl_span span;           /* of all rows; the kernels' padding lies around it */
    BL_ARRAY(bl_span) rows; /* each without its last byte, the line end */
} bl_sample;

/* Free the sample even if this fails. */
bool bl_sample_make(bl_bench *bench, const bl_book_writer *writer, bl_sample *sample);
void bl_sample_free(bl_sample *sample);

static inline uint32_t bl_sample_size(const bl_sample *sample) {
    return sample->span.end - sample->span.start;
}

/* The ISBNs of the first `count` rows, for the caller to free; or NULL. */
bl_key *bl_sample_keys(bl_bench *bench, const bl_recipe *recipe, uint32_t count);

/* Whether `valid` is about the generator's share of `rows`: a fast wrong answer is no result. */
bool bl_expect_valid(bl_bench *bench, uint64_t valid, uint64_t rows);

#endif
