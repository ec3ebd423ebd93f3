/* Folds a shard's log into its entries, through a hash table that fits the cache. */
#include "engine/set/shard.h"

#include "engine/set/hash.h"

#include <stdlib.h>
#include <string.h>

enum { SLOTS_PER_KEY = 2 }; /* of every key logged, so the table is emptier where keys repeat */

static bool load(bl_shard *shard, bl_workbench *bench, bool keep_places) {
    size_t words = shard->log.size / sizeof(uint32_t);
    size_t entries = shard->entries.size / sizeof(bl_set_entry);
    size_t most = entries + (bench->log.count + words) / bl_words_per_key(keep_places) + 1;
    bl_chunk_pool *pool = bench->supply.pool;
    bench->slots.count = 0;
    if (!BL_RESERVE(bench->log, words + 1) || !BL_RESERVE(bench->slots, most * SLOTS_PER_KEY) ||
        !bl_rows_reset(&bench->rows, most, keep_places) ||
        !bl_tape_take(&shard->entries, pool, bench->rows.entries) ||
        !bl_tape_take(&shard->places, pool, bench->rows.places) ||
        !bl_tape_take(&shard->log, pool, bench->log.items + bench->log.count))
        return false;
    bench->rows.count = entries;
    bench->log.count += words;
    bench->slots.count = most * SLOTS_PER_KEY;
    return true;
}

/* A slot holds an entry's index plus 1, or 0. */
static void index_entries(bl_workbench *bench) {
    uint32_t *slots = bench->slots.items;
    size_t slot_count = bench->slots.count;
    memset(slots, 0, slot_count * sizeof *slots);
    for (size_t i = 0; i < bench->rows.count; i++) {
        size_t slot = bl_first_slot(bl_hash_key(bench->rows.entries[i].key), slot_count);
        while (slots[slot])
            slot = bl_next_slot(slot, slot_count);
        slots[slot] = (uint32_t)i + 1;
    }
}

/* Replaces each key of the log by the index of its entry, made if need be. Whether a key is new
 * cannot be predicted, so it is no branch: every key is first written as the next entry, and an
 * empty slot is taken to name that one. */
static void look_up_keys(bl_workbench *bench, size_t stride) {
    uint32_t *slots = bench->slots.items, *log = bench->log.items;
    size_t slot_count = bench->slots.count, words = bench->log.count;
    bl_set_entry *entries = bench->rows.entries;
    uint32_t count = (uint32_t)bench->rows.count;
    for (size_t at = 0; at < words;) {
        bl_key key = log[at];
        if (key & BL_SOURCE_MARK) {
            at++;
            continue;
        }
        entries[count] = (bl_set_entry){.key = key};
        size_t slot = bl_first_slot(bl_hash_key(key), slot_count);
        uint32_t index;
        for (;; slot = bl_next_slot(slot, slot_count)) {
            index = BL_MIN(slots[slot] - 1, count);
            if (entries[index].key == key)
                break;
        }
        slots[slot] = index + 1;
        count += index == count;
        log[at] = index;
        at += stride;
    }
    bench->rows.count = count;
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
    index_entries(bench);
    look_up_keys(bench, stride);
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
