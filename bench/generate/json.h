/* Writes a book as a line of JSON. */
#ifndef BL_BENCH_JSON_H
#define BL_BENCH_JSON_H

#include "bench/generate/writers.h"

void bl_write_json_line(const bl_book *book, bl_buffer *out);

#endif
