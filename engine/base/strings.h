/* A list of strings that it owns. */
#ifndef BL_BASE_STRINGS_H
#define BL_BASE_STRINGS_H

#include "engine/base/array.h"

typedef BL_ARRAY(char *) bl_strings;

/* Adds a copy. False without memory. */
bool bl_strings_add(bl_strings *strings, const char *string);
void bl_strings_free(bl_strings *strings);

#endif
