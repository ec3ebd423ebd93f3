/* Brings a content to UTF-8, or to something that can be read as if it were. */
#ifndef BL_INPUT_ENCODING_H
#define BL_INPUT_ENCODING_H

#include "engine/input/encoding_guess.h"

typedef struct bl_encoding_options {
    char given[BL_CHARSET_NAME_SIZE]; /* empty to tell it from the content */
    bool exact;                       /* as for bl_charset_open */
} bl_encoding_options;

/* Tells the stream's encoding. If that has a name, `decoded` is set to a stream in UTF-8, which
 * leaves the other open when it is closed. */
bool bl_open_encoding(bl_stream *stream, const bl_encoding_options *options, bl_encoding *encoding,
                      bl_stream **decoded, bl_failure *failure);

/* Appends a few words and a comma, unless it is plain UTF-8. */
void bl_describe_encoding(const bl_encoding *encoding, bl_buffer *out);

#endif
