/* The table of columns. */
#include "engine/jobs/columns.h"

#include "engine/output/compressor.h"

#include <strings.h>

enum {
    DEDUP = 1 << BL_JOB_DEDUP,
    CONVERT = 1 << BL_JOB_CONVERT,
    PLACES = 1 << BL_JOB_EXTRACT | 1 << BL_JOB_CHECK | CONVERT,
    VALUES = PLACES | 1 << BL_JOB_INFO,
    ISBNS = DEDUP | VALUES
};

static const bl_column all_columns[] = {
    {"isbn13", BL_COLUMN_FORM, ISBNS, BL_FORM_ISBN13},
    {"records", BL_COLUMN_RECORDS, DEDUP, 0},
    {"sources", BL_COLUMN_SOURCES, DEDUP, 0},
    {"first_file", BL_COLUMN_FIRST_FILE, DEDUP, 0},
    {"first_record", BL_COLUMN_FIRST_RECORD, DEDUP, 0},
    {"source", BL_COLUMN_SOURCE, PLACES, 0},
    {"file", BL_COLUMN_FILE, PLACES, 0},
    {"record", BL_COLUMN_RECORD, PLACES, 0},
    {"line", BL_COLUMN_LINE, PLACES, 0},
    {"offset", BL_COLUMN_OFFSET, PLACES, 0},
    {"record_id", BL_COLUMN_RECORD_ID, PLACES, 0},
    {"field", BL_COLUMN_FIELD, PLACES, 0},
    {"role", BL_COLUMN_ROLE, PLACES, 0},
    {"raw", BL_COLUMN_RAW, VALUES, 0},
    {"status", BL_COLUMN_STATUS, VALUES, 0},
    {"notes", BL_COLUMN_NOTES, VALUES, 0},
    {"qualifier", BL_COLUMN_QUALIFIER, VALUES, 0},
    {"suggestion", BL_COLUMN_SUGGESTION, VALUES, 0},
    {"suggestion_reason", BL_COLUMN_SUGGESTION_REASON, VALUES, 0},
    {"reason", BL_COLUMN_REASON, CONVERT, 0},
    {"isbn10", BL_COLUMN_FORM, ISBNS, BL_FORM_ISBN10},
    {"hyphenated", BL_COLUMN_FORM, ISBNS, BL_FORM_HYPHENATED},
    {"hyphenated10", BL_COLUMN_FORM, ISBNS, BL_FORM_HYPHENATED10},
    {"prefix", BL_COLUMN_FORM, ISBNS, BL_FORM_PREFIX},
    {"group", BL_COLUMN_FORM, ISBNS, BL_FORM_GROUP},
    {"agency", BL_COLUMN_AGENCY, ISBNS, 0},
    {"registrant", BL_COLUMN_FORM, ISBNS, BL_FORM_REGISTRANT},
    {"publication", BL_COLUMN_FORM, ISBNS, BL_FORM_PUBLICATION},
    {"urn", BL_COLUMN_FORM, ISBNS, BL_FORM_URN},
    {"isbn_a", BL_COLUMN_FORM, ISBNS, BL_FORM_ISBN_A},
    {"gtin14", BL_COLUMN_FORM, ISBNS, BL_FORM_GTIN14},
};

static const char *const default_columns[] = {
    [BL_JOB_DEDUP] = "isbn13,records,sources",
    [BL_JOB_EXTRACT] = "source,record,field,raw,status,isbn13,role,notes",
    [BL_JOB_CHECK] = "source,record,line,field,raw,status,role,notes,suggestion",
    [BL_JOB_INFO] = "raw,status,isbn13,isbn10,hyphenated,hyphenated10,prefix,group,agency,"
                    "registrant,publication,urn,isbn_a,gtin14,qualifier,notes,suggestion,"
                    "suggestion_reason",
    [BL_JOB_CONVERT] = "source,record,line,field,raw,status,role,notes,suggestion,reason",
};

