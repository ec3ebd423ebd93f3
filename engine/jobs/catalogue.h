/* What an index says of its making: the options that shaped it, and its sources and their files. */
#ifndef BL_JOBS_CATALOGUE_H
#define BL_JOBS_CATALOGUE_H

#include "engine/index/bytes.h"
#include "engine/jobs/sources.h"

/* The options that decide which values count. */
typedef struct bl_shaping {
    unsigned roles;
    bool strict, require_range;
    uint64_t ranges;  /* their version if they are required, else 0 */
    uint64_t ignored; /* a hash of the ISBNs, or 0 for none */
} bl_shaping;

/* The `number`-th of `count` shares of a job, from 1. All zeros for a whole job. */
typedef struct bl_part {
    uint32_t number, count;
    uint64_t job; /* a hash of the files and of how they are read */
} bl_part;

enum { BL_MOST_PARTS = 100000 };

typedef struct bl_catalogue {
    bl_shaping shaping;
    bl_part part;
    bl_sources sources; /* whose list has only tallies */
} bl_catalogue;

void bl_catalogue_put(const bl_catalogue *catalogue, bl_buffer *out);

/* The cursor tells of any fault. The sources need freeing either way. */
void bl_catalogue_take(bl_catalogue *catalogue, bl_cursor *cursor);

#endif
