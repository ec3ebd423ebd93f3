/* The saved indexes among a job's sources. Each stands for the arguments that it was made from. */
#ifndef BL_JOBS_DEDUP_INDEXES_H
#define BL_JOBS_DEDUP_INDEXES_H

#include "engine/index/run.h"
#include "engine/jobs/dedup/catalogue.h"

typedef struct bl_saved_index {
    bl_argument argument; /* by which the user named it */
    size_t position;      /* of that among the job's arguments */
    dev_t device;
    ino_t inode;
    bl_run run;
    bl_catalogue catalogue;
    struct bl_saved_index *whole; /* itself or, for a part, the first of its job's */
    size_t first_argument;        /* of those that have taken its place, if it is a whole */
    uint32_t *source_of;
} bl_saved_index;

typedef struct bl_indexes {
    BL_ARRAY(bl_saved_index) list;
    bool locked;
    int lock; /* on the index that is to be replaced */
} bl_indexes;

struct bl_job;

/* Takes the place of bl_sources_resolve for dedup. */
bool bl_resolve_with_indexes(struct bl_job *job);

/* The index that is this file, or NULL. */
bl_saved_index *bl_index_that_is(const bl_indexes *indexes, const struct stat *file);

/* Lets other runs update the index, and closes all. */
void bl_indexes_close(bl_indexes *indexes);

/* Waits until no other run is updating the file that --save names. */
bool bl_lock_saved_index(struct bl_job *job);

/* Refuses indexes that other options shaped than the job's, and tells the job's. */
bool bl_settle_shaping(struct bl_job *job, bl_shaping *shaping);

/* After the scan: notices files that have just the records of another. */
bool bl_check_repeated_files(struct bl_job *job);

#endif
