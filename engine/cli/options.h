/* The one table of options. Parsing, help, hints, man pages and completions derive from it. */
#ifndef BL_CLI_OPTIONS_H
#define BL_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct cli_option {
    const char *name;
    const char *argument; /* its placeholder, or choices joined by |; NULL if it takes none */
    unsigned commands;    /* the bits of the commands that take it */
    char letter;          /* the short form, or 0 */
    bool local;           /* the command acts on it; all others go to bl_job_set */
    const char *topic;    /* the heading it stands under in help */
    const char *help;
    const char *choices; /* joined by commas, where there are too many for `argument` */
} cli_option;

extern const cli_option cli_options[];
extern const size_t cli_option_count;

#endif
