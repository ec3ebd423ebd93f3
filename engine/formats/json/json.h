/* JSON in all its shapes: lines, arrays, wrapped arrays, keyed objects, and MARC-in-JSON. */
#ifndef BL_FORMATS_JSON_JSON_H
#define BL_FORMATS_JSON_JSON_H

#include "engine/formats/format.h"

extern const bl_format bl_format_json;

#endif
