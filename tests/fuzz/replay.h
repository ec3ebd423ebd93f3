/* Takes bytes in memory through the scan's own steps, on one thread and with memory that is kept
 * from call to call. */
#ifndef BL_TESTS_FUZZ_REPLAY_H
#define BL_TESTS_FUZZ_REPLAY_H

#include "tests/fuzz/transcript.h"

enum { LARGEST_REPLAY_BLOCK = 1 << 20 };

/* The padding around each block is filled from `litter`, a string that is not empty. */
void replay(const char *data, size_t size, const bl_scan_settings *settings, const char *litter,
            transcript *out);

#endif
