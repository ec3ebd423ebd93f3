/* The distinct ISBNs of a job: a sharded hash set that threads fill at once and that is then read
 * in ascending order. Functions that return false or NULL have run out of memory, unless they take
 * a bl_failure. */
#ifndef BL_SET_SET_H
#define BL_SET_SET_H

#include "engine/base/failure.h"
#include "engine/isbn/key.h"

typedef struct bl_set bl_set;

typedef struct bl_set_options {
    uint32_t sources;
    unsigned threads; /* worker numbers passed to any function below are less than this */
    bool keep_places; /* remember each ISBN's smallest place */
    bool small_pages;
} bl_set_options;

/* A place is a file's index above the number of a record in it, from 0. */
enum { BL_PLACE_RECORD_BITS = 40 };

static inline uint64_t bl_place_of(uint32_t file, uint64_t record) {
    return (uint64_t)file << BL_PLACE_RECORD_BITS | record;
}

static inline uint32_t bl_file_of_place(uint64_t place) {
    return (uint32_t)(place >> BL_PLACE_RECORD_BITS);
}

static inline uint64_t bl_record_of_place(uint64_t place) {
    return place & ((UINT64_C(1) << BL_PLACE_RECORD_BITS) - 1);
}

bl_set *bl_set_new(const bl_set_options *options);
void bl_set_free(bl_set *set);

/* The bytes that it would take if it were finished now, at most. Any thread may ask. */
size_t bl_set_size(const bl_set *set);

/* Empties a finished set, and keeps its memory for more keys. */
bool bl_set_clear(bl_set *set);

/* Says why ISBNs could not be counted. Always false. */
bool bl_set_fail(bl_failure *failure, bl_error error);

/* Counts one record of `source` for each key. `places` is read only with keep_places. */
bool bl_set_add(bl_set *set, unsigned worker, uint32_t source, const bl_key *keys,
                const uint64_t *places, size_t count, bl_failure *failure);

/* Told that `isbns` more ISBNs are held by exactly these sources, which ascend. One combination
 * may come many times. Returns whether those ISBNs stay in the set. */
typedef bool bl_set_census_fn(void *context, unsigned worker, const uint32_t *sources,
                              size_t source_count, uint64_t isbns);

/* The census of a caller that needs none. */
bl_set_census_fn bl_set_keep_all;

/* Ends adding, takes the census, and cuts what stays into slices; works on threads of its own. */
bool bl_set_finish(bl_set *set, bl_set_census_fn *census, void *context, bl_failure *failure);

typedef struct bl_set_entry {
    bl_key key;
    uint32_t records;
    uint32_t sources; /* for bl_set_sources; equal ids mean equal sources, but not the reverse */
} bl_set_entry;

/* Some tens of thousands of entries, ascending; fewer or none where the census dropped them. Every
 * key of a slice is below those of the next. */
typedef struct bl_set_slice {
    const bl_set_entry *entries;
    const uint64_t *places; /* NULL without keep_places */
    size_t count;
} bl_set_slice;

size_t bl_set_slice_count(const bl_set *set);

/* The slice lasts until this worker reads another. */
bool bl_set_read_slice(bl_set *set, unsigned worker, size_t index, bl_set_slice *slice);

/* The sources that hold an entry, ascending. The list lasts until this worker's next call. */
const uint32_t *bl_set_sources(bl_set *set, unsigned worker, const bl_set_entry *entry,
                               size_t *count);

/* How to get the sources of a slice's entries, as bl_set_sources does. */
typedef struct bl_slice_lists {
    const uint32_t *(*get)(void *context, unsigned worker, const bl_set_entry *entry,
                           size_t *count);
    void *context;
    unsigned worker;
    size_t epoch; /* an id keeps its meaning for a worker while this stays the same */
} bl_slice_lists;

bl_slice_lists bl_set_lists(bl_set *set, unsigned worker);

#endif
