/* The ISBNs of a generated catalogue. The engine's own ISBN code is not used, so that generated
 * files can check it. */
#ifndef BL_BENCH_NUMBERS_H
#define BL_BENCH_NUMBERS_H

#include "bench/generate/random.h"
#include "engine/isbn/key.h"

#include <stddef.h>

/* The most distinct books that the ranges in use can hold. */
enum { BL_MAX_BOOKS = 60000000 };

typedef struct bl_book_number {
    bl_key key;
    uint8_t group_digits, registrant_digits;
    const char *language; /* the usual one of its group, as a MARC code */
} bl_book_number;

/* The ISBN of book `index` out of `books`. No two books share one. */
bl_book_number bl_number_book(bl_dice seed, uint32_t index, uint32_t books);

enum { BL_SPELLING_SIZE = 18 };

/* Writes the ISBN as catalogues do: 30% as ISBN-10, 25% hyphenated, 1% with a wrong check digit.
 * Returns the length, with no terminator. */
size_t bl_spell_number(const bl_book_number *number, bl_dice *dice, char out[BL_SPELLING_SIZE]);

#endif
