/* dedup's figures about who holds what, and its filters on that. */
#include "engine/jobs/dedup/census.h"

#include "engine/index/merge.h"
#include "engine/jobs/dedup/indexes.h"

#include <stdlib.h>

enum { REQUIRED = 1, EXCLUDED = 2, LISTED_NAMES = 10 };

static bool fail_naming_sources(bl_job *job, const char *option, const char *name) {
    bl_buffer names = {0};
    size_t count = job->sources.list.count;
    for (size_t i = 0; i < count && i < LISTED_NAMES; i++)
        bl_buffer_printf(&names, "%s%s", i ? ", " : "", job->sources.list.items[i].name);
    bl_fail(&job->failure, BL_ERROR_USAGE, "--%s: no source is named \"%.200s\"; they are %s%s",
            option, name, bl_buffer_string(&names), count > LISTED_NAMES ? "..." : "");
    bl_buffer_free(&names);
    return false;
}

/* Its runs are marked, and not its sources, since today's files may have the names of those. */
static bool demand_index(bl_census *census, const bl_saved_index *named, uint8_t what) {
    const bl_indexes *indexes = &census->job->indexes;
    unsigned bit = what == EXCLUDED ? 0 : 1 + (unsigned)__builtin_popcount(census->required_marks);
    if (bit == BL_MARKS)
        return bl_fail(&census->job->failure, BL_ERROR_LIMIT, "--in names at most %d indexes",
                       BL_MARKS - 1);
    uint32_t mark = 1U << (BL_MARK_SHIFT + bit);
    *(what == EXCLUDED ? &census->excluded_marks : &census->required_marks) |= mark;
    for (size_t i = 0; i < indexes->list.count; i++)
        indexes->list.items[i].run.marks |= indexes->list.items[i].whole == named->whole ? mark : 0;
    return true;
}

/* By its path first, since another run may have replaced the file after it was opened. */
static const bl_saved_index *index_named(const bl_indexes *indexes, const char *name) {
    struct stat file;
    for (size_t i = 0; i < indexes->list.count; i++)
        if (strcmp(indexes->list.items[i].argument.path, name) == 0)
            return &indexes->list.items[i];
    return stat(name, &file) == 0 ? bl_index_that_is(indexes, &file) : NULL;
}

static bool demand(bl_census *census, const char *option, const bl_strings *names, uint8_t what) {
    for (size_t i = 0; i < names->count; i++) {
        uint32_t source;
        const bl_saved_index *index = index_named(&census->job->indexes, names->items[i]);
        if (index && !demand_index(census, index, what))
            return false;
        if (index)
            continue;
        if (!bl_sources_find(&census->job->sources, names->items[i], &source))
            return fail_naming_sources(census->job, option, names->items[i]);
        census->required += what == REQUIRED && !(census->demands[source] & REQUIRED);
        census->demands[source] |= what;
    }
    return true;
}

bool bl_census_start(bl_census *census, bl_job *job) {
    size_t count = job->sources.list.count;
    *census = (bl_census){job, calloc(count + 1, 1), .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!census->demands || (count <= BL_MAX_OVERLAP_SOURCES &&
                             !(job->overlap = calloc(count * count + 1, sizeof *job->overlap))))
        return bl_fail_memory(&job->failure);
    return demand(census, "in", &job->filters.in, REQUIRED) &&
           demand(census, "not-in", &job->filters.not_in, EXCLUDED);
}

void bl_census_end(bl_census *census) {
    free(census->demands);
    (void)pthread_mutex_destroy(&census->lock);
}

static void add_figures(bl_job *job, const uint32_t *sources, size_t count, uint64_t isbns) {
    job->total.figures[BL_FIGURE_DISTINCT] += isbns;
    for (size_t i = 0; i < count; i++) {
        uint64_t *figures = job->sources.list.items[sources[i]].tally.figures;
        figures[BL_FIGURE_DISTINCT] += isbns;
        figures[BL_FIGURE_ALONE] += count == 1 ? isbns : 0;
        for (size_t k = i; job->overlap && k < count; k++)
            job->overlap[sources[i] * job->sources.list.count + sources[k]] += isbns;
    }
}

bool bl_census_count(void *context, unsigned worker, const uint32_t *sources, size_t source_count,
                     uint64_t isbns) {
    (void)worker;
    bl_census *census = context;
    (void)pthread_mutex_lock(&census->lock);
    add_figures(census->job, sources, source_count, isbns);
    (void)pthread_mutex_unlock(&census->lock);
    size_t required = 0;
    for (size_t i = 0; i < source_count; i++) {
        if (census->demands[sources[i]] & EXCLUDED)
            return false;
        required += census->demands[sources[i]] & REQUIRED;
    }
    return required == census->required && source_count >= census->job->filters.min_sources;
}
