/* BibTeX and BibLaTeX. An entry is a record; comments, strings and preambles are not. */
#include "engine/formats/citations/bibtex_rewrite.h"
#include "engine/formats/citations/citations.h"
#include "engine/formats/citations/description.h"
#include "engine/formats/names.h"
#include "engine/formats/stanzas.h"

#include <ctype.h>
#include <strings.h>

/* A value still open this far past a line that starts like an entry has lost its closing mark. So
 * has one whose braces pile up after that line, which spares a run of such entries the long look.
 */
enum { LONGEST_QUOTED_ENTRY = 16 << 10, DEEPEST_QUOTED_ENTRY = 16, END = -1 };

typedef struct cursor {
    const char *data;
    uint32_t at, size;
    bool starved; /* it has looked past `size` */
} cursor;

typedef enum outcome { NO_ENTRY, WHOLE, UNCLOSED, UNBALANCED, CUT_OFF } outcome;

static int peek(cursor *self) {
    self->starved |= self->at >= self->size;
    return self->at < self->size ? (unsigned char)self->data[self->at] : END;
}

static bool is_in_word(int byte) {
    return isalnum(byte) || (byte > ' ' && !strchr("{}()\",=#%@", byte));
}

static bl_span take_word(cursor *self) {
    uint32_t start = self->at;
    while (is_in_word(peek(self)))
        self->at++;
    return (bl_span){start, self->at};
}

/* Passes over blanks and comments, and peeks. */
static int next_mark(cursor *self) {
    for (int byte; (byte = peek(self)) != END;) {
        if (byte > ' ' && byte != '%')
            return byte;
        self->at = byte == '%' ? bl_find_break(self->data, self->at, self->size) : self->at + 1;
    }
    return END;
}

static bool word_is(const cursor *self, bl_span word, const char *text) {
    return word.end - word.start == strlen(text) &&
           strncasecmp(self->data + word.start, text, strlen(text)) == 0;
}

/* Passes over "@book{". Returns the mark that will close the entry, or 0 if it is none. */
static int take_opening(cursor *self, bl_span *type) {
    self->at++;
    next_mark(self);
    *type = take_word(self);
    if (type->end == type->start || !isalpha((unsigned char)self->data[type->start]))
        return 0;
    int mark = next_mark(self);
    self->at += mark == '{' || mark == '(';
    return mark == '{' ? '}' : mark == '(' ? ')' : 0;
}

static bool entry_starts_line(cursor *self) {
    cursor ahead = *self;
    bl_span type;
    bool starts = bl_is_break(self->data[self->at - 1]) && take_opening(&ahead, &type);
    self->starved |= ahead.starved;
    return starts;
}

/* Passes over text up to and with `closer`, outside braces. Unless `patient`, text that stays open
 * ends where the next entry seems to start. */
static outcome pass_text(cursor *self, int closer, bool patient) {
    uint32_t depth = 0, entry = 0;
    for (int byte; (byte = peek(self)) != END; self->at++) {
        if (depth == 0 && byte == closer && (byte != '"' || self->data[self->at - 1] != '\\')) {
            self->at++;
            return WHOLE;
        }
        if (byte == '}' && depth-- == 0) {
            self->at++;
            return UNBALANCED;
        }
        depth += byte == '{';
        if (byte == '@' && !entry && !patient && entry_starts_line(self))
            entry = self->at;
        if (entry && (self->at - entry > LONGEST_QUOTED_ENTRY || depth > DEEPEST_QUOTED_ENTRY))
            break;
    }
    self->at = entry ? entry : self->at;
    return entry ? UNBALANCED : CUT_OFF;
}

static void add_value(const bl_strings *chosen, const cursor *self, bl_span name, bl_span value,
                      bl_batch *batch) {
    if (!batch || name.end == name.start || value.end == value.start)
        return;
    if (batch->wanted_details)
        bl_bibtex_describe(self->data, name, value, batch);
    bl_name_meaning meaning = bl_name_meaning_of(&(bl_text){self->data, name, BL_ESCAPING_NONE});
    if (word_is(self, name, "sbn"))
        meaning = (bl_name_meaning){.verdict = BL_NAME_ISBN, .kind = BL_FIELD_MARC};
    if (chosen->count ? !bl_citations_chose(chosen, self->data, name)
                      : meaning.verdict != BL_NAME_ISBN)
        return;
    bl_batch_add_field(batch, value,
                       (bl_field){.name = self->data + name.start,
                                  .name_size = (uint8_t)BL_MIN(name.end - name.start, UINT8_MAX),
                                  .role = (uint8_t)meaning.role,
                                  .kind = (uint8_t)meaning.kind});
}

/* A lost brace may have let the last value swallow other fields. */
static outcome judge_unclosed(const cursor *self, bl_span last) {
    return memchr(self->data + last.start, '=', last.end - last.start) ? UNBALANCED : UNCLOSED;
}

static outcome read_fields(const bl_strings *chosen, cursor *self, int closer, bl_batch *batch) {
    bl_span name = {0}, word = {0}, value = {0};
    for (int mark; (mark = next_mark(self)) != END;) {
        if (mark == '@')
            return judge_unclosed(self, value);
        if (is_in_word(mark)) {
            word = take_word(self);
            if (isdigit(mark)) /* any other word is a name, or a string's */
                add_value(chosen, self, name, word, batch);
            continue;
        }
        uint32_t start = ++self->at;
        if (mark == closer)
            return WHOLE;
        if (mark == '=' || mark == ',')
            name = mark == '=' ? word : (bl_span){0};
        if (mark != '{' && mark != '"')
            continue;
        outcome text = pass_text(self, mark == '{' ? '}' : '"', false);
        if (text != WHOLE)
            return text;
        value = (bl_span){start, self->at - 1};
        add_value(chosen, self, name, value, batch);
    }
    return CUT_OFF;
}

