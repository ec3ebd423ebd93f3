/* What the set's files share. A key goes from its worker's stage to its shard's log, and is folded
 * from there into the shard's entries. A slice is gathered from a piece of every shard. */
#ifndef BL_SET_STATE_H
#define BL_SET_STATE_H

#include "engine/set/hash.h"
#include "engine/set/shard.h"

/* No power of two, so that stages which fill alike do not compete for the same cache sets. */
enum { BL_STAGE_WORDS = 528 };

/* The start of a log, private to one worker. */
typedef struct bl_stage {
    uint32_t count;
    uint32_t mark; /* the latest source mark among its words; 0 when empty */
} bl_stage;

typedef struct bl_set_worker {
    bl_workbench bench;
    BL_ARRAY(uint32_t) tally;          /* the census of one shard, by id */
    uint32_t sources[BL_MASK_SOURCES]; /* a mask spelled out */
    bl_stage stages[BL_SHARDS];
    uint32_t (*staged)[BL_STAGE_WORDS]; /* by shard */
} bl_set_worker;

struct bl_set {
    bl_set_options options;
    bl_set_worker *workers;
    size_t slice_count;
    atomic_size_t allowance;  /* of the latest shard folded; the hash makes all alike */
    atomic_size_t words;      /* of the logs, with as many for an entry as for a key */
    atomic_size_t list_words; /* of all lists of sources */
    bl_shard shards[BL_SHARDS];
    bl_chunk_pool pool;
};

#endif
