/* Notations that spell characters in ASCII. Each function rewrites the UTF-8 that `out` holds from
 * `start` on, and returns whether that may have changed it. */
#ifndef BL_TEXT_SPELLING_H
#define BL_TEXT_SPELLING_H

#include "engine/base/buffer.h"

/* TeX's accents, letters and dashes. Braces go, and so do commands that have an argument. */
bool bl_unspell_tex(bl_buffer *out, size_t start);

/* MARC's {mnemonics} and XML's references. The marks around a word that does not file go. */
bool bl_unspell_marc(bl_buffer *out, size_t start);

#endif
