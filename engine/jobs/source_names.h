/* Gives each argument the name of its source. */
#ifndef BL_JOBS_SOURCE_NAMES_H
#define BL_JOBS_SOURCE_NAMES_H

#include "engine/jobs/sources.h"

/* Fills the list of sources, and tells each argument its own. False without memory. */
bool bl_name_sources(bl_sources *sources);

#endif
