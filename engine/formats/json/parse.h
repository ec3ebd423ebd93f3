/* A format's `guess` and `parse`, for JSON. */
#ifndef BL_FORMATS_JSON_PARSE_H
#define BL_FORMATS_JSON_PARSE_H

#include "engine/formats/format.h"

bool bl_json_guess(const void *plan, bl_chunk *chunk);
bool bl_json_parse(const void *plan, bl_chunk *chunk, bl_batch *batch, bl_failure *failure);

#endif
