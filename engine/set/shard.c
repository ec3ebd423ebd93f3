/* Folds a shard's log into its entries, through a hash table that fits the cache. */
#include "engine/set/shard.h"

#include <stdlib.h>
#include <string.h>

enum { SLOTS_PER_KEY = 2 }; /* of every key logged, so the table is emptier where keys repeat */

bool bl_workbench_take_log(bl_workbench *bench, bl_tape *log) {
    size_t words = log->size / sizeof(uint32_t);
    if (!words)
        return true;
    if (!BL_RESERVE(bench->log, words) ||
        !bl_tape_take(log, bench->supply.pool, bench->log.items + bench->log.count))
        return false;
    bench->log.count += words;
    return true;
}

static bool load(bl_shard *shard, bl_workbench *bench, bool keep_places) {
    size_t entries = shard->entries.size / sizeof(bl_set_entry);
    size_t most = entries + bench->log.count / bl_words_per_key(keep_places) + 1;
    bench->slots.count = 0;
    if (!BL_RESERVE(bench->slots, most * SLOTS_PER_KEY) ||
        !bl_rows_reset(&bench->rows, most, keep_places) ||
        !bl_tape_take(&shard->entries, bench->supply.pool, bench->rows.entries) ||
        !bl_tape_take(&shard->places, bench->supply.pool, bench->rows.places))
        return false;
    bench->rows.count = entries;
    bench->slots.count = most * SLOTS_PER_KEY;
    return true;
}

/* False if a count overflows. */
static bool count_records(bl_workbench *bench, size_t stride, bool masks) {
    const uint32_t *log = bench->log.items;
    bl_set_entry *entries = bench->rows.entries;
    uint32_t bit = 0;
    for (size_t at = 0, words = bench->log.count; at < words;) {
        uint32_t word = log[at];
        if (word & BL_SOURCE_MARK) {
            bit = masks ? 1U << (word & ~BL_SOURCE_MARK) : 0;
            at++;
            continue;
        }
        entries[word].sources |= bit;
        if (++entries[word].records == 0)
            return false;
        at += stride;
    }
    return true;
}

static void keep_smallest_places(bl_workbench *bench, size_t first_new) {
    uint64_t *places = bench->rows.places;
    for (size_t i = first_new; i < bench->rows.count; i++)
        places[i] = UINT64_MAX;
    for (size_t at = 0; at < bench->log.count;) {
        uint32_t word = bench->log.items[at];
        if (word & BL_SOURCE_MARK) {
            at++;
            continue;
        }
        uint64_t place;
        memcpy(&place, &bench->log.items[at + 1], sizeof place);
        places[word] = BL_MIN(places[word], place);
        at += bl_words_per_key(true);
    }
}

static bool update_lists(bl_shard *shard, bl_workbench *bench, size_t stride) {
    bl_rows *sightings = &bench->sightings;
    if (!bl_rows_reset(sightings, bench->log.count / stride, false))
        return false;
    uint32_t source = 0;
    for (size_t at = 0; at < bench->log.count;) {
        uint32_t word = bench->log.items[at];
        if (word & BL_SOURCE_MARK) {
            source = word & ~BL_SOURCE_MARK;
            at++;
            continue;
        }
        sightings->entries[sightings->count++] = (bl_set_entry){.key = source, .records = word};
        at += stride;
    }
    return bl_rows_sort(sightings, &bench->spare_sightings) &&
           bl_source_lists_update(&shard->lists, &bench->rows, sightings);
}

static bl_error fold_loaded(bl_shard *shard, bl_workbench *bench, const bl_set_options *options) {
    size_t stride = bl_words_per_key(options->keep_places), first_new = bench->rows.count;
    bl_table table = {bench->slots.items, bench->slots.count};
    bl_table_fill(table, &bench->rows);
    bl_table_look_up(table, &bench->rows, bench->log.items, bench->log.count, stride);
    if (!count_records(bench, stride, bl_uses_masks(options)))
        return BL_ERROR_LIMIT;
    if (options->keep_places)
        keep_smallest_places(bench, first_new);
    return bl_uses_masks(options) || update_lists(shard, bench, stride) ? BL_OK : BL_ERROR_MEMORY;
}

bl_error bl_shard_fold(bl_shard *shard, bl_workbench *bench, const bl_set_options *options) {
    bl_error error = load(shard, bench, options->keep_places) ? BL_OK : BL_ERROR_MEMORY;
    if (!error && bench->log.count)
        error = fold_loaded(shard, bench, options);
    bench->log.count = 0;
    return error;
}

bool bl_shard_store(bl_shard *shard, bl_workbench *bench, const bl_rows *rows) {
    return bl_tape_append(&shard->entries, &bench->supply, rows->entries,
                          rows->count * sizeof *rows->entries) &&
           bl_tape_append(&shard->places, &bench->supply, rows->places,
                          rows->places ? rows->count * sizeof *rows->places : 0);
}

void bl_shard_free(bl_shard *shard) {
    free(shard->log.chunks.items);
    free(shard->entries.chunks.items);
    free(shard->places.chunks.items);
    bl_source_lists_free(&shard->lists);
    free(shard->slice_ends);
}

void bl_workbench_free(bl_workbench *bench) {
    bl_chunk_supply_free(&bench->supply);
    bl_rows_free(&bench->rows);
    bl_rows_free(&bench->spare);
    bl_rows_free(&bench->sightings);
    bl_rows_free(&bench->spare_sightings);
    free(bench->log.items);
    free(bench->slots.items);
}
