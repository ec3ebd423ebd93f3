/* dedup: scans the sources into the set, takes the census, and writes the rows. */
#include "engine/jobs/census.h"
#include "engine/jobs/dedup_rows.h"
#include "engine/jobs/report/report.h"
#include "engine/jobs/value_rows.h"

#include <stdlib.h>

enum { PLACES_AT_ONCE = 1024 };

typedef struct {
    bl_job *job;
    bl_set *set;
    bool keeps_places;
    bl_table rejects;
} dedup;

static bool add_with_places(bl_set *set, unsigned worker, const bl_parcel *parcel,
                            bl_failure *failure) {
    const bl_origin *origin = parcel->origin;
    const bl_values *values = &parcel->values;
    uint64_t base = ((uint64_t)origin->file << BL_PLACE_RECORD_BITS) + origin->records_before +
                    parcel->records_before;
    for (size_t done = 0, count; done < values->keys.count; done += count) {
        uint64_t places[PLACES_AT_ONCE];
        count = BL_MIN(values->keys.count - done, (size_t)PLACES_AT_ONCE);
        for (size_t i = 0; i < count; i++)
            places[i] = base + values->key_records.items[done + i];
        if (!bl_set_add(set, worker, origin->source, values->keys.items + done, places, count,
                        failure))
            return false;
    }
    return true;
}

static bool take(void *context, unsigned worker, bl_parcel *parcel, bl_failure *failure) {
    const dedup *self = context;
    const bl_keys *keys = &parcel->values.keys;
    bl_rejects_take(self->job, &self->rejects, parcel);
    bl_report_take(self->job, worker, parcel);
    if (self->keeps_places)
        return add_with_places(self->set, worker, parcel, failure);
    return keys->count == 0 || bl_set_add(self->set, worker, parcel->origin->source, keys->items,
                                          NULL, keys->count, failure);
}

static bool commit(void *context, bl_parcel *parcel, bl_failure *failure) {
    return bl_commit_outputs(((dedup *)context)->job, parcel, failure);
}

static bool fill_set(dedup *self) {
    bl_job *job = self->job;
    self->keeps_places = bl_table_has(&job->table, BL_COLUMN_FIRST_FILE) ||
                         bl_table_has(&job->table, BL_COLUMN_FIRST_RECORD);
    self->set = bl_set_new(&(bl_set_options){.sources = (uint32_t)job->sources.list.count,
                                             .threads = job->scan.threads,
                                             .keep_places = self->keeps_places});
    if (!self->set)
        return bl_fail_memory(&job->failure);
    bl_consumer consumer = {.context = self,
                            .take = take,
                            .commit = job->output_paths[BL_OUTPUT_REJECTS] ? commit : NULL};
    return bl_rejects_start(job, &self->rejects, &consumer) &&
           bl_scan_run(&job->sources, &job->scan, &consumer, &job->failure);
}

bool bl_run_dedup(bl_job *job) {
    dedup self = {.job = job};
    bl_census census;
    bool done = bl_census_start(&census, job) && fill_set(&self) &&
                bl_set_finish(self.set, bl_census_count, &census, &job->failure) &&
                bl_write_dedup_rows(job, self.set);
    bl_census_end(&census);
    bl_set_free(self.set);
    free(self.rejects.columns.items);
    return done;
}
