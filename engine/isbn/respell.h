/* Writes a valid ISBN in another length or style, keeping what can be kept of how it was written.
 */
#ifndef BL_ISBN_RESPELL_H
#define BL_ISBN_RESPELL_H

#include "engine/isbn/reading.h"

typedef enum bl_hyphens { BL_HYPHENS_KEEP, BL_HYPHENS_ADD, BL_HYPHENS_REMOVE } bl_hyphens;

typedef struct bl_style {
    bool ten; /* else 13 digits */
    bl_hyphens hyphens;
} bl_style;

enum { BL_SPELLING_SIZE = 95 };

typedef struct bl_spelling {
    uint8_t size; /* 0 if the value is to stay as it is */
    char text[BL_SPELLING_SIZE];
} bl_spelling;

/* `text` holds the reading's `raw`. Returns NULL or, for a value that ought to change and cannot,
 * why not. */
const char *bl_respell(const bl_text *text, const bl_reading *reading, bl_style style,
                       bl_range_cursor *ranges, bl_spelling *spelling);

/* The part of a label before a value that would be untrue of its new length, and what to put
 * there: the 10 of ISBN-10, or SBN. `text` reaches as far back as a label may. NULL if none. */
const char *bl_relabel(const bl_text *text, const bl_reading *reading, bool ten, bl_span *old);

#endif
