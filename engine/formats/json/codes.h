/* Identifier objects whose type does not say ISBN: it says EAN or GTIN, or is a code of ONIX. */
#ifndef BL_FORMATS_JSON_CODES_H
#define BL_FORMATS_JSON_CODES_H

#include "engine/formats/json/plan.h"

/* The kernel gives no hint of these types, so only a file that shows one is walked for them. */
bool bl_json_shows_codes(const bl_json *sample);

/* Whether a member with that key, whose value is `type`, is such a type. */
bool bl_json_is_coded_type(const bl_json *json, bl_span key, bl_span type);

void bl_json_add_coded(const bl_json_reader *reader, uint32_t record, bl_role role);

#endif
