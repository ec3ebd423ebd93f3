/* Writes the cells of our own tables. Whatever the input held, they are valid UTF-8, start no
 * formula and hold no control characters but for tabs and line breaks in quoted CSV. */
#ifndef BL_OUTPUT_CELLS_H
#define BL_OUTPUT_CELLS_H

#include "engine/text/text.h"

typedef enum bl_table_format {
    BL_TABLE_CSV,
    BL_TABLE_TSV,
    BL_TABLE_JSONL,
    BL_TABLE_LINES /* for people: a "name: value" line for each cell that is not empty */
} bl_table_format;

/* Appends one cell, or a JSON string. */
void bl_add_string_cell(bl_buffer *out, bl_table_format format, const char *string);

enum { BL_NUMBER_SIZE = 20 };

/* Returns the end of the digits. */
static inline char *bl_write_number(char *out, uint64_t number) {
    size_t size = 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10)
        size++;
    for (size_t at = size; at-- > 0; number /= 10)
        out[at] = (char)('0' + number % 10);
    return out + size;
}

/* Builds one row. Start it as {out, format}. */
typedef struct bl_row_writer {
    bl_buffer *out;
    bl_table_format format;
    unsigned cells;
} bl_row_writer;

/* Writes what comes before a cell. `name` is one of ours, and needs no escaping. */
void bl_row_start_cell(bl_row_writer *row, const char *name);
void bl_row_text(bl_row_writer *row, const char *name, const bl_text *text);
void bl_row_string(bl_row_writer *row, const char *name, const char *string);
void bl_row_number(bl_row_writer *row, const char *name, uint64_t number);
void bl_row_end(bl_row_writer *row);

#endif