/* Reads on from an entry's opening mark. */
static outcome read_entry(const bl_strings *chosen, cursor *self, int closer, bl_batch *batch) {
    next_mark(self);
    bl_span key = {self->at, self->at};
    for (int byte; (byte = peek(self)) > ' ' && byte != ',' && byte != '=' && byte != closer;)
        key.end = ++self->at;
    if (next_mark(self) == '=') /* there is no key */
        self->at = key.start;
    else if (batch)
        bl_batch_add_detail(batch, BL_DETAIL_ID, key, BL_ESCAPING_NONE);
    return read_fields(chosen, self, closer, batch);
}

/* Whether "{key, name =" follows, which makes the word before it an entry's type. */
static bool entry_follows(cursor *self) {
    if (peek(self) != '{')
        return false;
    cursor ahead = *self;
    ahead.at++;
    take_word(&ahead);
    bool follows = next_mark(&ahead) == ',';
    if (follows) {
        ahead.at++;
        next_mark(&ahead);
        take_word(&ahead);
        follows = next_mark(&ahead) == '=';
    }
    self->starved |= ahead.starved;
    return follows;
}

/* Reads a word of what lies between entries, or the entry that it opens without an at sign. */
static outcome read_between(const bl_strings *chosen, cursor *self, bl_batch *batch) {
    int byte = peek(self);
    uint32_t start = self->at;
    self->at = byte == '%' ? bl_find_break(self->data, self->at, self->size) : self->at + 1;
    while (isalnum(byte) && (isalnum(peek(self)) || peek(self) == '@'))
        self->at++;
    self->starved |= byte == '%' && self->at == self->size;
    if (!isalpha(byte) || !entry_follows(self))
        return NO_ENTRY;
    self->at++;
    outcome entry = read_entry(chosen, self, '}', batch);
    if (entry == WHOLE && batch)
        bl_batch_remark(batch, start, "it lacks its @; it was read all the same");
    return entry;
}

/* Reads an entry, or a word of what lies between entries. `batch` may be NULL. */
static outcome read_item(const bl_strings *chosen, cursor *self, bl_batch *batch) {
    if (peek(self) != '@')
        return read_between(chosen, self, batch);
    bl_span type;
    int closer = take_opening(self, &type);
    if (!closer)
        return self->starved && !word_is(self, type, "comment") ? CUT_OFF : NO_ENTRY;
    bool comment = word_is(self, type, "comment");
    if (comment || word_is(self, type, "string") || word_is(self, type, "preamble"))
        return pass_text(self, closer, comment) == CUT_OFF ? CUT_OFF : NO_ENTRY;
    return read_entry(chosen, self, closer, batch);
}

static bool parse_bibtex(const void *plan, bl_chunk *chunk, bl_batch *batch, bl_failure *failure) {
    while (chunk->at < chunk->stop) {
        cursor self = {chunk->data, chunk->at, chunk->size, false};
        outcome item = read_item(plan, &self, batch);
        bl_span span = {chunk->at, self.at};
        if (self.starved && !chunk->last) {
            bl_batch_drop_record(batch);
            break;
        }
        if (item == CUT_OFF)
            return bl_fail(failure, BL_ERROR_CONTENT, "the file is cut off");
        if (item == UNCLOSED)
            bl_batch_remark(batch, span.start, "it is never closed; it was read all the same");
        if (item == UNBALANCED)
            bl_batch_pass_over(batch, span, "its braces or quotes do not pair");
        else if (item != NO_ENTRY)
            bl_batch_end_record(batch, span);
        chunk->at = self.at;
    }
    return true;
}

static bool guess_bibtex(const void *plan, bl_chunk *chunk) {
    while (bl_guess_line(plan, chunk) && chunk->at < chunk->size)
        if (chunk->data[chunk->at] == '@')
            return true;
    return false;
}

/* A file that does not start with an entry must be mostly entries, and headings for the rest. */
static bool recognises_bibtex(const bl_sample *sample, uint32_t start) {
    uint32_t inside = 0, outside = 0;
    for (bl_span rest = {start, sample->size}, line;
         bl_take_content_line(sample->data, &rest, &line);) {
        cursor self = {sample->data, line.start, sample->size, false};
        bool at_sign = next_mark(&self) == '@';
        cursor opening = self;
        bl_span type;
        if (!at_sign || !take_opening(&opening, &type)) {
            if (!bl_is_heading(sample->data, line))
                return false;
            outside += word_is(&self, at_sign ? type : line, "comment") ? 0 : line.end - line.start;
            continue;
        }
        bool is_entry = read_item(NULL, &self, NULL) != NO_ENTRY;
        bool has_field = memchr(sample->data + line.start, '=', self.at - line.start);
        if (outside == 0 && (has_field || !is_entry))
            return true;
        inside += has_field ? self.at - line.start : 0;
        rest.start = self.at;
    }
    return inside > outside / 2;
}

static bool open_bibtex(const bl_sample *sample, const bl_format_options *options,
                        bl_layout *layout, bl_failure *failure) {
    (void)sample;
    (void)failure;
    bl_citations_open(options, "BibTeX", "fields named for ISBNs", layout);
    return true;
}

const bl_format bl_format_bibtex = {.name = "bibtex",
                                    .recognises = recognises_bibtex,
                                    .open = open_bibtex,
                                    .close = bl_citations_close,
                                    .guess = guess_bibtex,
                                    .parse = parse_bibtex,
                                    .rewrite = bl_bibtex_rewrite,
                                    .separators = " \t\r\n",
                                    .no_field_warning = BL_NO_FIELD_WARNING};
