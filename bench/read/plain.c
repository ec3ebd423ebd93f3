/* Threads take a file's blocks in turn, each into one buffer that stays in its cache. */
#include "bench/read/plain.h"

#include "engine/base/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { BLOCK_SIZE = 256 << 10, PAGE_ALIGNMENT = 4096 };

typedef struct shared_file {
    int descriptor;
    _Atomic uint64_t next_offset, bytes;
    atomic_int error_number;
} shared_file;

/* False at the end of the file, and on an error. */
static bool read_next_block(shared_file *file, char *block) {
    uint64_t offset = atomic_fetch_add(&file->next_offset, BLOCK_SIZE);
    size_t size = 0;
    while (size < BLOCK_SIZE) {
        ssize_t got =
            pread(file->descriptor, block + size, BLOCK_SIZE - size, (off_t)(offset + size));
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            file->error_number = errno;
        if (got <= 0)
            break;
        size += (size_t)got;
        if (size % PAGE_ALIGNMENT) /* the end, where O_DIRECT would refuse another read */
            break;
    }
    file->bytes += size;
    return size == BLOCK_SIZE;
}

static void read_blocks(void *context, unsigned worker) {
    (void)worker;
    shared_file *file = context;
    char *block = aligned_alloc(PAGE_ALIGNMENT, BLOCK_SIZE);
    if (!block) {
        file->error_number = ENOMEM;
        return;
    }
    while (read_next_block(file, block)) {
    }
    free(block);
}

bool bl_read_plainly(const char *path, int flags, unsigned threads, uint64_t *bytes,
                     bl_failure *failure) {
    shared_file file = {.descriptor = open(path, O_RDONLY | O_CLOEXEC | flags)};
    if (file.descriptor < 0)
        return bl_fail_system(failure, BL_ERROR_READ, errno, "cannot open %s", path);
    bl_parallel(threads, read_blocks, &file);
    close(file.descriptor);
    *bytes = file.bytes;
    return !file.error_number ||
           bl_fail_system(failure, BL_ERROR_READ, file.error_number, "cannot read %s", path);
}
