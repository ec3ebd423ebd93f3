/* What reference managers export. */
#ifndef BL_FORMATS_CITATIONS_CITATIONS_H
#define BL_FORMATS_CITATIONS_CITATIONS_H

#include "engine/formats/format.h"

extern const bl_format bl_format_bibtex, bl_format_ris;

/* The `open` of both, given the words for the format and for the fields it reads unless told. The
 * plan is the bl_strings of --isbn-field, which outlive it. */
void bl_citations_open(const bl_format_options *options, const char *format, const char *fields,
                       bl_layout *layout);
void bl_citations_close(void *plan);

/* Whether --isbn-field names this field. */
bool bl_citations_chose(const bl_strings *chosen, const char *data, bl_span name);

#endif
