/* A saved index: a header, a run, a catalogue of what it was made from, and a trailer. */
#ifndef BL_INDEX_INDEX_FILE_H
#define BL_INDEX_INDEX_FILE_H

#include "engine/index/run.h"

/* Whether a regular file starts as an index does. If it cannot be opened, errno says why. */
bool bl_is_index(const char *path);

/* Opens the file that the run names, and fills in its blocks. `rest` is left at the catalogue, in
 * `bytes`. The caller closes the descriptor unless it is -1, and frees the rest either way. */
bool bl_index_open(bl_run *run, bl_buffer *bytes, bl_cursor *rest, bl_failure *failure);

/* Around the writing of the run. */
bool bl_index_start(bl_run_writer *writer, bl_failure *failure);
bool bl_index_end(bl_run_writer *writer, const bl_buffer *catalogue, bl_failure *failure);

#endif
