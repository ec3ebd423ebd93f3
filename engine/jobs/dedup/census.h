/* dedup's figures about who holds what, and its filters on that. */
#ifndef BL_JOBS_DEDUP_CENSUS_H
#define BL_JOBS_DEDUP_CENSUS_H

#include "engine/jobs/job.h"

#include <pthread.h>

typedef struct bl_census {
    bl_job *job;
    uint8_t *demands;                        /* what the filters ask of each source */
    size_t required;                         /* the sources that must hold an ISBN */
    uint32_t required_marks, excluded_marks; /* of the indexes that filters name */
    pthread_mutex_t lock;
} bl_census;

/* Fails if a filter names no source. It needs ending either way. */
bool bl_census_start(bl_census *census, bl_job *job);
void bl_census_end(bl_census *census);

/* A bl_set_census_fn, whose context is the census. */
bool bl_census_count(void *context, unsigned worker, const uint32_t *sources, size_t source_count,
                     uint64_t isbns);

#endif
