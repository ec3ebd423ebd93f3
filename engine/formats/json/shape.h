/* Tells from a sample whether a file is JSON, and where its records are. */
#ifndef BL_FORMATS_JSON_SHAPE_H
#define BL_FORMATS_JSON_SHAPE_H

#include "engine/formats/json/plan.h"

bool bl_json_recognises(const bl_sample *sample, uint32_t start);

/* Sets the plan's shape and path. Returns the place before the first record. */
bl_json_item bl_json_find_shape(const bl_json *json, uint32_t start, bl_json_plan *plan);

/* Notes whether indents show where the records start. `first` is the place before them. */
void bl_json_find_indent(const bl_json *json, uint32_t start, bl_json_item first,
                         bl_json_plan *plan);

#endif
