/* Lets threads make the pieces of an output at once and write them in order. */
#ifndef BL_OUTPUT_TURNS_H
#define BL_OUTPUT_TURNS_H

#include "engine/base/buffer.h"
#include "engine/output/file.h"

/* Appends one piece to `out`, which is empty. `worker` is below the thread count. */
typedef bool bl_piece_fn(void *context, unsigned worker, size_t piece, bl_buffer *out,
                         bl_failure *failure);

bool bl_write_in_turns(bl_output_file *file, size_t pieces, unsigned threads, bl_piece_fn *make,
                       void *context, bl_failure *failure);

/* Writes what a buffer holds, or fails if it ran out of memory. */
bool bl_write_buffer(bl_output_file *file, const bl_buffer *buffer, bl_failure *failure);

#endif
