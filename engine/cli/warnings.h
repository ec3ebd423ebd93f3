/* Prints a job's warnings. */
#ifndef BL_CLI_WARNINGS_H
#define BL_CLI_WARNINGS_H

#include <stddef.h>

enum { CLI_HELD_WARNINGS_SIZE = 32 << 10 };

/* Starts as zeros. */
typedef struct cli_warnings {
    size_t count, held_size;
    char held[CLI_HELD_WARNINGS_SIZE]; /* whole lines */
} cli_warnings;

/* For bl_job_on_warning, with a cli_warnings as its context. */
void cli_warn(void *context, const char *message);

/* To be called when the job has ended. */
void cli_flush_warnings(cli_warnings *warnings);

#endif
