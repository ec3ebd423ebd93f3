/* The table of commands: what each is called and what its help says. */
#ifndef BL_CLI_COMMANDS_H
#define BL_CLI_COMMANDS_H

#include "bookland.h"

/* A bit for each command, so that an option can say which ones take it. */
enum {
    CLI_DEDUP = 1 << 0,
    CLI_EXTRACT = 1 << 1,
    CLI_CHECK = 1 << 2,
    CLI_INFO = 1 << 3,
    CLI_RANGES = 1 << 4,
    CLI_CONVERT = 1 << 5,
    CLI_UNIQ = 1 << 6,
    CLI_MERGE = 1 << 7,
    CLI_MATCH = 1 << 8
};

typedef enum cli_exit {
    CLI_EXIT_DONE = 0,
    CLI_EXIT_FINDINGS = 1,
    CLI_EXIT_FAILED = 2,
    CLI_EXIT_PASSED_OVER = 3
} cli_exit;

typedef struct cli_arguments cli_arguments;

typedef struct cli_example {
    const char *purpose, *arguments;
} cli_example;

enum { CLI_MAX_EXAMPLES = 4 };

typedef struct cli_command {
    const char *name;
    unsigned bit;
    bl_job_kind job; /* for all but ranges */
    const char *operands;
    const char *actions;     /* the words that may come first among them, or NULL */
    const char *purpose;     /* one line */
    const char *description; /* paragraphs, a line each */
    const char *default_columns, *other_columns;
    cli_example examples[CLI_MAX_EXAMPLES];
} cli_command;

/* Ends with a row that has no name. */
extern const cli_command cli_commands[];

extern const char cli_purpose[];
extern const char *const cli_exit_meanings[CLI_EXIT_PASSED_OVER + 1];

cli_exit cli_run_job(const cli_arguments *arguments);
cli_exit cli_run_ranges(const cli_arguments *arguments);

#endif