static bool fail_naming_columns(bl_job_kind job, const char *name, size_t size,
                                bl_failure *failure) {
    bl_buffer offered = {0};
    for (size_t i = 0; i < BL_COUNT(all_columns); i++)
        if (all_columns[i].jobs >> job & 1)
            bl_buffer_printf(&offered, "%s%s", offered.size ? ", " : "", all_columns[i].name);
    bl_fail(failure, BL_ERROR_USAGE, "--columns: there is no column \"%.*s\"; choose from %s",
            (int)BL_MIN(size, 100U), name, bl_buffer_string(&offered));
    bl_buffer_free(&offered);
    return false;
}

static bool add_column(bl_table *table, bl_job_kind job, const char *name, size_t size,
                       bl_failure *failure) {
    for (size_t i = 0; i < BL_COUNT(all_columns); i++) {
        const bl_column *column = &all_columns[i];
        if (column->jobs >> job & 1 && strncasecmp(column->name, name, size) == 0 &&
            !column->name[size])
            return BL_PUSH(table->columns, *column) || bl_fail_memory(failure);
    }
    return fail_naming_columns(job, name, size, failure);
}

bool bl_table_choose_columns(bl_table *table, bl_job_kind job, const char *list,
                             bl_failure *failure) {
    table->columns.count = 0;
    const char *at = list ? list : default_columns[job];
    do {
        at += strspn(at, " ");
        size_t size = strcspn(at, ", ");
        if (!add_column(table, job, at, size, failure))
            return false;
        at += size + strspn(at + size, ", ");
    } while (*at);
    return true;
}

bool bl_table_has(const bl_table *table, bl_column_id id) {
    for (size_t i = 0; i < table->columns.count; i++)
        if (table->columns.items[i].id == id)
            return true;
    return false;
}

static bool has_header(bl_table_format format) {
    return format == BL_TABLE_CSV || format == BL_TABLE_TSV;
}

void bl_add_header_of(bl_table_format format, const char *const *names, size_t count,
                      bl_buffer *out) {
    bl_row_writer row = {out, format, 0};
    for (size_t i = 0; has_header(format) && i < count; i++)
        bl_row_string(&row, "", names[i]);
    if (row.cells > 0)
        bl_row_end(&row);
}

void bl_table_add_header(const bl_table *table, bl_buffer *out) {
    bl_row_writer row = {out, table->format, 0};
    for (size_t i = 0; !table->no_header && has_header(row.format) && i < table->columns.count; i++)
        bl_row_string(&row, "", table->columns.items[i].name);
    if (row.cells > 0)
        bl_row_end(&row);
}

bl_table_format bl_table_format_of(const char *path) {
    if (path && (bl_path_ends_with(path, ".tsv") || bl_path_ends_with(path, ".tab")))
        return BL_TABLE_TSV;
    if (path && (bl_path_ends_with(path, ".jsonl") || bl_path_ends_with(path, ".ndjson")))
        return BL_TABLE_JSONL;
    return BL_TABLE_CSV;
}

void bl_row_isbn(bl_row_writer *row, const bl_column *column, const bl_key *key,
                 bl_range_cursor *ranges) {
    if (column->id == BL_COLUMN_AGENCY) {
        const char *agency = key ? bl_range_lookup(ranges, *key).agency : NULL;
        bl_row_string(row, column->name, agency ? agency : "");
        return;
    }
    /* A form needs no escaping, only JSON's quotes. */
    char form[1 + BL_FORM_SIZE + 1] = "\"";
    size_t size = key ? bl_write_form(*key, column->form, ranges, form + 1) : 0;
    bool quoted = row->format == BL_TABLE_JSONL;
    if (size == 0 && row->format == BL_TABLE_LINES)
        return;
    form[size + 1] = '"';
    bl_row_start_cell(row, column->name);
    bl_buffer_add(row->out, form + !quoted, size + (quoted ? 2 : 0));
}
