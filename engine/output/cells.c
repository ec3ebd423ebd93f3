/* Writes the cells of our own tables. */
#include "engine/output/cells.h"

#include "engine/text/runs.h"

enum { LINE_NAME_WIDTH = 19 };

/* The first place from `at` on whose character might be escaped, or need to be, or need quotes. */
static uint32_t skip_ordinary(const bl_text *text, uint32_t at) {
    return at + (uint32_t)BL_ASCII_RUN(text->data + at, text->span.end - at, "\"\\&<],;");
}

static bool is_sign(uint32_t code) {
    return code == '=' || code == '+' || code == '-' || code == '@' || code == '\t' || code == '\r';
}

/* Spreadsheets skip white space before the sign. */
static bool starts_formula(const bl_text *text) {
    for (uint32_t at = text->span.start; at < text->span.end;) {
        bl_char next = bl_text_char(text, at);
        if (next.code != ' ' && next.code != '\n' && next.code != BL_NO_CHAR)
            return is_sign(next.code);
        at = next.next;
    }
    return false;
}

static bool needs_quotes(bl_table_format format, const bl_text *text) {
    for (uint32_t at = text->span.start; at < text->span.end;) {
        bl_char next = bl_text_char(text, at);
        if (format == BL_TABLE_TSV && next.code != BL_NO_CHAR)
            return next.code == '"';
        /* Where the list separator is a semicolon, one would start a cell that has no guard. */
        if (next.code < 0x80 && next.code && strchr("\",;\t\n", (int)next.code))
            return true;
        at = format == BL_TABLE_TSV ? next.next : skip_ordinary(text, next.next);
    }
    return false;
}

static void add_character(bl_buffer *out, bl_table_format format, bool quoted, uint32_t code) {
    char bytes[BL_UTF8_MAX];
    bool spacing = code == '\t' || code == '\n';
    if (format == BL_TABLE_JSONL && (code == '"' || code == '\\'))
        bl_buffer_add_char(out, '\\');
    else if (quoted && code == '"')
        bl_buffer_add_char(out, '"');
    if (spacing && format != BL_TABLE_CSV)
        bl_buffer_add_string(out, code == '\t' ? "\\t" : "\\n");
    else if (!spacing && (bl_is_control(code) || code == 0x2028 || code == 0x2029))
        bl_buffer_printf(out, "\\u%04x", code);
    else if (code != BL_NO_CHAR)
        bl_buffer_add(out, bytes, bl_utf8_encode(code, bytes));
}

static void add_characters(bl_buffer *out, bl_table_format format, bool quoted,
                           const bl_text *text) {
    for (uint32_t at = text->span.start; (at = bl_text_copy_run(text, at, out)) < text->span.end;) {
        bl_char next = bl_text_char(text, at);
        /* A CRLF becomes an LF, like our own line ends. */
        if (next.code != '\r' || next.next == text->span.end || text->data[next.next] != '\n')
            add_character(out, format, quoted, next.code);
        at = next.next;
    }
}

static void add_text_cell(bl_buffer *out, bl_table_format format, const bl_text *text) {
    bool for_spreadsheet = format == BL_TABLE_CSV || format == BL_TABLE_TSV;
    bool ordinary = skip_ordinary(text, text->span.start) == text->span.end;
    bool quoted =
        format == BL_TABLE_JSONL || (for_spreadsheet && !ordinary && needs_quotes(format, text));
    if (quoted)
        bl_buffer_add_char(out, '"');
    if (for_spreadsheet && starts_formula(text))
        bl_buffer_add_char(out, '\'');
    if (ordinary)
        bl_buffer_add(out, text->data + text->span.start, text->span.end - text->span.start);
    else
        add_characters(out, format, quoted, text);
    if (quoted)
        bl_buffer_add_char(out, '"');
}

void bl_add_string_cell(bl_buffer *out, bl_table_format format, const char *string) {
    bl_text text = bl_text_of(string, strlen(string));
    add_text_cell(out, format, &text);
}

void bl_row_start_cell(bl_row_writer *row, const char *name) {
    bool first = row->cells++ == 0;
    if (row->format == BL_TABLE_JSONL) {
        bl_buffer_add_string(row->out, first ? "{\"" : ",\"");
        bl_buffer_add_string(row->out, name);
        bl_buffer_add_string(row->out, "\":");
    } else if (row->format == BL_TABLE_LINES) {
        bl_buffer_printf(row->out, "%s%s:%*s", first ? "" : "\n", name,
                         LINE_NAME_WIDTH - 1 - (int)strlen(name), "");
    } else if (!first) {
        bl_buffer_add_char(row->out, row->format == BL_TABLE_CSV ? ',' : '\t');
    }
}

void bl_row_text(bl_row_writer *row, const char *name, const bl_text *text) {
    if (row->format == BL_TABLE_LINES && text->span.start == text->span.end)
        return;
    bl_row_start_cell(row, name);
    add_text_cell(row->out, row->format, text);
}

void bl_row_string(bl_row_writer *row, const char *name, const char *string) {
    bl_text text = bl_text_of(string, strlen(string));
    bl_row_text(row, name, &text);
}

void bl_row_number(bl_row_writer *row, const char *name, uint64_t number) {
    char digits[BL_NUMBER_SIZE];
    bl_row_start_cell(row, name);
    bl_buffer_add(row->out, digits, (size_t)(bl_write_number(digits, number) - digits));
}

void bl_row_end(bl_row_writer *row) {
    const bl_buffer *out = row->out;
    /* A lone empty cell would be a blank line, which readers skip. */
    if (row->format == BL_TABLE_CSV && row->cells == 1 &&
        (out->size == 0 || out->data[out->size - 1] == '\n'))
        bl_buffer_add_string(row->out, "\"\"");
    bl_buffer_add_string(row->out, row->format == BL_TABLE_JSONL ? "}\n" : "\n");
    row->cells = 0;
}
