/* Writes a book as a row of a table, a line of a list or a sentence. */
#include "bench/generate/writers.h"

#include "bench/generate/iso2709.h"
#include "bench/generate/json.h"
#include "bench/generate/xml.h"
#include "engine/base/array.h"

static void add_phrase(bl_buffer *out, const bl_phrase *phrase) {
    bl_buffer_add(out, phrase->text, phrase->size);
}

static void add_csv_cell(bl_buffer *out, const bl_phrase *cell) {
    if (!memchr(cell->text, ',', cell->size) && !memchr(cell->text, '"', cell->size)) {
        add_phrase(out, cell);
        return;
    }
    bl_buffer_add_char(out, '"');
    for (size_t i = 0; i < cell->size; i++) {
        if (cell->text[i] == '"')
            bl_buffer_add_char(out, '"');
        bl_buffer_add_char(out, cell->text[i]);
    }
    bl_buffer_add_char(out, '"');
}

#define HEADER(d)                                                                                  \
    "id" d "isbn" d "title" d "author" d "publisher" d "year" d "language" d "subject\n"

static void write_row(const bl_book *book, char delimiter,
                      void (*add_cell)(bl_buffer *, const bl_phrase *), bl_buffer *out) {
    const bl_phrase *cells[] = {&book->id,        &book->isbn, &book->title,    &book->author,
                                &book->publisher, &book->year, &book->language, &book->subject};
    for (size_t i = 0; i < BL_COUNT(cells); i++) {
        if (i)
            bl_buffer_add_char(out, delimiter);
        add_cell(out, cells[i]);
    }
    bl_buffer_add_char(out, '\n');
}

static void write_csv(const bl_book *book, bl_buffer *out) {
    write_row(book, ',', add_csv_cell, out);
}

static void write_tsv(const bl_book *book, bl_buffer *out) {
    write_row(book, '\t', add_phrase, out);
}

static void add_phrase_and(bl_buffer *out, const bl_phrase *phrase, const char *text) {
    add_phrase(out, phrase);
    bl_buffer_add_string(out, text);
}

static void write_list(const bl_book *book, bl_buffer *out) {
    add_phrase_and(out, &book->isbn, "\n");
}

static void write_text(const bl_book *book, bl_buffer *out) {
    add_phrase_and(out, &book->author, " wrote ");
    add_phrase_and(out, &book->title, ". It came out with ");
    add_phrase_and(out, &book->publisher, " in ");
    add_phrase_and(out, &book->year, " (ISBN ");
    add_phrase_and(out, &book->isbn, ") and is shelved under ");
    add_phrase_and(out, &book->subject, ".\n");
}

static const bl_book_writer writers[] = {
    {"csv", "csv", HEADER(","), "", write_csv},
    {"tsv", "tsv", HEADER("\t"), "", write_tsv},
    {"list", "list", "", "", write_list},
    {"text", "txt", "", "", write_text},
    {"marc", "mrc", "", "", bl_write_iso2709},
    {"marcxml", "marcxml", BL_MARCXML_OPENING, "</collection>\n", bl_write_marcxml},
    {"onix", "onix", BL_ONIX_OPENING, "</ONIXMessage>\n", bl_write_onix},
    {"jsonl", "jsonl", "", "", bl_write_json_line},
};

const bl_book_writer *bl_book_writer_at(size_t index) {
    return index < BL_COUNT(writers) ? &writers[index] : NULL;
}

const bl_book_writer *bl_book_writer_named(const char *format) {
    for (size_t i = 0; i < BL_COUNT(writers); i++)
        if (strcmp(writers[i].format, format) == 0)
            return &writers[i];
    return NULL;
}
