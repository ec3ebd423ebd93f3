/* Reads a whole number within bounds. */
#include "bench/generate/options.h"

#include <stdlib.h>

bool bl_parse_count(const char *option, const char *text, uint32_t least, uint32_t most,
                    uint32_t *count, bl_failure *failure) {
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end || number < least || number > most)
        return bl_fail(failure, BL_ERROR_USAGE, "%s takes a whole number from %u to %u, not '%s'",
                       option, least, most, text);
    *count = (uint32_t)number;
    return true;
}
