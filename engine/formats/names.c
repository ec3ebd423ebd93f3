/* Reads a name as lower-case words: "printISBN13" and "Print ISBN-13" are " print isbn 13 ". */
#include "engine/formats/names.h"

enum { LONGEST_NAME = 160, MOST_WORDS = 10, MOST_DIGITS = 4 };

/* With a space before and after each word, so that strstr can ask for a whole word or a part. */
typedef struct {
    char text[2 * LONGEST_NAME + 8];
    size_t size;
    unsigned words, digits;
} words;

typedef enum { GAP, LOWER, UPPER, DIGIT, FOREIGN } letter_class;

static const char *const isbn_signs[] = {"isbn", " sbn ", " i s b n ", "исбн",
                                         "书号", "書號",  "図書番号",  "도서번호",
                                         "ردمك", "شابک",  NULL};
static const char *const shared_signs[] = {
    " ean ", " eans ", " eancode ", "gtin", " print identifier ", " online identifier ", NULL};
static const char *const other_identifiers[] = {"issn",  " asin ", " upc ", " ismn ", " sku ",
                                                " doi ", " or ",   "oclc",  "lccn",   NULL};
static const char *const about_signs[] = {
    " count ",     " has ",    " is ",      " status ",   " type ",   " prefix ",   " date ",
    " url ",       " link ",   " source ",  " agency ",   " format ", " note",      " comment",
    " qualifier ", " check",   " valid ",   " flag ",     " total ",  " length ",   " group ",
    " publisher ", " title ",  " error",    " reason ",   " match ",  " verified ", " id ",
    " anzahl ",    " suffix ", " country ", " language ", " price ",  " num ",      NULL};
static const char *const cancelled_signs[] = {
    "invalid", "cancel", " wrong ", "incorrect", " bad ",   "erron",   "ungültig", "ungueltig",
    "falsch",  " annul", " anulad", " errat",    " 020 z ", " 010 z ", NULL};
static const char *const related_signs[] = {
    "related",   "parent",  " host ",         " series ",      "replace", "supersede",
    " similar ", " cited ", " other edition", " other format", " 773 z ", " 775 z ",
    " 776 z ",   " 780 z ", " 785 z ",        " 787 z ",       NULL};
static const char *const bare_names[] = {" isbn ", " isbn 10 ", " isbn 13 ", " isbns ",   " sbn ",
                                         " ean ",  " ean 13 ",  " gtin ",    " gtin 13 ", NULL};

/* Whole names, the best first. */
static const char *const id_names[] = {
    " record id ", " id ",  " control number ", " bib id ",     " book id ", " product id ",
    " item id ",   " sku ", " title id ",       " identifier ", " mms id ",  " key ",
    NULL};

static uint32_t narrowed(uint32_t code) {
    return code >= 0xFF01 && code <= 0xFF5E ? code - 0xFF01 + '!' : code;
}

static uint32_t lowered(uint32_t code) {
    bool capital = (code >= 'A' && code <= 'Z') || (code >= 0xC0 && code <= 0xDE && code != 0xD7) ||
                   (code >= 0x410 && code <= 0x42F);
    return capital ? code + 0x20 : code;
}

static bool is_space(uint32_t code) {
    return code <= ' ' || code == 0xA0 || code == 0x3000 || code == BL_NO_CHAR;
}

static letter_class class_of(uint32_t code) {
    if (code >= '0' && code <= '9')
        return DIGIT;
    if (lowered(code) != code)
        return UPPER;
    if ((code >= 'a' && code <= 'z') || (code >= 0xDF && code < 0x500))
        return LOWER;
    return code < 0xC0 || (code >= 0x2000 && code <= 0x303F) || is_space(code) ? GAP : FOREIGN;
}

static bool starts_word(letter_class before, letter_class here) {
    return here != before && !(before == UPPER && here == LOWER);
}

