/* Reads a title into its print: the words that tell it from others, its numbers and its script. */
#include "engine/base/array.h"
#include "engine/text/text.h"
#include "engine/titles/lexicon.h"
#include "engine/titles/title.h"

#include <endian.h>

enum { LATIN = 1, HANGUL = 2, HAN = 3, THAI = 4, OTHER_SCRIPTS = 5 };
enum { MOST_NUMBER = 250, LOWER = 251, MIDDLE = 252 }; /* 下 and 中; 上 is volume 1 */

/* As much of the reading as is taken back when words turn out to be a note. */
typedef struct progress {
    uint64_t spelling;
    uint8_t words, main_words, number;
} progress;

typedef struct reader {
    const bl_word *lexicon;
    bl_title_print *print;
    bool literal; /* small words and brackets count, since the title has nothing else */
    progress now, before_word, before_clause;
    uint64_t key, all; /* of the word being read, and of all before it */
    unsigned letters;
    uint32_t value;    /* of the word's digits */
    bool has_letter;   /* the word is more than digits */
    uint32_t unspaced; /* the previous character, in a script without spaces */
    unsigned run;      /* how many of those in a row */
    uint32_t last_number;
    bool in_subtitle, after_volume_word;
    unsigned depth, note_words; /* of brackets, and inside them */
    uint32_t note_number;       /* a volume's, if the brackets hold no more */
    unsigned foreign_letters;
} reader;

static uint8_t small_number(uint32_t value) {
    return (uint8_t)((value + 249) % MOST_NUMBER + 1);
}

static bool opens_subtitle(const reader *in) {
    return in->in_subtitle && !in->depth && in->now.words == in->now.main_words;
}

static inline void add_word(reader *in, uint64_t key, unsigned letters) {
    in->after_volume_word = false;
    in->last_number = 0;
    if (in->depth) {
        in->note_words++;
        return;
    }
    in->before_word = in->now;
    if (!in->in_subtitle)
        in->now.spelling = bl_key_append(in->now.spelling, key, letters);
    if (in->now.words == BL_COUNT(in->print->hashes))
        return;
    /* A final s, which shows in the key of up to nine letters, is a plural's or possessive's. */
    key = letters > 3 && (key & 0x3F) == ('s' & 0x3F) ? key ^ 's' : bl_key_append(key, 0, 1);
    in->print->hashes[in->now.words++] = (uint16_t)(bl_key_mix(key) >> 48);
    in->now.main_words += !in->in_subtitle;
}

static void add_volume(reader *in, uint8_t volume) {
    if (in->depth)
        in->note_number = volume;
    else if (!in->print->volume)
        in->print->volume = volume;
    else
        in->print->part = volume;
    in->after_volume_word = false;
}

static void take_back_word(reader *in) {
    if (in->depth)
        in->note_words -= in->note_words > 0;
    else
        in->now = in->before_word;
    in->last_number = 0;
}

static void add_number(reader *in, uint32_t value) {
    if (in->after_volume_word && !in->literal) {
        take_back_word(in);
        add_volume(in, small_number(value));
        return;
    }
    if (in->depth && value < 100) {
        in->note_number = small_number(value);
        return;
    }
    bool stands_alone = opens_subtitle(in) && value < 100;
    add_word(in, ~(uint64_t)value << 8, 1);
    in->last_number = value;
    if (!in->depth && !in->now.number && (!in->in_subtitle || stands_alone))
        in->now.number = small_number(value);
}

static void drop_edition_note(reader *in) {
    if (in->depth)
        in->note_words++;
    else if (in->before_clause.words)
        in->now = in->before_clause;
    else if (in->before_word.words)
        take_back_word(in);
}

static void add_listed_word(reader *in, const bl_word *word) {
    bool follows_volume_word = in->after_volume_word;
    if (word->kind == BL_WORD_NUMBER) {
        add_number(in, word->value);
        if (in->key == 'v' && !follows_volume_word) { /* as in "v. 2" */
            in->after_volume_word = true;
            in->note_number = 0;
        }
    } else if (word->kind == BL_WORD_EDITION && in->now.words) {
        drop_edition_note(in);
    } else if (word->kind != BL_WORD_GENRE || !opens_subtitle(in)) {
        add_word(in, in->key, in->letters);
        in->after_volume_word = word->kind == BL_WORD_VOLUME;
    }
}

static inline void end_word(reader *in) {
    if (!in->letters)
        return;
    const bl_word *word = &in->lexicon[bl_lexicon_slot(in->lexicon, in->key)];
    if (!in->has_letter)
        add_number(in, in->value);
    else if (word->kind == BL_WORD_PLAIN || in->literal)
        add_word(in, in->key, in->letters);
    else if (word->kind == BL_WORD_SMALL)
        in->after_volume_word = false;
    else
        add_listed_word(in, word);
    in->all = bl_key_append(in->all, in->key, in->letters);
    in->key = in->letters = in->value = 0;
    in->has_letter = false;
}

