/* Help and version texts. */
#ifndef BL_CLI_HELP_H
#define BL_CLI_HELP_H

#include "commands.h"

#include <stdio.h>

void cli_print_overview(FILE *stream);
void cli_print_help(const cli_command *command);
void cli_print_version(void);

#endif
