/* bookland-read: the plain read as a program, to be timed beside other programs. */
#include "bench/generate/options.h"
#include "bench/read/plain.h"
#include "engine/base/parallel.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    bool direct = argc == 4 && strcmp(argv[3], "direct") == 0;
    if (argc != 3 && !direct) {
        (void)fputs("Usage: bookland-read THREADS FILE [direct]\n"
                    "Reads the file, past the page cache if direct, and prints its size.\n",
                    stderr);
        return 2;
    }
    bl_failure failure;
    uint32_t threads = 0;
    uint64_t bytes = 0;
    if (!bl_parse_count("THREADS", argv[1], 1, BL_MAX_THREADS, &threads, &failure) ||
        !bl_read_plainly(argv[2], direct ? O_DIRECT : 0, threads, &bytes, &failure)) {
        (void)fprintf(stderr, "bookland-read: %s\n", failure.message);
        return 2;
    }
    printf("%" PRIu64 "\n", bytes);
    return 0;
}
