/* How convert changes a BibTeX entry. */
#ifndef BL_FORMATS_CITATIONS_BIBTEX_REWRITE_H
#define BL_FORMATS_CITATIONS_BIBTEX_REWRITE_H

#include "engine/formats/rewrite.h"

void bl_bibtex_rewrite(const void *plan, bl_rewrite *rewrite);

#endif
