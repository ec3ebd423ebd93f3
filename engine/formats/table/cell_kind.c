/* What a sampled cell looks like. */
#include "engine/formats/table/cell_kind.h"

#include "engine/formats/names.h"

enum {
    LONG_NUMBER = 5,   /* digits, more than a year has */
    CELL_START = 120,  /* bytes that are looked at */
    LONGEST_LABEL = 5, /* letters, as in eISBN */
    TRIMMINGS = 6      /* bytes around a value, as in ="..." with its quotes doubled */
};

typedef struct {
    unsigned letters, longest_number;
} makeup;

static bool is_digit(uint32_t code) {
    return code - '0' < 10 || code - 0xFF10 < 10 || code - 0x660 < 10 || code - 0x6F0 < 10;
}

static makeup makeup_of(const bl_text *text) {
    makeup found = {0};
    unsigned digits = 0;
    for (uint32_t at = text->span.start; at < text->span.end;) {
        bl_char next = bl_text_char(text, at);
        bool digit = is_digit(next.code);
        bool punctuation = next.code - 0x2000 < 0x1040 || next.code >= BL_NO_CHAR;
        bool letter =
            !digit && ((next.code | 0x20) - 'a' < 26 || (next.code >= 0xC0 && !punctuation));
        digits = letter || next.code == '/' ? 0 : digits + digit;
        found.letters += letter;
        found.longest_number = BL_MAX(found.longest_number, digits);
        at = next.next;
    }
    return found;
}

static bool says_nothing(const bl_text *cell) {
    static const char *const nothings[] = {"", "-", "?", "n/a", "na", "null", "none", "nan", "\\n"};
    for (size_t i = 0; i < BL_COUNT(nothings); i++)
        if (bl_name_equals(cell, nothings[i]))
            return true;
    return false;
}

static bool starts_with(const bl_text *cell, const bl_reading *value) {
    bl_text before = *cell;
    before.span.end = value->raw.start;
    unsigned letters = makeup_of(&before).letters;
    return letters == 0 || bl_name_equals(&before, "urn:isbn:") ||
           (letters <= LONGEST_LABEL && bl_name_meaning_of(&before).verdict == BL_NAME_ISBN);
}

static bl_cell_kind kind_of_value(const bl_text *cell, const bl_reading *value) {
    const char *raw = cell->data + value->raw.start;
    if (value->notes & (BL_NOTE_PADDED | BL_NOTE_SHORT))
        return value->notes & BL_NOTE_SHORT ? BL_CELL_SHORT : BL_CELL_PADDED;
    switch (value->status) {
    case BL_STATUS_VALID:
    case BL_STATUS_PLACEHOLDER: return BL_CELL_ISBN;
    case BL_STATUS_BAD_CHECKSUM:
        return memcmp(raw, "978", 3) == 0 || memcmp(raw, "979", 3) == 0 ? BL_CELL_ISBN
                                                                        : BL_CELL_NUMBER;
    case BL_STATUS_LOSSY: return raw[0] == '9' && raw[2] == '7' ? BL_CELL_ISBN : BL_CELL_NUMBER;
    case BL_STATUS_NOT_ISBN: return BL_CELL_OTHER_ID;
    default: return BL_CELL_NUMBER;
    }
}

bl_cell_kind bl_cell_kind_of(const bl_text *cell, bool *alone) {
    bl_value_reader reader = {.text = *cell, .kind = BL_FIELD_ISBN};
    reader.text.span.end = BL_MIN(cell->span.end, cell->span.start + CELL_START);
    *alone = false;
    makeup found = makeup_of(&reader.text);
    if (found.longest_number < LONG_NUMBER)
        return says_nothing(cell) ? BL_CELL_EMPTY : found.letters ? BL_CELL_WORDS : BL_CELL_CODE;
    bl_reading value;
    if (!bl_read_value(&reader, &value) || !starts_with(cell, &value))
        return found.letters > found.longest_number ? BL_CELL_WORDS : BL_CELL_CODE;
    bl_cell_kind kind = kind_of_value(cell, &value);
    *alone = kind == BL_CELL_ISBN && cell->span.end - value.raw.end <= TRIMMINGS / 2 &&
             value.raw.start - cell->span.start <= TRIMMINGS;
    return kind;
}

bool bl_cell_holds_isbn(const bl_text *cell) {
    bl_value_reader reader = {.text = *cell, .kind = BL_FIELD_SHARED};
    for (bl_reading value; bl_read_value(&reader, &value);)
        if (value.status == BL_STATUS_VALID)
            return true;
    return false;
}

bool bl_cell_holds_bare_isbn10(const bl_text *cell) {
    bl_value_reader reader = {.text = *cell, .kind = BL_FIELD_SHARED};
    for (bl_reading value; bl_read_value(&reader, &value);)
        if (value.status == BL_STATUS_VALID && value.notes == BL_NOTE_ISBN10 &&
            value.raw.end - value.raw.start == 10)
            return true;
    return false;
}

bool bl_cell_needs_field(const bl_text *cell) {
    bl_value_reader reader = {.text = *cell, .kind = BL_FIELD_ISBN};
    for (bl_reading value; bl_read_value(&reader, &value);)
        if (value.status == BL_STATUS_VALID && value.notes &&
            !(value.notes & (BL_NOTE_LABELLED | BL_NOTE_URN)))
            return true;
    return false;
}
