/* Writes an ISBN in each of its forms, and its parts. */
#ifndef BL_ISBN_FORMS_H
#define BL_ISBN_FORMS_H

#include "engine/isbn/key.h"
#include "ranges/ranges.h"

typedef enum bl_form {
    BL_FORM_ISBN13,
    BL_FORM_ISBN10,
    BL_FORM_HYPHENATED, /* without hyphens where the range is not defined */
    BL_FORM_HYPHENATED10,
    BL_FORM_PREFIX,
    BL_FORM_GROUP,
    BL_FORM_REGISTRANT,
    BL_FORM_PUBLICATION,
    BL_FORM_URN,
    BL_FORM_ISBN_A,
    BL_FORM_GTIN14
} bl_form;

/* The room that any form needs; writers may scribble on all of it. */
enum { BL_FORM_SIZE = 32 };

/* Writes 13 digits and no terminator. */
void bl_write_isbn13(bl_key key, char out[BL_FORM_SIZE]);

/* Returns the length, with no terminator; 0 where the ISBN has no such form, or it is not known. */
size_t bl_write_form(bl_key key, bl_form form, bl_range_cursor *ranges, char out[BL_FORM_SIZE]);

#endif
