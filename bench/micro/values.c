/* The careful value reader, which gets whatever the kernels leave, and the public batch call; on
 * one core. */
#include "bench/micro/sample.h"
#include "bench/micro/suites.h"
#include "engine/isbn/reading.h"

static void write_between(const char *before, const bl_book *book, const char *after,
                          bl_buffer *out) {
    bl_buffer_printf(out, "%s%.*s%s\n", before, book->isbn.size, book->isbn.text, after);
}

static void write_plain(const bl_book *book, bl_buffer *out) {
    write_between("", book, "", out);
}

static void write_qualified(const bl_book *book, bl_buffer *out) {
    write_between("", book, " (pbk. : alk. paper)", out);
}

static void write_labelled(const bl_book *book, bl_buffer *out) {
    write_between("ISBN: ", book, "", out);
}

static void write_urn(const bl_book *book, bl_buffer *out) {
    write_between("urn:isbn:", book, "", out);
}

static void write_fullwidth(const bl_book *book, bl_buffer *out) {
    enum { FULLWIDTH_SHIFT = 0xFEE0 }; /* from an ASCII character to its wide twin */
    for (size_t i = 0; i < book->isbn.size; i++) {
        char wide[BL_UTF8_MAX];
        uint32_t code = (uint32_t)book->isbn.text[i] + FULLWIDTH_SHIFT;
        bl_buffer_add(out, wide, bl_utf8_encode(code, wide));
    }
    bl_buffer_add_char(out, '\n');
}

static const bl_book_writer spellings[] = {
    {.format = "plain", .write = write_plain},
    {.format = "qualified", .write = write_qualified},
    {.format = "labelled", .write = write_labelled},
    {.format = "urn", .write = write_urn},
    {.format = "fullwidth", .write = write_fullwidth},
};

static size_t count_valid(const bl_sample *sample) {
    size_t valid = 0;
    for (size_t i = 0; i < sample->rows.count; i++) {
        bl_value_reader reader = {
            .text = {.data = sample->bytes.data, .span = sample->rows.items[i]},
            .kind = BL_FIELD_ISBN};
        for (bl_reading reading; bl_read_value(&reader, &reading);)
            valid += reading.status == BL_STATUS_VALID;
    }
    return valid;
}

static void time_counting(bl_bench *bench, const bl_book_writer *spelling,
                          size_t (*count)(const bl_sample *)) {
    bl_sample sample;
    if (bl_sample_make(bench, spelling, &sample)) {
        size_t valid = 0;
        while (bl_bench_next(bench))
            valid = count(&sample);
        bl_expect_valid(bench, valid, sample.rows.count);
        bl_bench_report(bench, bl_sample_size(&sample), sample.rows.count);
    }
    bl_sample_free(&sample);
}

static void time_values(bl_bench *bench, const bl_bench_case *which) {
    time_counting(bench, which->subject, count_valid);
}

static size_t count_valid_in_batches(const bl_sample *sample) {
    enum { BATCH = 1024 };
    const char *texts[BATCH];
    size_t sizes[BATCH], valid = 0;
    bl_isbn isbns[BATCH];
    for (size_t done = 0, count; done < sample->rows.count; done += count) {
        count = BL_MIN(sample->rows.count - done, (size_t)BATCH);
        for (size_t i = 0; i < count; i++) {
            bl_span row = sample->rows.items[done + i];
            texts[i] = sample->bytes.data + row.start;
            sizes[i] = row.end - row.start;
        }
        valid += bl_isbn_parse_batch(texts, sizes, count, 0, isbns, NULL);
    }
    return valid;
}

static void time_batches(bl_bench *bench, const bl_bench_case *which) {
    time_counting(bench, which->subject, count_valid_in_batches);
}

void bl_add_value_benchmarks(void) {
    bl_bench_add(time_batches, (bl_bench_case){.subject = &spellings[0]}, "value/batch");
    for (size_t i = 0; i < BL_COUNT(spellings); i++)
        bl_bench_add(time_values, (bl_bench_case){.subject = &spellings[i]}, "value/%s",
                     spellings[i].format);
}
