/* The XML formats. */
#ifndef BL_FORMATS_XML_XML_H
#define BL_FORMATS_XML_XML_H

#include "engine/formats/format.h"

extern const bl_format bl_format_marcxml, bl_format_onix, bl_format_xml;

/* For bl_format. */
void bl_marcxml_rewrite(const void *plan, struct bl_rewrite *rewrite);
void bl_onix_rewrite(const void *plan, struct bl_rewrite *rewrite);
void bl_other_xml_rewrite(const void *plan, struct bl_rewrite *rewrite);

/* Whether an ONIX element holds the type of its composite. */
bool bl_onix_names_type(const char *data, bl_span name);

/* The bit of a code of one or two digits; none for anything else. */
uint32_t bl_onix_type_of(const bl_text *text);

#endif
