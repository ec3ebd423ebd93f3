/* Writes dedup's rows from a finished set, a slice to each thread. */
#include "engine/jobs/dedup_rows.h"

#include "engine/jobs/report/report.h"
#include "engine/output/turns.h"

#include <stdlib.h>

enum { CACHED_CELLS = 1024, SHORT_CELL = 48, ISBN13_DIGITS = 13 };

/* The sources cell of one id, as it is written. */
typedef struct {
    uint32_t id;
    bl_buffer text;
} sources_cell;

typedef struct {
    bl_job *job;
    bl_set *set;
    sources_cell *cells; /* CACHED_CELLS for each worker */
    atomic_uint_fast64_t rows;
} dedup_rows;

typedef struct {
    dedup_rows *shared;
    unsigned worker;
    bl_row_writer row;
    bl_range_cursor ranges;
} row_maker;

static void render_sources(const row_maker *maker, const bl_set_entry *entry, sources_cell *cell) {
    const bl_job *job = maker->shared->job;
    size_t count;
    const uint32_t *sources = bl_set_sources(maker->shared->set, maker->worker, entry, &count);
    bl_buffer names = {.failed = !sources};
    for (size_t i = 0; sources && i < count; i++) {
        bl_buffer_add_string(&names, i ? "|" : "");
        bl_buffer_add_string(&names, job->sources.list.items[sources[i]].name);
    }
    cell->id = entry->sources;
    cell->text.size = 0;
    bl_add_string_cell(&cell->text, job->table.format, bl_buffer_string(&names));
    (void)bl_buffer_room(&cell->text, SHORT_CELL);
    maker->row.out->failed |= names.failed || cell->text.failed;
    bl_buffer_free(&names);
}

static inline const bl_buffer *sources_of(const row_maker *maker, const bl_set_entry *entry) {
    size_t slot = (entry->sources ^ entry->sources >> 10 ^ entry->sources >> 20) % CACHED_CELLS;
    sources_cell *cell = &maker->shared->cells[(size_t)maker->worker * CACHED_CELLS + slot];
    if (cell->id != entry->sources || cell->text.size == 0)
        render_sources(maker, entry, cell);
    return &cell->text;
}

static void add_first_place(row_maker *maker, const bl_column *column, uint64_t place) {
    const bl_source_file *file =
        &maker->shared->job->sources.files.items[place >> BL_PLACE_RECORD_BITS];
    uint64_t record = place & ((UINT64_C(1) << BL_PLACE_RECORD_BITS) - 1);
    const bl_document_facts *document = file->documents.items;
    for (size_t left = file->documents.count; left > 1; left -= left / 2)
        document += document[left / 2].records_before <= record ? left / 2 : 0;
    if (column->id == BL_COLUMN_FIRST_FILE)
        bl_row_string(&maker->row, column->name, document->name);
    else
        bl_row_number(&maker->row, column->name, record - document->records_before + 1);
}

static void add_row(row_maker *maker, const bl_set_slice *slice, size_t index) {
    const bl_table *table = &maker->shared->job->table;
    const bl_set_entry *entry = &slice->entries[index];
    for (size_t i = 0; i < table->columns.count; i++) {
        const bl_column *column = &table->columns.items[i];
        if (column->id == BL_COLUMN_RECORDS) {
            bl_row_number(&maker->row, column->name, entry->records);
        } else if (column->id == BL_COLUMN_SOURCES) {
            const bl_buffer *cell = sources_of(maker, entry);
            bl_row_start_cell(&maker->row, column->name);
            bl_buffer_add(maker->row.out, cell->data, cell->size);
        } else if (column->id == BL_COLUMN_FIRST_FILE || column->id == BL_COLUMN_FIRST_RECORD) {
            add_first_place(maker, column, slice->places[index]);
        } else {
            bl_row_isbn(&maker->row, column, &entry->key, &maker->ranges);
        }
    }
    bl_row_end(&maker->row);
}

/* The default columns, or the first one or two of them, are worth a writer of their own. */
static size_t count_common_columns(const bl_table *table) {
    static const bl_column_id common[] = {BL_COLUMN_FORM, BL_COLUMN_RECORDS, BL_COLUMN_SOURCES};
    if (table->format == BL_TABLE_JSONL || table->columns.count > BL_COUNT(common) ||
        table->columns.items[0].form != BL_FORM_ISBN13)
        return 0;
    for (size_t i = 0; i < table->columns.count; i++)
        if (table->columns.items[i].id != common[i])
            return 0;
    return table->columns.count;
}

static inline void add_common_row(row_maker *maker, const bl_set_entry *entry, size_t columns) {
    bl_buffer *out = maker->row.out;
    const char delimiter = maker->row.format == BL_TABLE_CSV ? ',' : '\t';
    const bl_buffer *sources = columns > 2 ? sources_of(maker, entry) : NULL;
    char *at = bl_buffer_room(out, BL_FORM_SIZE + BL_NUMBER_SIZE + SHORT_CELL +
                                       (sources ? sources->size : 0));
    if (!at || out->failed)
        return;
    bl_write_isbn13(entry->key, at);
    at += ISBN13_DIGITS;
    if (columns > 1) {
        *at++ = delimiter;
        at = bl_write_number(at, entry->records);
    }
    if (sources) {
        *at++ = delimiter;
        /* A copy of fixed size needs no call and no branch on the length. */
        memcpy(at, sources->data, SHORT_CELL);
        if (sources->size > SHORT_CELL)
            memcpy(at, sources->data, sources->size);
        at += sources->size;
    }
    *at++ = '\n';
    out->size = (size_t)(at - out->data);
}

static bool make_rows(void *context, unsigned worker, size_t index, bl_buffer *out,
                      bl_failure *failure) {
    dedup_rows *shared = context;
    const bl_job *job = shared->job;
    bl_set_slice slice;
    if (atomic_load(&job->cancelled))
        return bl_fail(failure, BL_ERROR_CANCELLED, "cancelled");
    if (!bl_set_read_slice(shared->set, worker, index, &slice))
        return bl_fail_memory(failure);
    bl_report_add_slice(job, &slice);
    row_maker maker = {shared, worker, {out, job->table.format, 0}, {.table = job->ranges}};
    const size_t common = count_common_columns(&job->table);
    const uint32_t min_records = job->filters.min_records;
    uint64_t rows = 0;
    for (size_t i = 0; i < slice.count; i++) {
        if (slice.entries[i].records < min_records)
            continue;
        if (common)
            add_common_row(&maker, &slice.entries[i], common);
        else
            add_row(&maker, &slice, i);
        rows++;
    }
    shared->rows += rows;
    return true;
}

bool bl_write_dedup_rows(bl_job *job, bl_set *set) {
    size_t slices = bl_set_slice_count(set);
    size_t cells = (BL_MIN(slices, job->scan.threads) + (slices == 0)) * CACHED_CELLS;
    dedup_rows shared = {job, set, calloc(cells, sizeof(sources_cell)), 0};
    if (!shared.cells)
        return bl_fail_memory(&job->failure);
    bool written = bl_write_header(job, BL_OUTPUT_MAIN, &job->table, &job->failure) &&
                   bl_write_in_turns(&job->outputs[BL_OUTPUT_MAIN], slices, job->scan.threads,
                                     make_rows, &shared, &job->failure);
    job->total.figures[BL_FIGURE_ROWS] = shared.rows;
    for (size_t i = 0; i < cells; i++)
        bl_buffer_free(&shared.cells[i].text);
    free(shared.cells);
    return written;
}
