/* Takes a table that cells.h wrote as JSON Lines apart again. */
#include "engine/output/row_reader.h"

#include "engine/text/json_escapes.h"

#include <stdlib.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* Copies the string or number at `*at` as a C string, and moves past it and the mark after it.
 * The copy is never longer than what was passed. */
static char *take_token(const bl_text *line, uint32_t *at, char *out) {
    const char *data = line->data;
    bool quoted = data[*at] == '"';
    uint32_t next = *at + quoted;
    while (quoted ? data[next] != '"' : data[next] != ',' && data[next] != '}') {
        if (data[next] != '\\') {
            *out++ = data[next++];
            continue;
        }
        bl_char escaped = bl_json_unescape(line, next);
        out += bl_utf8_encode(escaped.code ? escaped.code : REPLACEMENT_CHARACTER, out);
        next = escaped.next;
    }
    *at = next + quoted + 1;
    *out++ = '\0';
    return out;
}

bool bl_read_row(bl_row_reader *reader, const char *line, size_t size) {
    char *out = size <= UINT32_MAX ? bl_buffer_room(&reader->strings, size) : NULL;
    if (!out)
        return false;
    bl_text text = bl_text_of(line, size);
    reader->names.count = reader->cells.count = 0;
    for (uint32_t at = 1; at < size;) {
        const char *name = out;
        char *cell = take_token(&text, &at, out);
        out = take_token(&text, &at, cell);
        if (!BL_PUSH(reader->names, name) || !BL_PUSH(reader->cells, cell))
            return false;
    }
    return true;
}

void bl_row_reader_free(bl_row_reader *reader) {
    free(reader->names.items);
    free(reader->cells.items);
    bl_buffer_free(&reader->strings);
}
