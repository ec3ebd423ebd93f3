/* The kernels for AVX2. They avoid PEXT, which is very slow before Zen 3. */
#include "simd/bit_loops.h"
#include "simd/x86.h"

typedef struct {
    __m256i low, high;
} block;

PRIMITIVE block load_block(const char *at) {
    return (block){_mm256_loadu_si256((const __m256i *)at),
                   _mm256_loadu_si256((const __m256i *)(at + 32))};
}

PRIMITIVE uint64_t top_bits(__m256i low, __m256i high) {
    return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high)
                                                     << 32;
}

PRIMITIVE uint64_t equal_to(block bytes, char wanted) {
    __m256i all = _mm256_set1_epi8(wanted);
    return top_bits(_mm256_cmpeq_epi8(bytes.low, all), _mm256_cmpeq_epi8(bytes.high, all));
}

PRIMITIVE uint64_t between(block bytes, uint8_t low, uint8_t high) {
    /* Comparison is signed, so the range is moved to start at -128. */
    __m256i shift = _mm256_set1_epi8((char)(0x80 - low));
    __m256i limit = _mm256_set1_epi8((char)(0x80 + high - low + 1));
    return top_bits(_mm256_cmpgt_epi8(limit, _mm256_add_epi8(bytes.low, shift)),
                    _mm256_cmpgt_epi8(limit, _mm256_add_epi8(bytes.high, shift)));
}

PRIMITIVE block with_case_bit(block bytes) {
    __m256i bit = _mm256_set1_epi8(0x20);
    return (block){_mm256_or_si256(bytes.low, bit), _mm256_or_si256(bytes.high, bit)};
}

PRIMITIVE uint64_t non_ascii(block bytes) {
    return top_bits(bytes.low, bytes.high);
}

/* Moves by `step` lanes the bytes whose distance to go, in the high nibble, has that bit. */
#define MOVE_DOWN(bytes, step)                                                                     \
    do {                                                                                           \
        __m128i bit = _mm_set1_epi8((step) << 4);                                                  \
        __m128i moving = _mm_and_si128(bytes, _mm_cmpeq_epi8(_mm_and_si128(bytes, bit), bit));     \
        (bytes) = _mm_or_si128(_mm_xor_si128(bytes, moving), _mm_srli_si128(moving, step));        \
    } while (0)

/* Distances up to 7 are enough for a value with 9 digits in 16 bytes. */
PRIMITIVE __m128i pack_digits(__m128i values, __m128i keep, uint32_t keep_mask) {
    (void)keep_mask;
    __m128i distances = _mm_andnot_si128(keep, _mm_set1_epi8(1 << 4));
    distances = _mm_add_epi8(distances, _mm_slli_si128(distances, 1));
    distances = _mm_add_epi8(distances, _mm_slli_si128(distances, 2));
    distances = _mm_add_epi8(distances, _mm_slli_si128(distances, 4));
    distances = _mm_add_epi8(distances, _mm_slli_si128(distances, 8));
    __m128i bytes = _mm_and_si128(_mm_or_si128(values, distances), keep);
    MOVE_DOWN(bytes, 1);
    MOVE_DOWN(bytes, 2);
    MOVE_DOWN(bytes, 4);
    return _mm_and_si128(bytes, _mm_set1_epi8(0x0F));
}

#include "simd/generic/all.h"

const bl_kernel bl_kernel_avx2 = KERNEL_NAMED("avx2");
