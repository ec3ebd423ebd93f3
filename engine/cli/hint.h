/* Finds the name that a mistyped word was meant to be. */
#ifndef BL_CLI_HINT_H
#define BL_CLI_HINT_H

#include <stddef.h>

typedef struct cli_hint {
    const char *word;
    size_t size;
    const char *nearest; /* NULL until a name is near enough */
    size_t distance;     /* what the next name has to beat */
} cli_hint;

cli_hint cli_hint_for(const char *word, size_t size);
void cli_hint_offer(cli_hint *hint, const char *name);

#endif
