/* Opens a path and unwraps it into the contents that a format reads. */
#include "engine/input/input.h"

#include <stdlib.h>

struct bl_input {
    bl_file_stream *file;
    bool started;
};

bl_input *bl_input_open(const char *path, const bl_input_options *options, bl_failure *failure) {
    bl_input *input = calloc(1, sizeof *input);
    if (!input) {
        bl_fail_memory(failure);
        return NULL;
    }
    input->file = bl_file_stream_open(path, options->stop, failure);
    if (input->file)
        return input;
    free(input);
    return NULL;
}

void bl_input_close(bl_input *input) {
    if (input)
        bl_stream_close(&input->file->stream);
    free(input);
}

bool bl_input_next(bl_input *input, bl_content *content, bl_failure *failure) {
    (void)failure;
    *content = (bl_content){.wrapping = ""};
    if (!input->started) {
        content->stream = &input->file->stream;
        content->file = input->file->regular ? input->file : NULL;
    }
    input->started = true;
    return true;
}

uint64_t bl_input_bytes_read(const bl_input *input) {
    return input->file->bytes_read;
}
