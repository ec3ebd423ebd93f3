/* One shard of the set. At rest it is dense: its entries, and a log of the keys that have come
 * since. Folding the log into the entries builds a hash table in one thread's cache, so no probe
 * goes to main memory and no empty slot is kept. */
#ifndef BL_SET_SHARD_H
#define BL_SET_SHARD_H

#include "engine/set/lists.h"
#include "engine/set/tape.h"

/* A log is 32-bit words. One with this bit names the source of the keys after it. With
 * keep_places, each key is followed by the two words of its place. */
#define BL_SOURCE_MARK 0x80000000U

/* Up to this many sources, an entry's `sources` is a bit mask; beyond, the id of a list. */
enum { BL_MASK_SOURCES = 12 };

typedef struct bl_shard {
    pthread_mutex_t lock;
    bl_error error; /* once set, the contents are lost */
    bl_tape log, entries, places;
    bl_source_lists lists;
    uint32_t *slice_ends; /* once finished, the entries are grouped by slice */
} bl_shard;

/* One thread's working memory, used for shard after shard. */
typedef struct bl_workbench {
    bl_chunk_supply supply;
    bl_rows rows, spare;
    bl_rows sightings, spare_sightings;
    BL_ARRAY(uint32_t) log;
    BL_ARRAY(uint32_t) slots;
} bl_workbench;

static inline bool bl_uses_masks(const bl_set_options *options) {
    return options->sources <= BL_MASK_SOURCES;
}

static inline size_t bl_words_per_key(bool keep_places) {
    return keep_places ? 3 : 1;
}

/* Moves the shard's entries to the bench's rows, and counts into them the shard's log and whatever
 * the caller has put in the bench's. Both logs end empty. */
bl_error bl_shard_fold(bl_shard *shard, bl_workbench *bench, const bl_set_options *options);

/* Gives a folded shard its entries back. */
bool bl_shard_store(bl_shard *shard, bl_workbench *bench, const bl_rows *rows);

void bl_shard_free(bl_shard *shard);
void bl_workbench_free(bl_workbench *bench);

#endif
