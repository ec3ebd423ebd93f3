/* What people and programs put above a document: comments, a title, HTTP headers, a code fence. */
#ifndef BL_FORMATS_PREAMBLE_H
#define BL_FORMATS_PREAMBLE_H

#include "engine/formats/format.h"

/* Whether such lines, none of which can hold an ISBN, lead to what looks like the start of JSON,
 * XML or MARC text. If so, moves `start` there. */
bool bl_pass_preamble(const bl_sample *sample, uint32_t *start);

#endif
