/* Takes a table that cells.h wrote as JSON Lines apart again. It knows no other JSON. */
#ifndef BL_OUTPUT_ROW_READER_H
#define BL_OUTPUT_ROW_READER_H

#include "engine/base/array.h"
#include "engine/base/buffer.h"

typedef struct bl_row_reader {
    BL_ARRAY(const char *) names;
    BL_ARRAY(const char *) cells;
    bl_buffer strings;
} bl_row_reader;

/* Fills the names and cells from one row, without its line end. False without memory. */
bool bl_read_row(bl_row_reader *reader, const char *line, size_t size);
void bl_row_reader_free(bl_row_reader *reader);

#endif
