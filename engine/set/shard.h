/* One shard of the set. At rest it is dense: its entries, and a log of the keys that have come
 * since. Folding the log into the entries builds a hash table in one thread's cache, so no probe
 * goes to main memory and no empty slot is kept. */
#ifndef BL_SET_SHARD_H
#define BL_SET_SHARD_H

#include "engine/set/lists.h"
#include "engine/set/table.h"
#include "engine/set/tape.h"

#include <stdatomic.h>

/* Up to this many sources, an entry's `sources` is a bit mask; beyond, the id of a list. */
enum { BL_MASK_SOURCES = 12 };

typedef struct bl_shard {
    _Atomic bl_error error;  /* once set, the contents are lost */
    atomic_size_t allowance; /* of log, earned by what the shard holds */
    pthread_mutex_t log_lock;
    bl_tape log;
    pthread_mutex_t fold_lock; /* for the rest, so that logging goes on during a fold */
    bl_tape entries, places;
    bl_source_lists lists;
    uint32_t *slice_ends; /* once finished, the entries are grouped by slice */
    bool packed;          /* and, if they all fit, are of the type below */
} bl_shard;

/* An entry in two thirds of the memory. */
typedef struct bl_packed_entry {
    bl_key key;
    uint32_t records_and_mask; /* the mask is the low BL_MASK_SOURCES bits */
} bl_packed_entry;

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

/* Empties a log into the bench's. */
bool bl_workbench_take_log(bl_workbench *bench, bl_tape *log);

/* Moves the shard's entries to the bench's rows, and empties the bench's log into them. */
bl_error bl_shard_fold(bl_shard *shard, bl_workbench *bench, const bl_set_options *options);

/* Gives a folded shard its entries back. */
bool bl_shard_store(bl_shard *shard, bl_workbench *bench, const bl_rows *rows);

void bl_shard_free(bl_shard *shard);
void bl_workbench_free(bl_workbench *bench);

#endif
