/* Reads a finished set: a slice is gathered from every shard and sorted in cache. */
#include "engine/set/state.h"

/* The part of a shard's entries that belongs to one slice. */
typedef struct {
    size_t first, count;
} piece;

size_t bl_set_slice_count(const bl_set *set) {
    return set->slice_count;
}

/* Returns the number of entries in all. */
static size_t find_pieces(const bl_set *set, size_t index, piece *pieces) {
    size_t total = 0;
    for (size_t i = 0; i < BL_SHARDS; i++) {
        const uint32_t *ends = set->shards[i].slice_ends;
        size_t first = index ? ends[index - 1] : 0;
        pieces[i] = (piece){first, ends[index] - first};
        total += pieces[i].count;
    }
    return total;
}

static void gather(const bl_shard *shard, piece part, bl_rows *rows) {
    bl_tape_read(&shard->entries, part.first * sizeof *rows->entries, rows->entries + rows->count,
                 part.count * sizeof *rows->entries);
    if (rows->places)
        bl_tape_read(&shard->places, part.first * sizeof *rows->places, rows->places + rows->count,
                     part.count * sizeof *rows->places);
    rows->count += part.count;
}

bool bl_set_read_slice(bl_set *set, unsigned worker, size_t index, bl_set_slice *slice) {
    enum { AHEAD = 2 }; /* pieces are too short for the processor to fetch ahead unasked */
    bl_workbench *bench = &set->workers[worker].bench;
    bl_rows *rows = &bench->rows;
    piece pieces[BL_SHARDS];
    if (!bl_rows_reset(rows, find_pieces(set, index, pieces), set->options.keep_places))
        return false;
    for (size_t i = 0; i < BL_SHARDS; i++) {
        size_t soon = i + AHEAD;
        if (soon < BL_SHARDS)
            bl_tape_prefetch(&set->shards[soon].entries, pieces[soon].first * sizeof(bl_set_entry),
                             pieces[soon].count * sizeof(bl_set_entry));
        gather(&set->shards[i], pieces[i], rows);
    }
    if (!bl_rows_sort(rows, &bench->spare))
        return false;
    *slice = (bl_set_slice){rows->entries, rows->places, rows->count};
    return true;
}
