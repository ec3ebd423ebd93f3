/* What a sampled cell looks like, as evidence of what its column holds. */
#ifndef BL_FORMATS_TABLE_CELL_KIND_H
#define BL_FORMATS_TABLE_CELL_KIND_H

#include "engine/isbn/reading.h"

typedef enum bl_cell_kind {
    BL_CELL_EMPTY,    /* or a word such as n/a */
    BL_CELL_ISBN,     /* starts with an ISBN, or with a spoilt one that can be nothing else */
    BL_CELL_PADDED,   /* an ISBN if zeros were lost */
    BL_CELL_SHORT,    /* no ISBN even then */
    BL_CELL_OTHER_ID, /* an ISSN or the like */
    BL_CELL_NUMBER,   /* any other cell that starts with a long number */
    BL_CELL_CODE,     /* has a long number further in, or no letters */
    BL_CELL_WORDS,
    BL_CELL_KINDS
} bl_cell_kind;

/* `alone` is set if the cell holds an ISBN and next to nothing else. */
bl_cell_kind bl_cell_kind_of(const bl_text *cell, bool *alone);

/* Whether a valid ISBN stands anywhere in the cell. */
bool bl_cell_holds_isbn(const bl_text *cell);

/* Whether it holds ten bare digits that pass as an ISBN-10, which running text would not take. */
bool bl_cell_holds_bare_isbn10(const bl_text *cell);

/* Whether it holds an ISBN that running text might not take: neither labelled nor a plain 13. */
bool bl_cell_needs_field(const bl_text *cell);

#endif
