/* Merges runs in constant memory. Their keys are cut into pieces, each of which one thread gathers
 * from every run. */
#ifndef BL_INDEX_MERGE_H
#define BL_INDEX_MERGE_H

#include "engine/index/run.h"

/* Above the id of its list, a merged entry's `sources` has the `marks` of each run that holds it.
 */
enum { BL_MARK_SHIFT = 24, BL_MARKS = 32 - BL_MARK_SHIFT, BL_LIST_MASK = (1 << BL_MARK_SHIFT) - 1 };

typedef struct bl_run_merger bl_run_merger;

typedef struct bl_merge_options {
    unsigned threads;
    bool keep_places;
    size_t memory; /* that each thread should keep to */
} bl_merge_options;

/* The runs must outlive it. NULL without memory. */
bl_run_merger *bl_run_merger_new(const bl_run *runs, size_t count, const bl_merge_options *options);
void bl_run_merger_free(bl_run_merger *merge);

size_t bl_run_merger_pieces(const bl_run_merger *merge);

/* The slice and its lists last until this worker reads another piece. */
bool bl_run_merger_read(bl_run_merger *merge, unsigned worker, size_t piece, bl_set_slice *slice,
                        bl_slice_lists *lists, bl_failure *failure);

/* The ids of the lists that this worker's slice can have are below this. */
size_t bl_run_merger_list_count(const bl_run_merger *merge, unsigned worker);

#endif
