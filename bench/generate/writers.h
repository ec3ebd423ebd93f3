/* The formats that a catalogue can be generated in. A new one is a function and a table row. */
#ifndef BL_BENCH_WRITERS_H
#define BL_BENCH_WRITERS_H

#include "bench/generate/books.h"
#include "engine/base/buffer.h"

typedef struct bl_book_writer {
    const char *format;
    const char *extension;
    const char *opening, *closing; /* before the first book, and after the last */
    void (*write)(const bl_book *book, bl_buffer *out);
} bl_book_writer;

/* NULL past the last. The first is the reference job's. */
const bl_book_writer *bl_book_writer_at(size_t index);
/* NULL for an unknown format. */
const bl_book_writer *bl_book_writer_named(const char *format);

#endif
