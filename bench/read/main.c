/* bookland-read: the plain read as a program, to be timed beside other programs. */
#include "bench/generate/options.h"
#include "bench/read/plain.h"
#include "engine/base/parallel.h"

#include <inttypes.h>
#include <stdio.h>

int main(int argc, char **argv) {
    if (argc != 3) {
        (void)fputs("Usage: bookland-read THREADS FILE\nReads the file and prints its size.\n",
                    stderr);
        return 2;
    }
    bl_failure failure;
    uint32_t threads = 0;
    uint64_t bytes = 0;
    if (!bl_parse_count("THREADS", argv[1], 1, BL_MAX_THREADS, &threads, &failure) ||
        !bl_read_plainly(argv[2], threads, &bytes, &failure)) {
        (void)fprintf(stderr, "bookland-read: %s\n", failure.message);
        return 2;
    }
    printf("%" PRIu64 "\n", bytes);
    return 0;
}
