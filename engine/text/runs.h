/* Finds runs of text that can be copied as they are, sixteen bytes at a time. */
#ifndef BL_TEXT_RUNS_H
#define BL_TEXT_RUNS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef signed char bl_sixteen __attribute__((vector_size(16)));

/* How many bytes from the start are printable ASCII and none of the `count` in `stops`. Reads no
 * byte past `size`. Inlined, so that constant stops cost no loop. */
__attribute__((always_inline)) static inline size_t bl_ascii_run(const char *data, size_t size,
                                                                 const char *stops, size_t count) {
    size_t at = 0;
    for (; size >= sizeof(bl_sixteen) && at < size; at += sizeof(bl_sixteen)) {
        bl_sixteen bytes;
        uint64_t halves[2];
        at = at + sizeof bytes > size ? size - sizeof bytes : at;
        memcpy(&bytes, data + at, sizeof bytes);
        bl_sixteen ends = (bytes < ' ') | (bytes == 0x7F);
        for (size_t i = 0; i < count; i++)
            ends |= bytes == (signed char)stops[i];
        memcpy(halves, &ends, sizeof halves);
        if (halves[0] | halves[1])
            return at + (size_t)(halves[0] ? __builtin_ctzll(halves[0])
                                           : 64 + __builtin_ctzll(halves[1])) /
                            8;
    }
    for (; at < size; at++) {
        bool ends = (signed char)data[at] < ' ' || data[at] == 0x7F;
        for (size_t i = 0; i < count; i++)
            ends |= data[at] == stops[i];
        if (ends)
            break;
    }
    return at;
}

#define BL_ASCII_RUN(data, size, stops) bl_ascii_run(data, size, stops, sizeof(stops) - 1)

#endif
