/* Titles agree if most words of the shorter are in the longer. */
#include "engine/titles/title.h"

#include "engine/base/array.h"

static bool is_in_word(unsigned char byte) {
    return byte >= 0x80 || (unsigned)((byte | 0x20) - 'a') < 26 || (unsigned)(byte - '0') < 10;
}

void bl_title_print_of(const char *text, size_t size, bl_title_print *print) {
    *print = (bl_title_print){0};
    for (size_t at = 0; at < size && print->words < BL_COUNT(print->hashes); at++) {
        uint32_t hash = 0;
        size_t start = at;
        for (; at < size && is_in_word((unsigned char)text[at]); at++)
            hash = (hash + ((unsigned char)text[at] | 0x20U)) * 0x9E3779B1U;
        if (at > start)
            print->hashes[print->words++] = (uint16_t)(hash >> 16);
    }
}

bl_title_verdict bl_titles_compare(const bl_title_print *first, const bl_title_print *second) {
    if (first->words == 0 || second->words == 0)
        return BL_TITLES_NO_VERDICT;
    unsigned shared = 0;
    for (unsigned i = 0; i < first->words; i++)
        for (unsigned k = 0; k < second->words; k++)
            shared += first->hashes[i] == second->hashes[k];
    return 2 * shared > BL_MIN(first->words, second->words) ? BL_TITLES_AGREE : BL_TITLES_CONFLICT;
}
