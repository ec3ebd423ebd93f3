/* The rows of a generated catalogue, in no format yet. */
#ifndef BL_BENCH_BOOKS_H
#define BL_BENCH_BOOKS_H

#include "bench/generate/numbers.h"

/* All that decides a catalogue's content. */
typedef struct bl_recipe {
    uint32_t rows;
    uint32_t distinct_percent; /* of the rows; the others repeat a book */
    uint32_t seed;
} bl_recipe;

#define BL_REFERENCE_RECIPE ((bl_recipe){.rows = 10000000, .distinct_percent = 55, .seed = 1})

enum { BL_PHRASE_SIZE = 255 };

/* UTF-8 with no control character and no terminator. */
typedef struct bl_phrase {
    uint8_t size;
    char text[BL_PHRASE_SIZE];
} bl_phrase;

/* Rows of one book differ only in their id and in the spelling of the ISBN. */
typedef struct bl_book {
    bl_phrase id, isbn, title, author, publisher, year, language, subject;
} bl_book;

/* Rows can be made only if this is at most BL_MAX_BOOKS. */
uint32_t bl_count_books(const bl_recipe *recipe);

/* Rows count from 0. Books come in shuffled order. */
bl_book_number bl_number_in_row(const bl_recipe *recipe, uint32_t row);
void bl_make_row(const bl_recipe *recipe, uint32_t row, bl_book *book);

#endif
