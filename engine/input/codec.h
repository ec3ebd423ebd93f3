/* What each kind of compression gives the decoder. A compressed stream is a run of parts (gzip's
 * members, zstd's frames), each with a header and a checksum of its own. */
#ifndef BL_INPUT_CODEC_H
#define BL_INPUT_CODEC_H

#include "engine/base/failure.h"

#include <stddef.h>
#include <stdint.h>

enum { BL_CODEC_MAGIC_SIZE = 10, BL_CODEC_MAX_WINDOW_LOG = 31 };

/* The bytes yet to decode, and the room left for what they become. */
typedef struct bl_flow {
    uint8_t *in, *out;
    uint32_t in_size, out_size;
    bool part_ended;  /* and all of it is written and verified */
    bool more_needed; /* the part says that it is not the last */
} bl_flow;

typedef struct bl_codec {
    const char *name;
    size_t state_size;
    bool pads_between_parts; /* zeros may stand there, not only at the end */
    /* Sees at least BL_CODEC_MAGIC_SIZE bytes, unless the stream ends sooner. */
    bool (*starts_part)(const uint8_t *bytes, size_t size);
    /* Before each part. The state is zeroed before the first. False without memory. */
    bool (*begin)(void *state);
    /* Moves nothing only if it needs more input. */
    bool (*decode)(void *state, bl_flow *flow, bl_failure *failure);
    void (*release)(void *state); /* may be NULL */
} bl_codec;

extern const bl_codec bl_gzip_codec, bl_zstd_codec, bl_xz_codec, bl_bzip2_codec;

/* Moves on to where the library has left `in_size` and `out_size` bytes. */
static inline void bl_flow_leave(bl_flow *flow, size_t in_size, size_t out_size) {
    flow->in += flow->in_size - in_size;
    flow->out += flow->out_size - out_size;
    flow->in_size = (uint32_t)in_size;
    flow->out_size = (uint32_t)out_size;
}

bool bl_fail_corrupt(bl_failure *failure, const bl_codec *codec, const char *reason);
bool bl_fail_window(bl_failure *failure, const bl_codec *codec);

#endif
