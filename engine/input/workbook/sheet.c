/* Turns a sheet's XML into CSV, a little at a time. */
#include "engine/input/workbook/sheet.h"

#include "engine/input/workbook/numbers.h"

#include <stdlib.h>

enum {
    LAST_ROW = 1 << 20, /* Excel's, and so the most empty rows that a row's number can ask for */
    LAST_COLUMN = 1 << 14,
    MOST_FILLED = 256, /* short rows are filled up to the widest so far, or to this */
    ENOUGH_OUTPUT = 256 << 10
};

typedef enum { NUMBER, SHARED, BOOLEAN, TEXT } cell_type;

typedef struct {
    bl_stream stream;
    bl_part part;
    const bl_shared_strings *strings;
    const bl_styles *styles;
    uint64_t *uncalculated;
    bl_buffer csv;
    size_t handed_out;

    bool in_data;
    uint64_t rows;           /* that were ended */
    uint32_t commas, widest; /* written in this row, and the most in any */
    uint32_t column;         /* of the last cell, from 1 */

    cell_type type;
    uint32_t style;
    bool has_formula, has_result;
    bl_buffer value, formula;
    bl_rich_text rich;
} sheet;

static void add_commas(sheet *self, uint32_t total) {
    for (; self->commas < total; self->commas++)
        bl_buffer_add_char(&self->csv, ',');
}

static void end_row(sheet *self) {
    self->widest = BL_MAX(self->widest, BL_MIN(self->commas, (uint32_t)MOST_FILLED));
    add_commas(self, self->widest);
    bl_buffer_add(&self->csv, "\r\n", 2);
    self->rows++;
    self->commas = self->column = 0;
}

static void start_row(sheet *self, const char **attributes) {
    uint32_t number;
    if (bl_part_number(bl_part_attribute(attributes, "r"), &number) && number <= LAST_ROW)
        for (; self->rows + 1 < number; self->rows++)
            bl_buffer_add(&self->csv, "\r\n", 2);
}

/* 0 if the reference names none. */
static uint32_t column_of(const char *reference) {
    uint32_t column = 0;
    for (reference += *reference == '$'; column <= LAST_COLUMN; reference++) {
        unsigned letter = ((uint8_t)*reference | 0x20U) - 'a';
        if (letter >= 26)
            break;
        column = column * 26 + letter + 1;
    }
    return column;
}

static cell_type type_of(const char *name) {
    if (!*name || bl_is_named(name, "n"))
        return NUMBER;
    return bl_is_named(name, "s") ? SHARED : bl_is_named(name, "b") ? BOOLEAN : TEXT;
}

static bool start_cell(sheet *self, const char **attributes, bl_failure *failure) {
    uint32_t column = column_of(bl_part_attribute(attributes, "r"));
    if (column > 0 && column <= self->column)
        return bl_fail_workbook(failure, "a row's cells are out of order");
    self->column = column ? column : self->column + 1;
    if (self->column > LAST_COLUMN)
        return bl_fail_workbook(failure, "a cell lies past the last column");
    self->type = type_of(bl_part_attribute(attributes, "t"));
    if (!bl_part_number(bl_part_attribute(attributes, "s"), &self->style))
        self->style = 0;
    self->has_formula = self->has_result = false;
    return true;
}

/* A program that does not calculate stores no result, but that of ="978..." is plain to see. */
static const char *result_of_formula(sheet *self) {
    const char *formula = bl_buffer_string(&self->formula);
    formula += *formula == '=';
    const char *end = *formula == '"' ? strchr(formula + 1, '"') : NULL;
    if (!end || end[1]) {
        ++*self->uncalculated;
        return "";
    }
    self->formula.data[--self->formula.size] = '\0';
    return formula + 1;
}

