/* Writes dedup's rows from a finished set. */
#ifndef BL_JOBS_DEDUP_ROWS_H
#define BL_JOBS_DEDUP_ROWS_H

#include "engine/jobs/job.h"
#include "engine/set/set.h"

/* A place in the set is a file's index above the number of a record in it, from 0. */
enum { BL_PLACE_RECORD_BITS = 40 };

bool bl_write_dedup_rows(bl_job *job, bl_set *set);

#endif
