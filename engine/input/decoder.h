/* A compressed stream, decoded. */
#ifndef BL_INPUT_DECODER_H
#define BL_INPUT_DECODER_H

#include "engine/input/codec.h"
#include "engine/input/stream.h"

/* The compression that the sample starts with, or NULL. */
const bl_codec *bl_codec_of(const bl_sample *sample);

/* The stream ends only once all of `source` is verified. Closing it leaves `source` open. */
bl_stream *bl_decoder_open(const bl_codec *codec, bl_stream *source, bl_failure *failure);

#endif
