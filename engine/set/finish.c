/* Ends adding: folds each shard for the last time, takes its census, and groups what stays by
 * slice, all while the shard is in cache. */
#include "engine/base/parallel.h"
#include "engine/set/state.h"

#include <stdlib.h>
#include <string.h>

enum {
    CELL_BITS = 16, /* slices are made of whole cells of consecutive keys */
    CELLS = (BL_KEY_LIMIT >> CELL_BITS) + 1,
    SLICE_ENTRIES = 20000, /* the aim; a slice and its sorted copy should fit the cache */
    SAMPLES_PER_SLICE = SLICE_ENTRIES / BL_SHARDS,
};

typedef struct {
    bl_set *set;
    bl_set_census_fn *census;
    void *context;
    uint16_t *slice_of_cell; /* NULL if there is one slice */
    atomic_size_t next_shard;
} finishing;

/* Folds a shard, with what the workers still have staged for it, into the rows of `bench`. */
static bl_error fold_all(bl_set *set, bl_workbench *bench, size_t index) {
    if (set->shards[index].error)
        return set->shards[index].error;
    for (unsigned i = 0; i < set->options.threads; i++) {
        bl_set_worker *other = &set->workers[i];
        size_t count = other->stages[index].count;
        if (!count)
            continue;
        if (!BL_RESERVE(bench->log, count))
            return BL_ERROR_MEMORY;
        memcpy(bench->log.items + bench->log.count, other->staged[index], count * sizeof(uint32_t));
        bench->log.count += count;
        other->stages[index] = (bl_stage){0};
    }
    if (!bl_workbench_take_log(bench, &set->shards[index].log))
        return BL_ERROR_MEMORY;
    return bl_shard_fold(&set->shards[index], bench, &set->options);
}

/* Returns the number of slices. */
static size_t cut_cells(uint16_t *slice_of_cell, const bl_rows *sample) {
    size_t slice = 0, slice_start = 0, passed = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        if (passed - slice_start >= SAMPLES_PER_SLICE && passed < sample->count) {
            slice++;
            slice_start = passed;
        }
        slice_of_cell[cell] = (uint16_t)slice;
        while (passed < sample->count && sample->entries[passed].key >> CELL_BITS == cell)
            passed++;
    }
    return slice + 1;
}

/* Any shard is a fair sample of the distinct keys, so the first one tells where to cut. */
static bl_error plan_slices(finishing *job) {
    bl_set *set = job->set;
    bl_workbench *bench = &set->workers[0].bench;
    bl_error error = fold_all(set, bench, 0);
    if (error)
        return error;
    if (!bl_shard_store(&set->shards[0], bench, &bench->rows))
        return BL_ERROR_MEMORY;
    set->slice_count = 1;
    if (bench->rows.count <= SAMPLES_PER_SLICE)
        return BL_OK;
    job->slice_of_cell = malloc(CELLS * sizeof *job->slice_of_cell);
    if (!job->slice_of_cell || !bl_rows_sort(&bench->rows, &bench->spare))
        return BL_ERROR_MEMORY;
    set->slice_count = cut_cells(job->slice_of_cell, &bench->rows);
    return BL_OK;
}

/* Makes a shard's ids of lists good for the whole set. A shard has fewer than 2^24 keys. */
static uint32_t public_id(const bl_set *set, size_t shard, uint32_t id) {
    return bl_uses_masks(&set->options) ? id : id << BL_SHARD_BITS | (uint32_t)shard;
}

const uint32_t *bl_set_sources(bl_set *set, unsigned worker, const bl_set_entry *entry,
                               size_t *count) {
    if (!bl_uses_masks(&set->options))
        return bl_source_lists_get(&set->shards[entry->sources % BL_SHARDS].lists,
                                   entry->sources >> BL_SHARD_BITS, count);
    uint32_t *sources = set->workers[worker].sources;
    *count = 0;
    for (uint32_t mask = entry->sources; mask; mask &= mask - 1)
        sources[(*count)++] = (uint32_t)__builtin_ctz(mask);
    return sources;
}

static const uint32_t *get_sources(void *set, unsigned worker, const bl_set_entry *entry,
                                   size_t *count) {
    return bl_set_sources(set, worker, entry, count);
}

bl_slice_lists bl_set_lists(bl_set *set, unsigned worker) {
    return (bl_slice_lists){get_sources, set, worker, 0};
}

/* Reports each id in use, and clears the tally of those that go. Returns whether all stay. */
static bool report_tally(const finishing *job, unsigned worker, size_t index, size_t ids) {
    uint32_t *tally = job->set->workers[worker].tally.items;
    bool all_stay = true;
    for (uint32_t id = 0; id < ids; id++) {
        if (!tally[id])
            continue;
        bl_set_entry holder = {.sources = public_id(job->set, index, id)};
        size_t count;
        const uint32_t *sources = bl_set_sources(job->set, worker, &holder, &count);
        if (!job->census(job->context, worker, sources, count, tally[id])) {
            tally[id] = 0;
            all_stay = false;
        }
    }
    return all_stay;
}

