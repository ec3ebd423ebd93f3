/* Writes bytes of the input back out in the encoding that they came in. */
#ifndef BL_JOBS_COPY_OUT_H
#define BL_JOBS_COPY_OUT_H

#include "engine/jobs/scan/scan.h"
#include "engine/output/file.h"

/* For one origin. Start it zeroed. */
typedef struct bl_copy_out {
    bl_charset *charset;
    bl_buffer encoded;
} bl_copy_out;

bool bl_copy_out_write(bl_copy_out *copy, const bl_encoding *encoding, const bl_buffer *bytes,
                       bl_output_file *file, bl_failure *failure);
void bl_copy_out_free(bl_copy_out *copy);

#endif
