/* Holds a scan's ISBNs within a limit: in the set while they fit, and else in sorted runs. */
#ifndef BL_JOBS_DEDUP_STORE_H
#define BL_JOBS_DEDUP_STORE_H

#include "engine/index/run.h"
#include "engine/jobs/job.h"

#include <pthread.h>

typedef struct bl_store {
    bl_job *job;
    bool keeps_places;
    bl_set *set;           /* NULL once all is in runs */
    pthread_rwlock_t lock; /* shared by those who add, and held alone to spill */
    bool broken;           /* a spill has failed, for the reason below */
    bl_failure failure;
    BL_ARRAY(bl_run) runs;
    bl_output_file file; /* of all the runs */
    uint64_t file_size;
} bl_store;

/* A run without blocks whose numbers are the job's. */
static inline bl_run bl_run_of_job(const bl_job *job, bool has_places) {
    return (bl_run){.sources = (uint32_t)job->sources.list.count,
                    .files = (uint32_t)job->sources.files.count,
                    .has_places = has_places};
}

/* It needs closing even after a failure. */
bool bl_store_open(bl_store *store, bl_job *job, bool keeps_places);
void bl_store_close(bl_store *store);

/* From any thread. */
bool bl_store_add(bl_store *store, unsigned worker, const bl_parcel *parcel, bl_failure *failure);

/* Once the scan has ended: makes a run of what is left in the set, and frees that. */
bool bl_store_spill_all(bl_store *store);

#endif
