/* The primitives that AVX2 and AVX-512 share. */
#ifndef BL_SIMD_X86_H
#define BL_SIMD_X86_H

#include "simd/kernels.h"

#include <immintrin.h>

PRIMITIVE uint64_t prefix_xor(uint64_t mask) {
    __m128i product = _mm_clmulepi64_si128(_mm_cvtsi64_si128((int64_t)mask), _mm_set1_epi8(-1), 0);
    return (uint64_t)_mm_cvtsi128_si64(product);
}

/* Moves the bytes that `keep` marks with 0xFF to the front, and zeroes the rest. */
PRIMITIVE __m128i pack_digits(__m128i values, __m128i keep, uint32_t keep_mask);

PRIMITIVE uint32_t weighted_sum(__m128i digits, const int8_t *weights) {
    __m128i pairs = _mm_maddubs_epi16(digits, _mm_loadu_si128((const __m128i *)weights));
    __m128i halves = _mm_sad_epu8(pairs, _mm_setzero_si128());
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi32(halves, _mm_srli_si128(halves, 8)));
}

PRIMITIVE uint64_t number_of(__m128i digits) {
    __m128i twos = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 << 8 | 1));
    __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(100 << 16 | 1));
    __m128i eights =
        _mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(10000 << 16 | 1));
    uint64_t both = (uint64_t)_mm_cvtsi128_si64(eights);
    return (both >> 32) * 100000000 + (uint32_t)both;
}

PRIMITIVE digit_run read_digits(const char *end, uint32_t size) {
    const __m128i places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    /* Reversed, a digit's lane is its power of ten whatever the length. */
    __m128i bytes = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(end - 16)),
                                     _mm_xor_si128(places, _mm_set1_epi8(15)));
    bytes = _mm_and_si128(bytes, _mm_cmplt_epi8(places, _mm_set1_epi8((char)size)));
    __m128i values = _mm_sub_epi8(bytes, _mm_set1_epi8('0'));
    __m128i is_digit = _mm_cmpeq_epi8(_mm_min_epu8(values, _mm_set1_epi8(9)), values);
    uint32_t digit_mask = (uint32_t)_mm_movemask_epi8(is_digit);
    uint32_t hyphen_mask = (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('-')));
    uint32_t count = count_bits(digit_mask);
    __m128i digits = pack_digits(values, is_digit, digit_mask);
    return (digit_run){.plain = count + count_bits(hyphen_mask) == size,
                       .count = count,
                       .sum = weighted_sum(digits, check_weights[count == 9]),
                       .number = number_of(digits)};
}

#endif
