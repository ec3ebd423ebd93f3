/* A MARC subfield's text as people would write it. */
#ifndef BL_TEXT_MARC_WORDING_H
#define BL_TEXT_MARC_WORDING_H

#include "engine/text/text.h"

/* Appends it tidy, and without the punctuation that cataloguing rules put between subfields. */
void bl_marc_append_wording(const bl_text *text, bool unimarc, bl_buffer *out);

#endif
