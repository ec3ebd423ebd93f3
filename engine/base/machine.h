/* What this process may use of the machine. */
#ifndef BL_BASE_MACHINE_H
#define BL_BASE_MACHINE_H

#include <stdint.h>

/* The `root` under which /proc and /sys are found, outside of tests. */
#define BL_THIS_MACHINE ""

/* The least of what the affinity mask and the cgroups' quotas allow, rounded up. */
unsigned bl_allowed_processors(const char *root);

/* The least of the machine's memory and the cgroups' limits, in bytes. */
uint64_t bl_allowed_memory(const char *root);

#endif
