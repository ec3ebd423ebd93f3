/* convert's log: a row for each change. */
#ifndef BL_JOBS_CHANGE_LOG_H
#define BL_JOBS_CHANGE_LOG_H

#include "engine/formats/rewrite.h"
#include "engine/jobs/value_rows.h"

typedef struct bl_change_log {
    bl_row_writer row;
    bl_line_counter lines;
} bl_change_log;

void bl_add_log_header(bl_table_format format, bl_buffer *out);
void bl_log_change(bl_change_log *log, const bl_change *change);

#endif
