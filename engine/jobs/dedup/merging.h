/* Ends a dedup whose ISBNs lie in runs: takes the census, and writes the rows and the index. */
#ifndef BL_JOBS_DEDUP_MERGING_H
#define BL_JOBS_DEDUP_MERGING_H

#include "engine/jobs/dedup/census.h"
#include "engine/jobs/dedup/store.h"

bool bl_merge_runs(bl_store *store, bl_census *census, const bl_shaping *shaping);

#endif
