/* The XML formats. */
#ifndef BL_FORMATS_XML_XML_H
#define BL_FORMATS_XML_XML_H

#include "engine/formats/format.h"

extern const bl_format bl_format_marcxml, bl_format_onix, bl_format_xml;

#endif
