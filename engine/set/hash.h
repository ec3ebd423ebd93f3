/* XXH3, whose high bits pick a shard and whose low bits pick a slot. */
#ifndef BL_SET_HASH_H
#define BL_SET_HASH_H

#include "engine/isbn/key.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { BL_SHARD_BITS = 8, BL_SHARDS = 1 << BL_SHARD_BITS };

static inline uint64_t bl_hash_key(bl_key key) {
    return XXH3_64bits(&key, sizeof key);
}

static inline size_t bl_shard_of(bl_key key) {
    return (size_t)(bl_hash_key(key) >> (64 - BL_SHARD_BITS));
}

/* A table may have any size below 2^32. */
static inline size_t bl_first_slot(uint64_t hash, size_t slots) {
    return (size_t)((hash & UINT32_MAX) * slots >> 32);
}

static inline size_t bl_next_slot(size_t slot, size_t slots) {
    return slot + 1 == slots ? 0 : slot + 1;
}

#endif
