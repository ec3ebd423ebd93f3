/* Running text. A line is a record, and each long number in it is a field. */
#include "engine/formats/prose.h"

#include "engine/formats/lines.h"

enum { ISBN10_SIZE = 10, LABEL_REACH = 16 };

static bool open_text(const bl_sample *sample, const bl_format_options *options, bl_layout *layout,
                      bl_failure *failure) {
    (void)sample;
    if (options->isbn_fields.count > 0)
        return bl_fail(failure, BL_ERROR_USAGE, "running text has no fields for --isbn-field");
    bl_buffer_add_string(&layout->description, "running text");
    return true;
}

/* The end of the last whole line that starts before the chunk's stop. */
static uint32_t end_of_lines(const bl_chunk *chunk) {
    uint32_t next;
    if (bl_pass_break(chunk, bl_find_break(chunk->data, chunk->stop - 1, chunk->size), &next))
        return next;
    for (next = chunk->stop - 1; next > chunk->at; next--)
        if (bl_is_break(chunk->data[next - 1]))
            break;
    return next;
}

/* Ends the records of the lines that end between `at` and `to`. */
static void pass_lines(const bl_chunk *chunk, uint32_t at, uint32_t to, uint32_t *line_start,
                       bl_batch *batch) {
    if (!batch->wants_spans) {
        batch->records += (uint32_t)chunk->kernel->count_lines(chunk->data, (bl_span){at, to});
        return;
    }
    while ((at = bl_find_break(chunk->data, at, to)) < to && bl_pass_break(chunk, at, &at)) {
        bl_batch_end_record(batch, (bl_span){*line_start, at});
        *line_start = at;
    }
}

/* Whether a label may stand on the line, shortly before `at`. */
static bool follows_label(const char *data, uint32_t floor, uint32_t at) {
    for (uint32_t seen = 0; seen < LABEL_REACH && at > floor + 1 && !bl_is_break(data[at - 1]);
         seen++, at--)
        if ((data[at - 2] | 0x20) == 's' && (data[at - 1] | 0x20) == 'b')
            return true;
    return false;
}

/* Whether an ISBN-10 fills a cell of HTML, SQL or tabbed text, or EndNote's field for it. */
static bool fills_cell(const bl_chunk *chunk, bl_span lines, uint32_t at) {
    const char *data = chunk->data;
    if (at == lines.start || lines.end - at <= ISBN10_SIZE)
        return false;
    char before = data[at - 1], after = data[at + ISBN10_SIZE];
    bool enclosed =
        (before == '>' && after == '<') || (before == '\'' && after == '\'') ||
        (before == '\t' && (after == '\t' || bl_is_break(after))) ||
        (bl_is_break(after) && at - lines.start >= 3 && !memcmp(data + at - 3, "%@ ", 3));
    uint32_t key = BL_NOT_PLAIN;
    if (enclosed)
        chunk->kernel->read_isbns(data, &(bl_span){at, at + ISBN10_SIZE}, 1, &key);
    return key != BL_NOT_PLAIN && !follows_label(data, lines.start, at);
}

static bool parse_text(const void *plan, bl_chunk *chunk, bl_batch *batch, bl_failure *failure) {
    (void)plan;
    if (chunk->at >= chunk->stop)
        return true;
    bl_span lines = {chunk->at, end_of_lines(chunk)};
    if (!bl_batch_reserve(batch, (lines.end - lines.start) / BL_NUMBER_DIGITS + 1))
        return bl_fail_memory(failure);
    /* Each number is found just where adding it will put it. */
    bl_span *numbers = batch->values.items + batch->values.count;
    size_t count = chunk->kernel->find_numbers(chunk->data, lines, numbers);
    uint32_t passed = lines.start, line_start = lines.start;
    for (size_t i = 0; i < count; passed = numbers[i++].end) {
        pass_lines(chunk, passed, numbers[i].start, &line_start, batch);
        if (fills_cell(chunk, lines, numbers[i].start))
            bl_batch_remark(batch, numbers[i].start,
                            "what may be an ISBN-10 was left out, since running text needs a label "
                            "for one; export the table as CSV, or give --input-format list to read "
                            "every number");
        bl_batch_add_field(batch, numbers[i],
                           (bl_field){.name = "text", .name_size = 4, .kind = BL_FIELD_PROSE});
    }
    pass_lines(chunk, passed, lines.end, &line_start, batch);
    if (lines.end > lines.start && !bl_is_break(chunk->data[lines.end - 1]))
        bl_batch_end_record(batch, (bl_span){line_start, lines.end});
    chunk->at = lines.end;
    return true;
}

const bl_format bl_format_text = {
    .name = "text", .open = open_text, .guess = bl_guess_line, .parse = parse_text};