static uint8_t volume_named_by(uint32_t code) {
    if (code == U'上')
        return 1;
    if (code == U'中')
        return MIDDLE;
    return code == U'下' ? LOWER : 0;
}

/* Without spaces each pair of characters is a word, and so is a character that stands alone. */
static inline void end_run(reader *in) {
    if (!in->run)
        return;
    uint8_t volume = volume_named_by(in->unspaced);
    if (in->run == 1 && volume && in->now.words)
        add_volume(in, volume);
    else if (in->run == 1)
        add_word(in, bl_letter_key(in->unspaced), 1);
    else if (volume && !in->depth && !in->now.number)
        in->now.number = volume;
    in->run = 0;
}

static uint32_t place_in(const uint32_t *codes, uint32_t code) {
    for (uint32_t i = 0; codes[i]; i++)
        if (codes[i] == code)
            return i + 1;
    return 0;
}

static void read_unspaced(reader *in, uint32_t code) {
    uint32_t digit = place_in(U"一二三四五六七八九十", code);
    if (digit) {
        end_run(in);
        in->value = digit == 10 ? 10 * BL_MAX(in->value, 1) : in->value + digit;
        in->letters++;
        return;
    }
    end_word(in);
    in->all = bl_key_append(in->all, bl_letter_key(code), 1);
    bool counts_volumes = place_in(U"巻卷册冊部", code);
    uint32_t number = in->run ? 0 : in->last_number;
    if (number && (counts_volumes || code == U'版')) {
        take_back_word(in);
        if (counts_volumes)
            add_volume(in, small_number(number));
    } else if (code == U'第' || (counts_volumes && (!in->run || volume_named_by(in->unspaced)))) {
        end_run(in);
    } else {
        if (in->run++)
            add_word(in, bl_key_append(bl_letter_key(in->unspaced), bl_letter_key(code), 1), 2);
        in->unspaced = code;
    }
}

static uint8_t script_of(uint32_t code) {
    if (code < 0x370 || (code >= 0x1D00 && code < 0x2E80))
        return LATIN;
    if (code >= 0x1100 && code < 0x1200)
        return HANGUL;
    if (code >= 0xE00 && code < 0xF00)
        return THAI;
    if (code >= 0x400 && code < 0x530)
        code = 0x400;
    if (code >= 0x600 && code < 0x780)
        code = 0x600;
    /* Most other alphabets have a block of 128 to themselves. */
    return code >= 0x2E80 ? HAN : (uint8_t)(OTHER_SCRIPTS + BL_MAX(code, 0x380U) / 128);
}

static void read_letter(reader *in, uint32_t code) {
    uint8_t script = script_of(code);
    bool unspaced = script == HAN || script == THAI;
    /* One Greek letter is a symbol, and does not make a title Greek. */
    if (script != LATIN && !in->depth && in->print->script == LATIN &&
        (unspaced || in->foreign_letters++))
        in->print->script = script;
    if (unspaced) {
        read_unspaced(in, code);
        return;
    }
    end_run(in);
    in->key = bl_key_append(in->key, bl_letter_key(code), 1);
    in->letters++;
    in->value = in->value * 10 + (code - '0');
    in->has_letter |= code > '9';
}

static void read_bracket(reader *in, bool opens) {
    if (opens && in->depth++ == 0)
        in->note_words = in->note_number = 0;
    if (!opens && in->depth && --in->depth == 0 && in->note_number && !in->note_words)
        add_volume(in, (uint8_t)in->note_number);
    in->after_volume_word = false;
    in->last_number = 0;
}

static bool is_digit(uint32_t code) {
    return code - '0' < 10;
}

static bool is_ascii_letter(uint32_t code) {
    return (code | 0x20) - 'a' < 26;
}

/* Whether the mark leaves its word whole: "King's", "A.B.C." and "1,000", but not "l'amour". */
static bool joins(const reader *in, uint32_t mark, uint32_t next) {
    if (mark == '\'' || mark == '`')
        return in->lexicon[bl_lexicon_slot(in->lexicon, in->key)].kind != BL_WORD_SMALL;
    if (mark == '.' && in->has_letter && in->letters <= 2 && is_ascii_letter(next))
        return in->lexicon[bl_lexicon_slot(in->lexicon, in->key)].kind <= BL_WORD_SMALL;
    return mark == ',' && in->letters && !in->has_letter && is_digit(next);
}