static void keep_tallied(bl_rows *rows, const uint32_t *tally) {
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        bl_rows_copy(*rows, kept, *rows, i);
        kept += tally[rows->entries[i].sources] != 0;
    }
    rows->count = kept;
}

static bool take_census(const finishing *job, unsigned worker, size_t index) {
    bl_set *set = job->set;
    bl_set_worker *self = &set->workers[worker];
    bl_rows *rows = &self->bench.rows;
    bool masks = bl_uses_masks(&set->options);
    size_t ids = masks ? 1U << set->options.sources : set->shards[index].lists.ends.count + 1;
    if (!BL_RESERVE(self->tally, ids))
        return false;
    uint32_t *tally = memset(self->tally.items, 0, ids * sizeof *tally);
    if (set->options.sources == 1)
        tally[1] = (uint32_t)rows->count;
    else
        for (size_t i = 0; i < rows->count; i++)
            tally[rows->entries[i].sources]++;
    if (!report_tally(job, worker, index, ids))
        keep_tallied(rows, tally);
    for (size_t i = 0; !masks && i < rows->count; i++)
        rows->entries[i].sources = public_id(set, index, rows->entries[i].sources);
    return true;
}

static size_t slice_of(const uint16_t *slice_of_cell, bl_key key) {
    return slice_of_cell[key >> CELL_BITS];
}

static bool store_wide(const uint16_t *slice_of_cell, bl_workbench *bench, bl_shard *shard) {
    bl_rows rows = bench->rows, grouped = bench->spare;
    uint32_t *next = shard->slice_ends;
    for (size_t i = 0; i < rows.count; i++)
        bl_rows_copy(grouped, next[slice_of(slice_of_cell, rows.entries[i].key)]++, rows, i);
    grouped.count = rows.count;
    return bl_shard_store(shard, bench, &grouped);
}

static bool store_packed(const uint16_t *slice_of_cell, bl_workbench *bench, bl_shard *shard) {
    bl_rows rows = bench->rows;
    bl_packed_entry *grouped = (void *)bench->spare.entries;
    uint32_t *next = shard->slice_ends;
    for (size_t i = 0; i < rows.count; i++) {
        bl_set_entry entry = rows.entries[i];
        grouped[next[slice_of(slice_of_cell, entry.key)]++] =
            (bl_packed_entry){entry.key, entry.records << BL_MASK_SOURCES | entry.sources};
    }
    return bl_tape_append(&shard->entries, &bench->supply, grouped, rows.count * sizeof *grouped);
}

static bool store_by_slice(const finishing *job, bl_workbench *bench, bl_shard *shard) {
    bl_rows rows = bench->rows;
    uint32_t *sizes = shard->slice_ends = calloc(job->set->slice_count, sizeof *sizes);
    if (!sizes)
        return false;
    if (!job->slice_of_cell) {
        sizes[0] = (uint32_t)rows.count;
        return bl_shard_store(shard, bench, &rows);
    }
    if (!bl_rows_reset(&bench->spare, rows.count, rows.places != NULL))
        return false;
    uint32_t record_bits = 0;
    for (size_t i = 0; i < rows.count; i++) {
        sizes[slice_of(job->slice_of_cell, rows.entries[i].key)]++;
        record_bits |= rows.entries[i].records;
    }
    bl_sizes_to_starts(sizes, job->set->slice_count); /* storing moves each start to its end */
    shard->packed = bl_uses_masks(&job->set->options) && !rows.places &&
                    record_bits <= UINT32_MAX >> BL_MASK_SOURCES;
    return shard->packed ? store_packed(job->slice_of_cell, bench, shard)
                         : store_wide(job->slice_of_cell, bench, shard);
}

static void finish_shards(void *context, unsigned worker) {
    finishing *job = context;
    bl_workbench *bench = &job->set->workers[worker].bench;
    for (size_t index; (index = atomic_fetch_add(&job->next_shard, 1)) < BL_SHARDS;) {
        bl_shard *shard = &job->set->shards[index];
        shard->error = fold_all(job->set, bench, index);
        if (!shard->error &&
            !(take_census(job, worker, index) && store_by_slice(job, bench, shard)))
            shard->error = BL_ERROR_MEMORY;
        if (shard->error)
            return;
    }
}

bool bl_set_keep_all(void *context, unsigned worker, const uint32_t *sources, size_t count,
                     uint64_t isbns) {
    (void)context, (void)worker, (void)sources, (void)count, (void)isbns;
    return true;
}

bool bl_set_finish(bl_set *set, bl_set_census_fn *census, void *context, bl_failure *failure) {
    finishing job = {.set = set, .census = census, .context = context};
    bl_error error = plan_slices(&job);
    if (!error) /* a thread is not worth starting for less than a slice */
        bl_parallel((unsigned)BL_MIN(set->options.threads, set->slice_count), finish_shards, &job);
    for (size_t i = 0; !error && i < BL_SHARDS; i++)
        error = set->shards[i].error;
    free(job.slice_of_cell);
    return !error || bl_set_fail(failure, error);
}
