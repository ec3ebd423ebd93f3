/* Writes a job's figures as JSON, for --summary. */
#include "engine/jobs/job.h"
#include "engine/output/turns.h"

#include <inttypes.h>

enum { DEDUP = 1 << BL_JOB_DEDUP, CONVERT = 1 << BL_JOB_CONVERT, ANY = -1 };

static const struct {
    const char *name;
    bl_figure figure;
    int jobs;
} figures[] = {
    {"files", BL_FIGURE_FILES, ANY},
    {"bytes", BL_FIGURE_BYTES, ANY},
    {"records", BL_FIGURE_RECORDS, ANY},
    {"unreadable", BL_FIGURE_UNREADABLE, ANY},
    {"values", BL_FIGURE_VALUES, ANY},
    {"findings", BL_FIGURE_FINDINGS, ANY},
    {"uncounted", BL_FIGURE_UNCOUNTED, ANY},
    {"distinct", BL_FIGURE_DISTINCT, DEDUP},
    {"alone", BL_FIGURE_ALONE, DEDUP},
    {"changed", BL_FIGURE_CHANGED, CONVERT},
    {"unchanged", BL_FIGURE_UNCHANGED, CONVERT},
    {"left", BL_FIGURE_LEFT, CONVERT},
};

static void add_string(bl_buffer *out, const char *before, const char *string) {
    bl_buffer_add_string(out, before);
    bl_add_string_cell(out, BL_TABLE_JSONL, string);
}

static void add_tally(const bl_job *job, const bl_tally *tally, const char *indent,
                      bl_buffer *out) {
    for (size_t i = 0; i < BL_COUNT(figures); i++)
        if (figures[i].jobs & 1 << job->kind)
            bl_buffer_printf(out, ",\n%s\"%s\": %" PRIu64, indent, figures[i].name,
                             tally->figures[figures[i].figure]);
    bl_buffer_printf(out, ",\n%s\"statuses\": {", indent);
    for (int status = 0; status < BL_STATUS_COUNT; status++)
        bl_buffer_printf(out, "%s\"%s\": %" PRIu64, status ? ", " : "",
                         bl_status_name((bl_status)status), tally->statuses[status]);
    bl_buffer_add_char(out, '}');
}

static void add_overlap(const bl_job *job, size_t source, bl_buffer *out) {
    bl_buffer_add_string(out, ",\n      \"overlap\": {");
    const char *separator = "";
    for (size_t other = 0; other < job->sources.list.count; other++) {
        if (other == source)
            continue;
        add_string(out, separator, job->sources.list.items[other].name);
        bl_buffer_printf(out, ": %" PRIu64, bl_job_overlap(job, source, other));
        separator = ", ";
    }
    bl_buffer_add_char(out, '}');
}

static void add_source(const bl_job *job, size_t index, bl_buffer *out) {
    const bl_source *source = &job->sources.list.items[index];
    add_string(out,
               index ? ",\n    {\n      \"name\": " : "\n    {\n      \"name\": ", source->name);
    add_string(out, ",\n      \"reading\": ", source->reading.data);
    add_tally(job, &source->tally, "      ", out);
    if (job->overlap)
        add_overlap(job, index, out);
    bl_buffer_add_string(out, "\n    }");
}

bool bl_write_summary(bl_job *job) {
    if (!job->output_paths[BL_OUTPUT_SUMMARY])
        return true;
    bl_buffer out = {0};
    add_string(&out, "{\n  \"command\": ", bl_job_kind_name(job->kind));
    add_string(&out, ",\n  \"version\": ", bl_version());
    bl_buffer_printf(&out, ",\n  \"rows\": %" PRIu64, job->total.figures[BL_FIGURE_ROWS]);
    add_tally(job, &job->total, "  ", &out);
    bl_buffer_add_string(&out, ",\n  \"sources\": [");
    for (size_t i = 0; i < job->sources.list.count; i++)
        add_source(job, i, &out);
    bl_buffer_add_string(&out, "\n  ]\n}\n");
    bool written = bl_write_buffer(&job->outputs[BL_OUTPUT_SUMMARY], &out, &job->failure);
    bl_buffer_free(&out);
    return written;
}
