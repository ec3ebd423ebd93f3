/* Finds runs of text that can be copied as they are, sixteen bytes at a time. */
#ifndef BL_TEXT_RUNS_H
#define BL_TEXT_RUNS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef signed char bl_sixteen __attribute__((vector_size(16)));

#define BL_MASK_INLINE __attribute__((always_inline)) static inline

/* The place of the first byte that is not printable ASCII or is among `stops`; else 16. */
BL_MASK_INLINE size_t bl_first_stop(bl_sixteen bytes, const char *stops, size_t count) {
    uint64_t halves[2];
    bl_sixteen ends = (bytes < ' ') | (bytes == 0x7F);
    for (size_t i = 0; i < count; i++)
        ends |= bytes == (signed char)stops[i];
    memcpy(halves, &ends, sizeof halves);
    if (!(halves[0] | halves[1]))
        return sizeof bytes;
    return (size_t)(halves[0] ? __builtin_ctzll(halves[0]) : 64 + __builtin_ctzll(halves[1])) / 8;
}

/* All of a text of 4 to 16 bytes, some of them twice. */
BL_MASK_INLINE bl_sixteen bl_sixteen_of_short(const char *data, size_t size) {
    typedef uint32_t four_words __attribute__((vector_size(16)));
    size_t step = size > 8 ? 4 : 0;
    uint32_t words[4];
    memcpy(&words[0], data, 4);
    memcpy(&words[1], data + step, 4);
    memcpy(&words[2], data + size - 4 - step, 4);
    memcpy(&words[3], data + size - 4, 4);
    return (bl_sixteen)(four_words){words[0], words[1], words[2], words[3]};
}

/* How many bytes from the start are printable ASCII and none of the `count` in `stops`. Reads no
 * byte past `size`. Inlined, so that constant stops cost no loop. */
BL_MASK_INLINE size_t bl_ascii_run(const char *data, size_t size, const char *stops, size_t count) {
    size_t at = 0;
    if (size >= 4 && size < sizeof(bl_sixteen) &&
        bl_first_stop(bl_sixteen_of_short(data, size), stops, count) == sizeof(bl_sixteen))
        return size;
    for (; size >= sizeof(bl_sixteen) && at < size; at += sizeof(bl_sixteen)) {
        bl_sixteen bytes;
        at = at + sizeof bytes > size ? size - sizeof bytes : at;
        memcpy(&bytes, data + at, sizeof bytes);
        size_t stop = bl_first_stop(bytes, stops, count);
        if (stop < sizeof bytes)
            return at + stop;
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
