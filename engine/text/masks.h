/* Searches for which a kernel's index would cost more than it saves. They compare sixteen bytes at
 * a time, which every processor can, and read into a chunk's padding. */
#ifndef BL_TEXT_MASKS_H
#define BL_TEXT_MASKS_H

#include "engine/text/runs.h"

enum { BL_MASK_BYTES = 64 };

BL_MASK_INLINE bl_sixteen bl_sixteen_at(const char *data) {
    bl_sixteen bytes;
    memcpy(&bytes, data, sizeof bytes);
    return bytes;
}

/* Bit i is the top bit of byte i, which a comparison sets where it holds. */
BL_MASK_INLINE uint64_t bl_top_bits(bl_sixteen bytes) {
#ifdef __SSE2__
    typedef char plain_sixteen __attribute__((vector_size(16)));
    return (uint32_t)__builtin_ia32_pmovmskb128((plain_sixteen)bytes);
#else
    const uint64_t tops = UINT64_C(0x8080808080808080), gather = UINT64_C(0x0002040810204081);
    uint64_t halves[2];
    memcpy(halves, &bytes, sizeof halves);
    return (halves[0] & tops) * gather >> 56 | (halves[1] & tops) * gather >> 56 << 8;
#endif
}

/* Bit i says whether byte i of `size`, a multiple of sixteen, is one of the `count` in `wanted`. */
BL_MASK_INLINE uint64_t bl_mask_of(const char *data, size_t size, const char *wanted,
                                   size_t count) {
    uint64_t mask = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < size; at += sizeof(bl_sixteen)) {
        bl_sixteen bytes = bl_sixteen_at(data + at), found = {0};
        for (size_t i = 0; i < count; i++)
            found |= bytes == (signed char)wanted[i];
        mask |= bl_top_bits(found) << at;
    }
    return mask;
}

#define BL_MASK_OF(data, wanted) bl_mask_of(data, BL_MASK_BYTES, wanted, sizeof(wanted) - 1)

/* The first of the `count` bytes in `wanted` from `at` on, or `limit`. It looks at `step` bytes at
 * a time, which is fastest if most searches then take one step. */
BL_MASK_INLINE uint32_t bl_find_any(const char *data, uint32_t at, uint32_t limit, uint32_t step,
                                    const char *wanted, size_t count) {
    for (; at < limit; at += step) {
        uint64_t found = bl_mask_of(data + at, step, wanted, count);
        if (found) {
            at += (uint32_t)__builtin_ctzll(found);
            break;
        }
    }
    return at < limit ? at : limit;
}

/* The first byte that is not ASCII from `at` on, or `limit`. */
static inline uint32_t bl_find_non_ascii(const char *data, uint32_t at, uint32_t limit) {
    for (; at < limit; at += BL_MASK_BYTES) {
        uint64_t found = 0;
        for (size_t i = 0; i < BL_MASK_BYTES; i += sizeof(bl_sixteen))
            found |= bl_top_bits(bl_sixteen_at(data + at + i)) << i;
        if (found) {
            at += (uint32_t)__builtin_ctzll(found);
            break;
        }
    }
    return at < limit ? at : limit;
}

#endif