/* Too long a text gives no words. */
static void split(const bl_text *name, words *out) {
    out->size = out->words = out->digits = 0;
    letter_class before = GAP;
    uint32_t at = name->span.start;
    while (at < name->span.end && out->size < LONGEST_NAME) {
        bl_char next = bl_text_char(name, at);
        uint32_t code = narrowed(next.code);
        letter_class here = class_of(code);
        if (here != GAP && starts_word(before, here)) {
            out->text[out->size++] = ' ';
            out->words++;
        }
        if (here != GAP)
            out->size += bl_utf8_encode(lowered(code), out->text + out->size);
        out->digits += here == DIGIT;
        before = here;
        at = next.next;
    }
    if (at < name->span.end)
        out->size = 0;
    memcpy(out->text + out->size, " ", 2);
}

static bool has_any(const words *name, const char *const *signs) {
    for (; *signs; signs++)
        if (strstr(name->text, *signs))
            return true;
    return false;
}

/* How many entries of the list, from the one that is this name on; 0 if none is. */
static unsigned rank_in(const words *name, const char *const *list) {
    unsigned rank = 0;
    for (; *list; list++)
        rank += rank > 0 || strcmp(name->text, *list) == 0;
    return rank;
}

static bl_role role_of(const words *name) {
    if (has_any(name, cancelled_signs))
        return BL_ROLE_CANCELLED;
    if (has_any(name, related_signs))
        return BL_ROLE_RELATED;
    return strstr(name->text, " set ") ? BL_ROLE_SET : BL_ROLE_OWN;
}

static unsigned digits_of(const words *name) {
    bool ten = strstr(name->text, " 10 "), thirteen = strstr(name->text, " 13 ");
    return ten == thirteen ? 0 : ten ? 10 : 13;
}

bl_name_meaning bl_name_meaning_of(const bl_text *text) {
    words name;
    split(text, &name);
    bool shared = has_any(&name, shared_signs);
    bl_name_meaning meaning = {.role = role_of(&name)};
    if (name.words > MOST_WORDS || name.digits > MOST_DIGITS ||
        !(shared || has_any(&name, isbn_signs)))
        return meaning;
    meaning.verdict = has_any(&name, about_signs) ? BL_NAME_ABOUT_ISBNS : BL_NAME_ISBN;
    meaning.kind = shared || has_any(&name, other_identifiers) ? BL_FIELD_SHARED : BL_FIELD_ISBN;
    meaning.bare = rank_in(&name, bare_names) > 0;
    meaning.bar_code = !has_any(&name, isbn_signs) && !strstr(name.text, " identifier ");
    meaning.digits = meaning.bar_code ? 13 : digits_of(&name);
    return meaning;
}

unsigned bl_name_id_rank(const bl_text *text) {
    words name;
    split(text, &name);
    return rank_in(&name, id_names);
}

void bl_name_squash(const bl_text *text, char out[BL_SQUASHED_SIZE]) {
    _Static_assert(BL_SQUASHED_SIZE >= LONGEST_NAME + 8, "a name fits");
    words name;
    split(text, &name);
    *out++ = ' ';
    for (size_t i = 0; i < name.size; i++)
        if (name.text[i] != ' ')
            *out++ = name.text[i];
    memcpy(out, " ", 2);
}

/* The next character that is not a space, in lower case; 0 at the end. */
static uint32_t next_letter(const bl_text *text, uint32_t *at) {
    while (*at < text->span.end) {
        bl_char next = bl_text_char(text, *at);
        *at = next.next;
        if (!is_space(next.code))
            return lowered(next.code);
    }
    return 0;
}

bool bl_name_equals(const bl_text *name, const char *typed) {
    bl_text other = bl_text_of(typed, strlen(typed));
    for (uint32_t at = name->span.start, other_at = 0;;) {
        uint32_t letter = next_letter(name, &at);
        if (letter != next_letter(&other, &other_at))
            return false;
        if (letter == 0)
            return true;
    }
}
