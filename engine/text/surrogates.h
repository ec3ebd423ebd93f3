/* The pairs of 16-bit units with which UTF-16, and the escapes modelled on it, spell high codes. */
#ifndef BL_TEXT_SURROGATES_H
#define BL_TEXT_SURROGATES_H

#include <stdbool.h>
#include <stdint.h>

enum { BL_HIGH_SURROGATES = 0xD800, BL_LOW_SURROGATES = 0xDC00, BL_SURROGATE_BITS = 10 };

static inline bool bl_is_high_surrogate(uint32_t unit) {
    return unit - BL_HIGH_SURROGATES < 1U << BL_SURROGATE_BITS;
}

static inline bool bl_is_low_surrogate(uint32_t unit) {
    return unit - BL_LOW_SURROGATES < 1U << BL_SURROGATE_BITS;
}

static inline uint32_t bl_join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high - BL_HIGH_SURROGATES) << BL_SURROGATE_BITS) + (low - BL_LOW_SURROGATES);
}

/* Whether a code can stand for a character: it is in Unicode's range, and no surrogate. */
static inline bool bl_is_scalar_value(uint64_t code) {
    return code <= 0x10FFFF && code - BL_HIGH_SURROGATES >= 2U << BL_SURROGATE_BITS;
}

#endif
