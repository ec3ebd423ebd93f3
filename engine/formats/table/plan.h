/* How one table is read, and the two steps that make and follow that plan. */
#ifndef BL_FORMATS_TABLE_PLAN_H
#define BL_FORMATS_TABLE_PLAN_H

#include "engine/formats/table/row.h"

typedef struct bl_isbn_column {
    uint32_t index;
    bl_field field; /* the plan owns its name */
} bl_isbn_column;

enum { BL_NO_COLUMN = -1 };

typedef struct bl_table_plan {
    bl_dialect dialect;
    BL_ARRAY(bl_isbn_column) columns;    /* from left to right */
    int detail_columns[BL_DETAIL_COUNT]; /* or BL_NO_COLUMN */
} bl_table_plan;

bool bl_table_guess(const void *plan, bl_chunk *chunk);
bool bl_table_parse(const void *plan, bl_chunk *chunk, bl_batch *batch, bl_failure *failure);

#endif
