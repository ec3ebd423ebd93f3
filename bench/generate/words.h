/* Made-up words for the descriptions of books. */
#ifndef BL_BENCH_WORDS_H
#define BL_BENCH_WORDS_H

#include "bench/generate/books.h"

/* Fills in title, author, publisher, year and subject. A quarter of the titles hold a comma or
 * quotation marks, though never at the start; no other field does. */
void bl_describe_book(bl_dice dice, bl_book *book);

void bl_phrase_set(bl_phrase *phrase, const char *text);
void bl_phrase_set_number(bl_phrase *phrase, uint32_t number);

#endif
