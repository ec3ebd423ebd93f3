/* How convert changes a JSON record. */
#ifndef BL_FORMATS_JSON_REWRITE_H
#define BL_FORMATS_JSON_REWRITE_H

#include "engine/formats/rewrite.h"

void bl_json_rewrite(const void *plan, bl_rewrite *rewrite);

#endif
