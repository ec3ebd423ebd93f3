/* Gives each argument the name of its source. */
#ifndef BL_JOBS_SOURCE_NAMES_H
#define BL_JOBS_SOURCE_NAMES_H

#include "engine/jobs/sources.h"

/* Fills the list of sources, and `source_of` for each argument. False without memory. */
bool bl_name_sources(bl_sources *sources, uint32_t *source_of);

#endif
