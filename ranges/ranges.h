/* The ISBN range table: which digits of an ISBN are its group and its registrant.
 * A table never changes once made, so any number of threads read it, each through its own cursor.
 */
#ifndef BL_RANGES_RANGES_H
#define BL_RANGES_RANGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bl_range_table bl_range_table;

typedef struct bl_range_parts {
    const char *agency;        /* NULL where the group is not defined */
    uint8_t group_digits;      /* 0 where the group is not defined */
    uint8_t registrant_digits; /* 0 where the group or the registrant's range is not */
} bl_range_parts;

/* One thread's way into a table. Start one as {.table = table}. */
typedef struct bl_range_cursor {
    const bl_range_table *table;
    uint32_t first, count; /* the keys for which `parts` holds */
    bl_range_parts parts;
} bl_range_cursor;

void bl_range_seek(bl_range_cursor *cursor, uint32_t key);

/* `key` is an ISBN-13 without its check digit, less 978,000,000,000. */
static inline bl_range_parts bl_range_lookup(bl_range_cursor *cursor, uint32_t key) {
    if (key - cursor->first >= cursor->count)
        bl_range_seek(cursor, key);
    return cursor->parts;
}

#endif
