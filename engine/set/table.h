/* The hash table that finds a shard's entries by key while it is folded. */
#ifndef BL_SET_TABLE_H
#define BL_SET_TABLE_H

#include "engine/set/rows.h"

/* A log is 32-bit words. One with this bit names the source of the keys after it. With
 * keep_places, each key is followed by the two words of its place. */
#define BL_SOURCE_MARK 0x80000000U

typedef struct bl_table {
    uint32_t *slots; /* an entry's index plus 1, or 0 */
    size_t size;     /* more than there will be entries */
} bl_table;

/* Makes the table hold just these rows. */
void bl_table_fill(bl_table table, const bl_rows *rows);

/* Replaces each key of the log by the index of its entry, adding a blank one for a new key. The
 * rows must have room for every key. */
void bl_table_look_up(bl_table table, bl_rows *rows, uint32_t *log, size_t words,
                      size_t words_per_key);

#endif
