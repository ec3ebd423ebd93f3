/* Works on masks in plain steps, for instruction sets that lack a single one for the job. */
#ifndef BL_SIMD_BIT_LOOPS_H
#define BL_SIMD_BIT_LOOPS_H

#include "simd/kernels.h"

/* Storing a few too many is cheaper than a mispredicted loop exit. */
enum { UNROLLED_OFFSETS = 6 };

PRIMITIVE void store_offsets(uint16_t *out, uint32_t base, uint64_t mask) {
    do {
#pragma GCC unroll 6
        for (int i = 0; i < UNROLLED_OFFSETS; i++, mask &= mask - 1) {
            /* The empty asm keeps the compiler from packing these into a slow vector store. */
            uint32_t offset = base + first_bit(mask);
            *out++ = (uint16_t)offset;
            __asm__("" : "+r"(out));
        }
    } while (mask);
}

PRIMITIVE void store_ranks(uint16_t *out, uint32_t base, uint64_t some, uint64_t all) {
    do {
        *out++ = (uint16_t)(base + count_bits(all & before_first(some)));
        some &= some - 1;
    } while (some);
}

PRIMITIVE uint64_t prefix_xor_by_shifts(uint64_t mask) {
    for (int step = 1; step < BLOCK_SIZE; step *= 2)
        mask ^= mask << step;
    return mask;
}

#endif
