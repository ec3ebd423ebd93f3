/* Tells whether two titles clearly name different works, from a small print of each. */
#ifndef BL_TITLES_TITLE_H
#define BL_TITLES_TITLE_H

#include <stddef.h>
#include <stdint.h>

/* All zeros for a missing title. Equal titles have equal bytes. One is kept for each ISBN. */
typedef struct bl_title_print {
    uint8_t script;
    uint8_t words, main_words; /* of `hashes`: the main title's come first, then the subtitle's */
    uint8_t number;            /* the main title's first; like the next two, 0 for none */
    uint8_t volume, part;
    uint16_t hashes[11];
    uint32_t spelling; /* of the whole main title, wherever its spaces are */
} bl_title_print;

typedef enum bl_title_verdict {
    BL_TITLES_CONFLICT,
    BL_TITLES_NO_VERDICT, /* one is missing, their scripts differ, or it is too close to call */
    BL_TITLES_AGREE
} bl_title_verdict;

/* `text` is valid UTF-8, with BL_PADDING readable bytes after it. Allocates nothing. */
void bl_title_print_of(const char *text, size_t size, bl_title_print *print);

/* The order of the two does not matter. */
bl_title_verdict bl_titles_compare(const bl_title_print *first, const bl_title_print *second);

#endif
