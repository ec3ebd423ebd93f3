/* Which sources hold an entry, where they are too many for a bit mask: ascending lists, each kept
 * once however many entries share it. */
#ifndef BL_SET_LISTS_H
#define BL_SET_LISTS_H

#include "engine/set/rows.h"

/* Ids count from 1. Id 0 is the empty list, which only a new entry has. */
typedef struct bl_source_lists {
    BL_ARRAY(uint32_t) sources; /* all lists, end to end */
    BL_ARRAY(uint32_t) ends;    /* by id less 1 */
} bl_source_lists;

/* `sightings` are rows whose key is a source and whose `records` is the index of an entry seen in
 * it, sorted. Gives all entries new ids, and drops the lists that none has any more. Takes time in
 * proportion to the sightings, the entries and the resulting lists. */
bool bl_source_lists_update(bl_source_lists *lists, bl_rows *rows, const bl_rows *sightings);

const uint32_t *bl_source_lists_get(const bl_source_lists *lists, uint32_t id, size_t *count);
void bl_source_lists_free(bl_source_lists *lists);

#endif
