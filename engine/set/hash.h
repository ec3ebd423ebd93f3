/* Where a key goes: XXH3 picks its shard, and a multiplication its slot there. */
#ifndef BL_SET_HASH_H
#define BL_SET_HASH_H

#include "engine/isbn/key.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { BL_SHARD_BITS = 8, BL_SHARDS = 1 << BL_SHARD_BITS };

static inline size_t bl_shard_of(bl_key key) {
    return (size_t)(XXH3_64bits(&key, sizeof key) >> (64 - BL_SHARD_BITS));
}

/* XXH3 has already made a shard's keys a random sample, and the golden ratio spreads runs of any
 * stride, so a second XXH3 would buy nothing for its time. */
static inline uint32_t bl_slot_hash(bl_key key) {
    return key * 0x9E3779B9U;
}

/* A table may have any size below 2^32. */
static inline size_t bl_first_slot(uint64_t hash, size_t slots) {
    return (size_t)((hash & UINT32_MAX) * slots >> 32);
}

static inline size_t bl_next_slot(size_t slot, size_t slots) {
    return slot + 1 == slots ? 0 : slot + 1;
}

#endif
