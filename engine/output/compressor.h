/* Compresses an output whose name asks for it: .gz, .zst, .xz or .bz2. */
#ifndef BL_OUTPUT_COMPRESSOR_H
#define BL_OUTPUT_COMPRESSOR_H

#include "engine/base/buffer.h"

typedef struct bl_compressor bl_compressor;

/* The name, as the input layer has it, of the compression that a path's ending stands for, or NULL.
 */
const char *bl_compression_of(const char *path);

/* Whether a path has this ending, in any case, before that of any compression. */
bool bl_path_ends_with(const char *path, const char *ending);

/* NULL without memory. */
bl_compressor *bl_compressor_open(const char *compression);
void bl_compressor_close(bl_compressor *compressor);

/* Returns what there is to write after these bytes, or NULL without memory. It lasts until the next
 * call. */
const bl_buffer *bl_compress(bl_compressor *compressor, const void *bytes, size_t size, bool last);

#endif
