/* Tells the formats apart and turns either into a table. */
#include "ranges/formats.h"

#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *data, size_t size, const char *start) {
    return size >= strlen(start) && memcmp(data, start, strlen(start)) == 0;
}

static bool parse_either(bl_range_draft *draft, const char *data, size_t size) {
    static const char utf8_mark[] = "\xEF\xBB\xBF";
    if (size > BL_RANGE_FILE_LIMIT)
        return bl_range_refuse(draft, "range data is limited to %d MiB", BL_RANGE_FILE_LIMIT >> 20);
    size_t mark = starts_with(data, size, utf8_mark) ? strlen(utf8_mark) : 0;
    size_t at = mark;
    while (at < size && data[at] && strchr(" \t\r\n", data[at]))
        at++;
    if (at == size)
        return bl_range_refuse(draft, "the file is empty");
    bool utf16 = starts_with(data, size, "\xFF\xFE") || starts_with(data, size, "\xFE\xFF");
    if (utf16 || data[at] == '<')
        return bl_range_parse_xml(draft, data, size);
    if (starts_with(data + at, size - at, BL_RANGE_TEXT_MAGIC))
        return bl_range_parse_text(draft, data + mark, size - mark);
    return bl_range_refuse(draft, "this is neither a RangeMessage.xml nor an exported range table");
}

static bool make_index(bl_range_draft *draft) {
    bl_range_table *table = draft->table;
    size_t most = BL_RANGE_MOST_INTERVALS(table->groups.count + table->rules.count);
    table->starts = malloc(most * sizeof *table->starts);
    table->parts = malloc(most * sizeof *table->parts);
    if (!table->starts || !table->parts)
        return bl_range_refuse_memory(draft);
    bl_range_table_index(table);
    return true;
}

bl_range_table *bl_range_table_parse(const char *data, size_t size, bl_range_problem *problem) {
    *problem = (bl_range_problem){.line = 1};
    bl_range_draft draft = {.table = calloc(1, sizeof *draft.table), .problem = problem};
    if (!draft.table)
        bl_range_refuse_memory(&draft);
    else if (parse_either(&draft, data, size) && bl_range_settle(&draft) && make_index(&draft))
        return draft.table;
    bl_range_table_free(draft.table);
    return NULL;
}