static bool add_value(sheet *self, const char *value, bl_failure *failure) {
    uint32_t index;
    add_commas(self, self->column - 1);
    if (self->type == SHARED)
        return (bl_part_number(value, &index) &&
                bl_shared_string_add(self->strings, index, &self->csv)) ||
               bl_fail_workbook(failure, "a cell refers to a string that is not there");
    if (self->type == BOOLEAN)
        bl_buffer_add_string(&self->csv, strpbrk(value, "1tT") ? "TRUE" : "FALSE");
    else if (self->type == TEXT ||
             !bl_add_sheet_number(value, self->styles, self->style, &self->csv))
        bl_add_sheet_string(value, &self->csv);
    return true;
}

static bool end_cell(sheet *self, bl_failure *failure) {
    const char *value = bl_buffer_string(&self->value);
    if (self->rich.text.size > 0) {
        value = bl_buffer_string(&self->rich.text);
        self->type = TEXT;
    } else if (self->has_formula && !*value && !(self->has_result && self->type == TEXT)) {
        value = result_of_formula(self);
        self->type = TEXT;
    }
    self->value.size = self->formula.size = self->rich.text.size = 0;
    if (self->value.failed || self->formula.failed || self->rich.text.failed)
        return bl_fail_memory(failure);
    if (self->column == 0)
        return bl_fail_workbook(failure, "a cell holds a row");
    return !*value || add_value(self, value, failure);
}

static bool on_start(void *context, const char *name, const char **attributes,
                     bl_failure *failure) {
    sheet *self = context;
    if (!self->in_data) {
        self->in_data = bl_is_named(name, "sheetData");
    } else if (bl_is_named(name, "c")) {
        return start_cell(self, attributes, failure);
    } else if (bl_is_named(name, "v")) {
        self->has_result = true;
        self->part.text = &self->value;
    } else if (bl_is_named(name, "f")) {
        self->has_formula = true;
        self->part.text = &self->formula;
    } else if (bl_is_named(name, "row")) {
        start_row(self, attributes);
    } else {
        bl_rich_text_start(&self->rich, &self->part, name);
    }
    return true;
}

static bool on_end(void *context, const char *name, bl_failure *failure) {
    sheet *self = context;
    if (!self->in_data)
        return true;
    bl_rich_text_end(&self->rich, &self->part, name);
    if (bl_is_named(name, "c") && !end_cell(self, failure))
        return false;
    if (bl_is_named(name, "row"))
        end_row(self);
    self->in_data = !bl_is_named(name, "sheetData");
    /* A few bytes of XML can stand for a long string. */
    if (self->csv.size > ENOUGH_OUTPUT)
        bl_part_pause(&self->part);
    return true;
}

static bool read_csv(bl_stream *stream, char *into, size_t capacity, size_t *got,
                     bl_failure *failure) {
    sheet *self = (sheet *)stream;
    while (self->handed_out == self->csv.size && !self->part.ended) {
        self->handed_out = self->csv.size = 0;
        if (!bl_part_step(&self->part, failure))
            return false;
        if (self->csv.failed)
            return bl_fail_memory(failure);
    }
    *got = BL_MIN(capacity, self->csv.size - self->handed_out);
    if (*got > 0)
        memcpy(into, self->csv.data + self->handed_out, *got);
    self->handed_out += *got;
    return true;
}

static void destroy(bl_stream *stream) {
    sheet *self = (sheet *)stream;
    bl_part_close(&self->part);
    bl_buffer_free(&self->csv);
    bl_buffer_free(&self->value);
    bl_buffer_free(&self->formula);
    bl_buffer_free(&self->rich.text);
    free(self);
}

bl_stream *bl_sheet_open(const bl_parts *parts, const bl_shared_strings *strings,
                         const bl_styles *styles, uint64_t *uncalculated, bl_failure *failure) {
    static const bl_part_handlers handlers = {on_start, on_end};
    sheet *self = calloc(1, sizeof *self);
    if (!self) {
        bl_fail_memory(failure);
        return NULL;
    }
    self->stream = (bl_stream){.read = read_csv, .destroy = destroy};
    self->strings = strings;
    self->styles = styles;
    self->uncalculated = uncalculated;
    if (bl_part_open(&self->part, parts, &handlers, self, failure))
        return &self->stream;
    destroy(&self->stream);
    return NULL;
}