static void read_mark(reader *in, uint32_t mark, uint32_t next) {
    if (joins(in, mark, next))
        return;
    bool ends_sentence = mark == '.' && in->letters > 4 && next == ' ';
    bool is_dash = (mark == '-' || mark == '/') && !in->letters && !in->run && next == ' ';
    end_word(in);
    end_run(in);
    if (mark == '(' || mark == '[' || mark == ')' || mark == ']') {
        if (!in->literal)
            read_bracket(in, mark == '(' || mark == '[');
    } else if (!in->depth) {
        bool divides = mark == ':' || mark == ';' || mark == '=' || ends_sentence || is_dash;
        in->in_subtitle |= divides && in->now.words;
        if (divides || mark == ',')
            in->before_clause = in->now;
    }
}

static void read_character(reader *in, uint32_t code, uint32_t next) {
    if (code >= 0x80 || is_digit(code) || is_ascii_letter(code))
        read_letter(in, code);
    else
        read_mark(in, code, next);
}

/* Appends up to eight letters to the key without a branch on their number, and returns that. */
static inline unsigned append_letters(uint64_t *key, const unsigned char *text) {
    const uint64_t each = UINT64_C(0x0101010101010101), tops = each * 0x80;
    uint64_t word;
    memcpy(&word, text, sizeof word);
    word = be64toh(word) | each * 0x20;
    uint64_t low = word & ~tops;
    uint64_t others = (word | ~(low + each * (0x80 - 'a')) | (low + each * (0x7F - 'z'))) & tops;
    unsigned count = others ? (unsigned)__builtin_clzll(others) / 8 : 8;
    /* From eight bits a letter to BL_KEY_STEP. */
    low = (low & UINT64_C(0x00FF00FF00FF00FF)) | (low & UINT64_C(0xFF00FF00FF00FF00)) >> 1;
    low = (low & UINT64_C(0x0000FFFF0000FFFF)) | (low & UINT64_C(0xFFFF0000FFFF0000)) >> 2;
    low = (low & UINT64_C(0x00000000FFFFFFFF)) | (low & UINT64_C(0xFFFFFFFF00000000)) >> 4;
    *key = bl_key_append(*key, low >> (8 - count) * BL_KEY_STEP, count);
    return count;
}

/* The common case, with its state in registers: a run of ASCII letters, and a space after it. */
static inline size_t read_ascii_word(reader *in, const unsigned char *text, size_t at,
                                     size_t size) {
    end_run(in);
    uint64_t key = in->key;
    size_t start = at;
    if (size - at >= sizeof key)
        at += append_letters(&key, text + at);
    for (; at < size && is_ascii_letter(text[at]); at++)
        key = bl_key_append(key, text[at] | 0x20U, 1);
    in->key = key;
    in->letters += (unsigned)(at - start);
    in->has_letter = true;
    if (at == size || text[at] != ' ')
        return at;
    end_word(in);
    return at + 1;
}

static void read_title(reader *in, const char *text, size_t size) {
    const unsigned char *bytes = (const unsigned char *)text;
    *in->print = (bl_title_print){.script = LATIN};
    for (size_t at = 0; at < size;) {
        if (is_ascii_letter(bytes[at])) {
            at = read_ascii_word(in, bytes, at, size);
            continue;
        }
        uint32_t code = bytes[at];
        size_t length = code < 0x80 ? 1 : bl_utf8_decode(text + at, size - at, &code);
        at += BL_MAX(length, 1);
        int32_t folded[BL_MOST_FOLDED];
        folded[0] = (int32_t)code;
        size_t count = code < 0x80 ? 1 : bl_fold(code, folded);
        for (size_t i = 0; i < count; i++)
            read_character(in, (uint32_t)folded[i], at < size ? bytes[at] : 0);
    }
    end_word(in);
    end_run(in);
}

static bool is_placeholder(const reader *in) {
    return in->all == bl_key_append('n', 'a', 1) ||
           in->lexicon[bl_lexicon_slot(in->lexicon, in->all)].kind == BL_WORD_PLACEHOLDER;
}

void bl_title_print_of(const char *text, size_t size, bl_title_print *print) {
    reader in = {.lexicon = bl_lexicon(), .print = print};
    read_title(&in, text, size);
    if (!in.now.words) {
        in = (reader){.lexicon = in.lexicon, .print = print, .literal = true};
        read_title(&in, text, size);
    }
    if (!in.now.words || is_placeholder(&in)) {
        *print = (bl_title_print){0};
        return;
    }
    print->words = in.now.words;
    print->main_words = in.now.main_words;
    print->number = in.now.number;
    print->spelling = (uint32_t)(bl_key_mix(in.now.spelling) >> 32);
    /* Words that were taken back leave nothing behind. */
    for (size_t i = print->words; i < BL_COUNT(print->hashes) && print->hashes[i]; i++)
        print->hashes[i] = 0;
}
