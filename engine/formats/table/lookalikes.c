/* Tells SQL dumps, and cells of ISBN-10s in what is otherwise running text. */
#include "engine/formats/table/lookalikes.h"

#include "engine/formats/lines.h"
#include "engine/formats/table/cell_kind.h"

enum { FIRST_LINES = 100, TEN = 10 };

static bool is_statement(const char *line, uint32_t size) {
    static const char *const openings[] = {"INSERT INTO ", "CREATE TABLE ", "COPY ", "insert into ",
                                           "create table "};
    for (size_t i = 0; i < BL_COUNT(openings); i++)
        if (size > strlen(openings[i]) && memcmp(line, openings[i], strlen(openings[i])) == 0)
            return line[size - 1] == '(' || memmem(line, size, "FROM stdin;", 11) ||
                   memmem(line, size, " VALUES", 7) || memmem(line, size, " values", 7) ||
                   memcmp(line + size - 2, ");", 2) == 0;
    return false;
}

bool bl_is_sql_dump(const bl_chunk *sample) {
    uint32_t at = sample->at;
    for (int lines = 0; lines < FIRST_LINES && at < sample->size; lines++) {
        uint32_t end = bl_find_break(sample->data, at, sample->size);
        if (is_statement(sample->data + at, end - at))
            return true;
        if (!bl_pass_break(sample, end, &at))
            break;
    }
    return false;
}

static bool is_among(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

/* An attribute's value does not count, since its name may be the label. */
static bool is_enclosed_ten(const char *data, uint32_t at) {
    if (!is_among(data[at - 1], "'\">\t") || data[at - 2] == '=' ||
        !is_among(data[at + TEN], "'\"<\t\r\n"))
        return false;
    for (uint32_t i = 0; i < TEN; i++)
        if (!is_among(data[at + i], i + 1 < TEN ? "0123456789" : "0123456789Xx"))
            return false;
    return true;
}

bool bl_has_enclosed_isbn10s(const bl_chunk *sample, uint32_t fewest) {
    uint32_t numbers = 0, isbns = 0;
    for (uint32_t at = sample->at + 2; at + TEN < sample->size; at++) {
        if (sample->data[at] < '0' || sample->data[at] > '9' || !is_enclosed_ten(sample->data, at))
            continue;
        bl_text number = bl_text_of(sample->data + at, TEN);
        numbers++;
        isbns += bl_cell_holds_bare_isbn10(&number);
    }
    return isbns >= fewest && isbns * 2 > numbers;
}
