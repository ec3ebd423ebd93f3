/* The words that mean something of their own in a title, and the letters that words are made of. */
#ifndef BL_TITLES_LEXICON_H
#define BL_TITLES_LEXICON_H

#include <stddef.h>
#include <stdint.h>

typedef enum bl_word_kind {
    BL_WORD_PLAIN,
    BL_WORD_SMALL,   /* an article, a conjunction, a preposition */
    BL_WORD_GENRE,   /* says nothing at the start of a subtitle */
    BL_WORD_EDITION, /* ends an edition note */
    BL_WORD_VOLUME,  /* stands before a volume's number */
    BL_WORD_NUMBER,
    BL_WORD_PLACEHOLDER /* a whole title, without its spaces and punctuation */
} bl_word_kind;

typedef struct bl_word {
    uint64_t key;
    bl_word_kind kind;
    uint32_t value;
} bl_word;

enum { BL_LEXICON_BITS = 11, BL_KEY_STEP = 7, BL_MOST_FOLDED = 20 };

/* A word's key grows by a letter, or by another key of `letters` letters. Being linear, it is the
 * same however the word is cut up, and it is exact for up to nine ASCII letters. */
static inline uint64_t bl_key_append(uint64_t key, uint64_t more, unsigned letters) {
    unsigned turn = letters * BL_KEY_STEP;
    return (key << (turn & 63) | key >> (-turn & 63)) ^ more;
}

static inline uint64_t bl_key_mix(uint64_t key) {
    return key * 0x9E3779B97F4A7C15U;
}

static inline uint64_t bl_letter_key(uint32_t code) {
    return code < 0x80 ? code : bl_key_mix(code);
}

/* An open hash table that any thread may ask for. */
const bl_word *bl_lexicon(void);

/* The word's slot, or the empty one, of kind BL_WORD_PLAIN, where it would be. */
static inline size_t bl_lexicon_slot(const bl_word *lexicon, uint64_t key) {
    size_t slot = bl_key_mix(key) >> (64 - BL_LEXICON_BITS);
    while (lexicon[slot].key && lexicon[slot].key != key)
        slot = (slot + 1) % (1U << BL_LEXICON_BITS);
    return slot;
}

/* Writes a character without case, accents, ligature or width, and anything but a letter or digit
 * as the ASCII that plays its part. Returns how many characters that makes. */
size_t bl_fold(uint32_t code, int32_t out[BL_MOST_FOLDED]);

#endif
