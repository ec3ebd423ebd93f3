/* Numbers on the command lines of the benchmark programs. */
#ifndef BL_BENCH_OPTIONS_H
#define BL_BENCH_OPTIONS_H

#include "engine/base/failure.h"

bool bl_parse_count(const char *option, const char *text, uint32_t least, uint32_t most,
                    uint32_t *count, bl_failure *failure);

#endif
