/* The summary's table: a row of figures for each source. Names come last, so that the columns line
 * up whatever their length or script. */
#include "summary.h"

#include "messages.h"
#include "quantity.h"

#include <string.h>

enum { MOST_COLUMNS = 32 };

typedef struct column {
    const char *heading;
    bool by_status;
    int which; /* a bl_status or a bl_figure */
    int width;
} column;

typedef struct table {
    const bl_job *job;
    column columns[MOST_COLUMNS];
    size_t count;
} table;

static uint64_t cell(const table *figures, const column *of, size_t source) {
    return of->by_status ? bl_job_status_count(figures->job, source, (bl_status)of->which)
                         : bl_job_figure(figures->job, source, (bl_figure)of->which);
}

/* A column of nothing but zeros is left out, unless it is wanted `always`. */
static void add_column(table *figures, const char *heading, bool by_status, int which,
                       bool always) {
    column added = {heading, by_status, which, 0};
    uint64_t total = cell(figures, &added, BL_ALL_SOURCES);
    size_t digits = strlen(cli_number(total).text), letters = strlen(heading);
    added.width = (int)(digits > letters ? digits : letters);
    if ((always || total) && figures->count < MOST_COLUMNS)
        figures->columns[figures->count++] = added;
}

static void choose_columns(table *figures) {
    bool several = bl_job_source_count(figures->job) > 1;
    bool distinct = false; /* only some jobs count these for each source */
    for (size_t source = 0; source < bl_job_source_count(figures->job); source++)
        distinct |= bl_job_figure(figures->job, source, BL_FIGURE_DISTINCT) > 0;
    add_column(figures, "records", false, BL_FIGURE_RECORDS, true);
    add_column(figures, "unreadable", false, BL_FIGURE_UNREADABLE, false);
    for (int status = 0; bl_status_name((bl_status)status); status++)
        add_column(figures, bl_status_name((bl_status)status), true, status,
                   status == BL_STATUS_VALID);
    add_column(figures, "kept", false, BL_FIGURE_KEPT, false);
    add_column(figures, "dropped", false, BL_FIGURE_DROPPED, false);
    add_column(figures, "matched", false, BL_FIGURE_MATCHED, false);
    add_column(figures, "unmatched", false, BL_FIGURE_UNMATCHED, false);
    if (distinct)
        add_column(figures, "distinct", false, BL_FIGURE_DISTINCT, true);
    if (several && distinct)
        add_column(figures, "alone", false, BL_FIGURE_ALONE, true);
}

static void print_row(const table *figures, size_t source, const char *name) {
    for (const column *at = figures->columns; at < figures->columns + figures->count; at++)
        cli_print(stderr, "  %*s", at->width, cli_number(cell(figures, at, source)).text);
    cli_line(stderr, "  %s", name);
}

void cli_print_figures(const bl_job *job) {
    table figures = {.job = job};
    choose_columns(&figures);
    cli_print(stderr, "\n");
    for (size_t at = 0; at < figures.count; at++)
        cli_print(stderr, "  %*s", figures.columns[at].width, figures.columns[at].heading);
    cli_print(stderr, "  source\n");
    size_t sources = bl_job_source_count(job);
    for (size_t source = 0; source < sources && source < CLI_LONGEST_LIST; source++)
        print_row(&figures, source, bl_job_source_name(job, source));
    if (sources > CLI_LONGEST_LIST)
        cli_print(stderr, "  ... %s; --summary FILE has them all\n",
                  cli_count(sources - CLI_LONGEST_LIST, "more source").text);
    if (sources > 1)
        print_row(&figures, BL_ALL_SOURCES, "(all)");
}
