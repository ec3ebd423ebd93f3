/* Decides which book stands in which row. Nothing is stored, so a catalogue can be of any size. */
#include "bench/generate/books.h"

#include "bench/generate/words.h"
#include "engine/base/array.h"

typedef enum purpose { SHUFFLE, REPEAT, NUMBER, SPELLING, DESCRIPTION } purpose;

static bl_dice dice_for(const bl_recipe *recipe, purpose use, uint32_t subject) {
    return bl_dice_for((bl_dice){recipe->seed}, (uint64_t)use << 32 | subject);
}

uint32_t bl_count_books(const bl_recipe *recipe) {
    return (uint32_t)BL_MAX(1, (uint64_t)recipe->rows * recipe->distinct_percent / 100);
}

/* A permutation of the rows: each step is one-to-one on numbers of `bits` bits, and a result past
 * the last row goes round again. */
static uint32_t shuffle(const bl_recipe *recipe, uint32_t row) {
    unsigned bits = 32U - (unsigned)__builtin_clz(recipe->rows);
    uint64_t mask = (UINT64_C(1) << bits) - 1;
    uint64_t place = row;
    do {
        bl_dice dice = dice_for(recipe, SHUFFLE, 0);
        for (unsigned round = 0; round < 4; round++) {
            uint64_t roll = bl_dice_roll(&dice);
            place = (place * (roll | 1) + (roll >> 32)) & mask;
            place ^= place >> (bits + 1) / 2;
        }
    } while (place >= recipe->rows);
    return (uint32_t)place;
}

static uint32_t book_in_row(const bl_recipe *recipe, uint32_t row) {
    uint32_t books = bl_count_books(recipe);
    uint32_t place = shuffle(recipe, row);
    if (place < books)
        return place;
    bl_dice dice = dice_for(recipe, REPEAT, row);
    return bl_dice_below(&dice, books);
}

bl_book_number bl_number_in_row(const bl_recipe *recipe, uint32_t row) {
    uint32_t book = book_in_row(recipe, row);
    return bl_number_book(dice_for(recipe, NUMBER, 0), book, bl_count_books(recipe));
}

void bl_make_row(const bl_recipe *recipe, uint32_t row, bl_book *book) {
    bl_book_number number = bl_number_in_row(recipe, row);
    bl_dice spelling = dice_for(recipe, SPELLING, row);
    bl_phrase_set_number(&book->id, row + 1);
    book->isbn.size = (uint8_t)bl_spell_number(&number, &spelling, book->isbn.text);
    bl_phrase_set(&book->language, number.language);
    bl_describe_book(dice_for(recipe, DESCRIPTION, number.key), book);
}
