/* info: reads each given value as a record of one field. */
#include "engine/jobs/value_rows.h"

#include <stdlib.h>

/* Whoever asks about a word without digits is told that it is no ISBN. */
static bool count_as_no_isbn(bl_parcel *parcel) {
    bl_values *values = &parcel->values;
    values->tally.statuses[BL_STATUS_NOT_ISBN]++;
    values->tally.figures[BL_FIGURE_VALUES]++;
    values->tally.figures[BL_FIGURE_FINDINGS]++;
    bl_value value = {.reading = {.raw = parcel->bytes, .status = BL_STATUS_NOT_ISBN}};
    return BL_PUSH(values->list, value);
}

static bool add_rows(bl_job *job, const char *value, bl_parcel *parcel) {
    size_t size = strlen(value);
    char *padded = size < INT32_MAX ? calloc(BL_PADDING + size + BL_PADDING, 1) : NULL;
    if (!padded)
        return false;
    memcpy(padded + BL_PADDING, value, size + 1);
    parcel->data = padded;
    parcel->bytes = (bl_span){BL_PADDING, (uint32_t)(BL_PADDING + size)};
    bl_batch_clear(&parcel->batch);
    bl_batch_add_field(&parcel->batch, parcel->bytes,
                       (bl_field){.name = "", .kind = BL_FIELD_ISBN});
    bool read =
        !parcel->batch.failed &&
        bl_values_read(&parcel->values, &job->scan.rules, padded, parcel->bytes, &parcel->batch) &&
        (parcel->values.list.count > 0 || count_as_no_isbn(parcel));
    if (read)
        bl_add_value_rows(job, &job->table, false, parcel, &parcel->outputs[BL_OUTPUT_MAIN]);
    bl_tally_add(&job->total, &parcel->values.tally);
    free(padded);
    return read;
}

bool bl_run_info(bl_job *job) {
    if (!job->format_given && !job->columns_given && !job->output_paths[BL_OUTPUT_MAIN])
        job->table.format = BL_TABLE_LINES;
    job->scan.rules.listing = BL_LIST_ALL;
    bl_parcel parcel = {0};
    bl_table_add_header(&job->table, &parcel.outputs[BL_OUTPUT_MAIN]);
    bool done = true;
    for (size_t i = 0; done && i < job->values.count; i++)
        done = add_rows(job, job->values.items[i], &parcel) || bl_fail_memory(&job->failure);
    job->total.figures[BL_FIGURE_ROWS] = job->total.figures[BL_FIGURE_VALUES];
    done = done && bl_commit_outputs(job, &parcel, &job->failure);
    bl_parcel_free(&parcel);
    return done;
}
