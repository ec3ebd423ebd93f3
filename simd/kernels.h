/* The dispatch table's entries, and what an instruction set's file must define to make one.
 *
 * Before including generic/all.h, it defines the type `block`, 64 bytes, and these primitives. In a
 * mask, bit i stands for byte i.
 *
 *   block load_block(const char *)
 *   block with_case_bit(block)             sets 0x20 in each byte
 *   uint64_t equal_to(block, char)
 *   uint64_t between(block, uint8_t low, uint8_t high)
 *   uint64_t non_ascii(block)
 *   uint64_t prefix_xor(uint64_t)          bit i is the parity of bits 0 to i
 *   void store_offsets(uint16_t *, uint32_t base, uint64_t mask)
 *                                          base + i for each set bit; may store 64 items too many
 *   void store_ranks(uint16_t *, uint32_t base, uint64_t some, uint64_t all)
 *                                          base + the rank among `all` of each bit of `some`
 *   digit_run read_digits(const char *end, uint32_t size)
 *                                          reads the `size` bytes before `end`, 16 at most */
#ifndef BL_SIMD_KERNELS_H
#define BL_SIMD_KERNELS_H

#include "simd/simd.h"

extern const bl_kernel bl_kernel_scalar, bl_kernel_avx2, bl_kernel_avx512;

/* The name of each kernel in this build, whether or not it runs here; NULL past the last. */
const char *bl_kernel_built(size_t index);

#define PRIMITIVE static inline __attribute__((always_inline))

enum { BLOCK_SIZE = 64 };

/* The digits of an ISBN before its check digit. */
typedef struct digit_run {
    bool plain;     /* nothing but digits and hyphens */
    uint32_t count; /* the members below mean something only if this is 9 or 12 */
    uint32_t sum;   /* weighted for an ISBN-10 if there are 9, else for an ISBN-13 */
    uint64_t number;
} digit_run;

/* By distance from the check digit: for an ISBN-13, and for an ISBN-10. */
static const int8_t check_weights[2][16] = {{3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1},
                                            {2, 3, 4, 5, 6, 7, 8, 9, 10}};

PRIMITIVE uint32_t count_bits(uint64_t mask) {
    return (uint32_t)__builtin_popcountll(mask);
}

/* 63 for an empty mask, so that unrolled loops need no test. */
PRIMITIVE uint32_t first_bit(uint64_t mask) {
    return (uint32_t)__builtin_ctzll(mask | UINT64_C(1) << 63);
}

/* All bits below the first set one; all 64 for an empty mask. */
PRIMITIVE uint64_t before_first(uint64_t mask) {
    return ~mask & (mask - 1);
}

/* The bits of a block that lie within the `left` bytes still to read. */
PRIMITIVE uint64_t within(uint32_t left) {
    return left >= BLOCK_SIZE ? UINT64_MAX : (UINT64_C(1) << left) - 1;
}

/* Marks the bytes that follow those of `mask`. `carry` takes the last bit to the next block. */
PRIMITIVE uint64_t after(uint64_t mask, uint64_t *carry) {
    uint64_t shifted = mask << 1 | *carry;
    *carry = mask >> 63;
    return shifted;
}

#endif
