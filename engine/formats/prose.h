/* Running text. A line is a record, and each long number in it is a field. */
#ifndef BL_FORMATS_PROSE_H
#define BL_FORMATS_PROSE_H

#include "engine/formats/format.h"

extern const bl_format bl_format_text;

#endif
