/* The progress bar: one line on a terminal, drawn over itself. */
#ifndef BL_CLI_PROGRESS_H
#define BL_CLI_PROGRESS_H

#include "bookland.h"

#include <stdbool.h>

typedef struct cli_progress {
    double started, drawn;
    bool needs_total; /* rows will follow on this terminal, so the bar must know when to go */
} cli_progress;

/* Whether standard error is a terminal that can redraw a line. */
bool cli_progress_possible(void);
cli_progress cli_progress_start(bool needs_total);

/* Its context is a cli_progress. */
bl_progress_fn cli_progress_update;

/* Removes the bar if it is showing. Safe in a signal handler. */
void cli_progress_erase(void);

#endif
