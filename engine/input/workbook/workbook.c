/* Loads what a workbook's sheets share, and opens them in turn. */
#include "engine/input/workbook/workbook.h"

#include "engine/input/workbook/contents.h"
#include "engine/input/workbook/sheet.h"

#include <stdlib.h>
#include <strings.h>

enum { LIST_SIZE = 600 };

struct bl_workbook {
    bl_parts parts;
    bl_workbook_contents contents;
    bl_shared_strings strings;
    bl_styles styles;
    size_t first, next, end; /* among the sheets */
    bl_sheet sheet;
};

static bool fail_listing_sheets(const bl_workbook_contents *contents, const char *wanted,
                                bl_failure *failure) {
    bl_buffer list = {0};
    size_t i = 0;
    for (; i < contents->sheets.count && list.size < LIST_SIZE; i++)
        bl_buffer_printf(&list, "%s%zu \"%.130s\"", i ? ", " : "", i + 1,
                         contents->sheets.items[i].name);
    bl_fail(failure, BL_ERROR_CONTENT,
            "there is no sheet \"%.100s\"; its sheets are %s%s. Choose with --sheet NAME or NUMBER",
            wanted, bl_buffer_string(&list), i < contents->sheets.count ? "..." : "");
    bl_buffer_free(&list);
    return false;
}

/* A name comes before a number, since sheets are often named after years. */
static bool choose(bl_workbook *self, const char *wanted, bl_failure *failure) {
    const bl_workbook_contents *contents = &self->contents;
    self->end = contents->sheets.count;
    if (!wanted)
        return true;
    uint32_t number = 0;
    for (uint32_t i = 0; i < self->end && !number; i++)
        if (strcasecmp(contents->sheets.items[i].name, wanted) == 0)
            number = i + 1;
    if (!number && (!bl_part_number(wanted, &number) || number == 0 || number > self->end))
        return fail_listing_sheets(contents, wanted, failure);
    self->first = self->next = number - 1;
    self->end = number;
    return true;
}

/* Some writers list these parts and leave them out. A cell that needs a string will tell. */
static bool load_shared(bl_workbook *self, bl_failure *failure) {
    const char *styles = self->contents.styles_path, *strings = self->contents.strings_path;
    bl_parts *parts = &self->parts;
    self->styles.dates_from_1904 = self->contents.dates_from_1904;
    if (styles && (!bl_parts_find(parts, styles, failure) ||
                   (parts->member.size > 0 && !bl_styles_read(&self->styles, parts, failure))))
        return false;
    return !strings ||
           (bl_parts_find(parts, strings, failure) &&
            (parts->member.size == 0 || bl_shared_strings_read(&self->strings, parts, failure)));
}

bl_workbook *bl_workbook_open(const bl_zip_file *zip, const char *wanted, bl_stop stop,
                              bl_failure *failure) {
    bl_workbook *self = calloc(1, sizeof *self);
    if (!self) {
        bl_fail_memory(failure);
        return NULL;
    }
    self->parts = (bl_parts){.zip = zip, .stop = stop};
    if (bl_workbook_contents_read(&self->contents, &self->parts, failure) &&
        choose(self, wanted, failure) && load_shared(self, failure))
        return self;
    bl_workbook_close(self);
    return NULL;
}

void bl_workbook_close(bl_workbook *workbook) {
    if (!workbook)
        return;
    bl_stream_close(workbook->sheet.stream);
    bl_parts_close(&workbook->parts);
    bl_workbook_contents_free(&workbook->contents);
    bl_shared_strings_free(&workbook->strings);
    free(workbook->styles.cells.items);
    free(workbook);
}

bool bl_workbook_next(bl_workbook *workbook, const bl_sheet **sheet, bl_failure *failure) {
    bl_sheet *next = &workbook->sheet;
    bl_stream_close(next->stream);
    *next = (bl_sheet){0};
    *sheet = NULL;
    if (workbook->next == workbook->end)
        return true;
    const bl_sheet_entry *entry = &workbook->contents.sheets.items[workbook->next];
    *next = (bl_sheet){.name = entry->name,
                       .hidden = entry->hidden,
                       .only = workbook->contents.sheets.count == 1,
                       .first = workbook->next == workbook->first,
                       .last = workbook->next + 1 == workbook->end};
    workbook->next++;
    if (bl_parts_need(&workbook->parts, entry->path, failure))
        next->stream = bl_sheet_open(&workbook->parts, &workbook->strings, &workbook->styles,
                                     &next->uncalculated, failure);
    *sheet = next->stream ? next : NULL;
    return *sheet;
}

uint64_t bl_workbook_position(const bl_workbook *workbook) {
    return workbook->parts.archive ? bl_archive_position(workbook->parts.archive) : 0;
}
