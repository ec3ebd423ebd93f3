/* The kernels for any processor: eight bytes at a time in a plain integer. */
#include "simd/bit_loops.h"

#include <endian.h>
#include <string.h>

enum { WORDS = BLOCK_SIZE / 8 };

#define EACH_BYTE UINT64_C(0x0101010101010101)
#define TOP_BITS (EACH_BYTE * 0x80)

typedef struct {
    uint64_t words[WORDS];
} block;

PRIMITIVE block load_block(const char *at) {
    block bytes;
    memcpy(bytes.words, at, BLOCK_SIZE);
    for (int i = 0; i < WORDS; i++)
        bytes.words[i] = le64toh(bytes.words[i]);
    return bytes;
}

/* `low` and `high` are both ASCII or both not. */
PRIMITIVE uint64_t between(block bytes, uint8_t low, uint8_t high) {
    uint64_t mask = 0;
    for (int i = 0; i < WORDS; i++) {
        uint64_t word = bytes.words[i];
        uint64_t right_half = ~(word ^ (EACH_BYTE * low));
        uint64_t at_least = (word | TOP_BITS) - EACH_BYTE * (low & 0x7FU);
        uint64_t at_most = EACH_BYTE * (high | 0x80U) - (word & ~TOP_BITS);
        uint64_t marks = right_half & at_least & at_most & TOP_BITS;
        /* The product gathers the eight top bits in its top byte. */
        mask |= (marks * UINT64_C(0x0002040810204081)) >> 56 << (8 * i);
    }
    return mask;
}

PRIMITIVE uint64_t equal_to(block bytes, char wanted) {
    return between(bytes, (uint8_t)wanted, (uint8_t)wanted);
}

PRIMITIVE block with_case_bit(block bytes) {
    for (int i = 0; i < WORDS; i++)
        bytes.words[i] |= EACH_BYTE * 0x20;
    return bytes;
}

PRIMITIVE uint64_t non_ascii(block bytes) {
    return between(bytes, 0x80, 0xFF);
}

PRIMITIVE uint64_t prefix_xor(uint64_t mask) {
    for (int step = 1; step < BLOCK_SIZE; step *= 2)
        mask ^= mask << step;
    return mask;
}

PRIMITIVE digit_run read_digits(const char *end, uint32_t size) {
    digit_run run = {.plain = true};
    uint32_t sums[2] = {0, 0};
    uint64_t power = 1;
    for (const char *at = end - 1; at >= end - size; at--) {
        uint32_t digit = (uint32_t)(uint8_t)*at - '0';
        if (digit > 9) {
            run.plain &= *at == '-';
            continue;
        }
        sums[0] += digit * (uint8_t)check_weights[0][run.count];
        sums[1] += digit * (uint8_t)check_weights[1][run.count++];
        run.number += digit * power;
        power *= 10;
    }
    run.sum = sums[run.count == 9];
    return run;
}

#include "simd/generic/all.h"

const bl_kernel bl_kernel_scalar = KERNEL_NAMED("scalar");
