/* The state of the whole process, which a library must leave alone: signals, standard streams. */
#ifndef BL_CLI_PROCESS_H
#define BL_CLI_PROCESS_H

#include "bookland.h"

void cli_prepare_process(void);

/* The job to cancel when a signal ends the process, or NULL. */
void cli_cancel_on_signal(bl_job *job);

#endif
