/* Reads a file and does nothing with it: the limit for any program that has to see every byte. */
#ifndef BL_BENCH_PLAIN_H
#define BL_BENCH_PLAIN_H

#include "engine/base/failure.h"

/* `flags` are further ones for open. */
bool bl_read_plainly(const char *path, int flags, unsigned threads, uint64_t *bytes,
                     bl_failure *failure);

#endif
