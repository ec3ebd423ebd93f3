/* A file or pipe as a stream. */
#ifndef BL_INPUT_FILE_STREAM_H
#define BL_INPUT_FILE_STREAM_H

#include "engine/input/stream.h"

#include <stdatomic.h>

/* Once either is set, a wait on a pipe ends with BL_ERROR_CANCELLED. */
typedef struct bl_stop {
    const atomic_bool *cancelled, *failed;
} bl_stop;

/* Fails if it is time to stop. */
bool bl_stop_check(bl_stop stop, bl_failure *failure);

typedef struct bl_file_stream {
    bl_stream stream;
    int descriptor;
    bool regular;
    uint64_t start, size; /* if regular: where it stood when opened, and the bytes from there */
    uint64_t bytes_read;  /* through the stream */
    bl_stop stop;
} bl_file_stream;

/* "-" is standard input. Failures do not name the file. Close it as a stream. */
bl_file_stream *bl_file_stream_open(const char *path, bl_stop stop, bl_failure *failure);

bool bl_fail_shrunk(bl_failure *failure);

#endif
