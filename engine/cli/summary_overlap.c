/* The summary's overlap: the pairs of sources that share most. */
#include "summary.h"

#include "messages.h"
#include "quantity.h"

#include <string.h>

/* As bl_job_overlap says. */
enum { MOST_SOURCES_COMPARED = 256 };

typedef struct pair {
    size_t first, second;
    uint64_t shared;
} pair;

typedef struct ranking {
    pair best[CLI_LONGEST_LIST + 1]; /* descending; the spare slot takes the one that drops out */
    size_t kept, seen;
} ranking;

static void rank(ranking *pairs, pair offered) {
    size_t at = pairs->kept;
    for (; at > 0 && pairs->best[at - 1].shared < offered.shared; at--)
        pairs->best[at] = pairs->best[at - 1];
    pairs->best[at] = offered;
    pairs->kept += pairs->kept < CLI_LONGEST_LIST;
    pairs->seen++;
}

static void print_pairs(const bl_job *job, size_t sources) {
    ranking pairs = {0};
    for (size_t first = 0; first < sources; first++)
        for (size_t second = first + 1; second < sources; second++) {
            uint64_t shared = bl_job_overlap(job, first, second);
            if (shared)
                rank(&pairs, (pair){first, second, shared});
        }
    int width = (int)strlen(cli_number(pairs.best[0].shared).text);
    for (const pair *at = pairs.best; at < pairs.best + pairs.kept; at++)
        cli_line(stderr, "  %*s in both %s and %s", width, cli_number(at->shared).text,
                 bl_job_source_name(job, at->first), bl_job_source_name(job, at->second));
    if (pairs.seen > pairs.kept)
        cli_print(stderr, "  ... %s\n", cli_count(pairs.seen - pairs.kept, "more pair").text);
}

void cli_print_overlap(const bl_job *job) {
    size_t sources = bl_job_source_count(job);
    uint64_t shared = bl_job_figure(job, BL_ALL_SOURCES, BL_FIGURE_DISTINCT) -
                      bl_job_figure(job, BL_ALL_SOURCES, BL_FIGURE_ALONE);
    cli_print(stderr, "\nOverlap: %s in more than one source\n", cli_count(shared, "ISBN").text);
    if (sources <= MOST_SOURCES_COMPARED)
        print_pairs(job, sources);
}
