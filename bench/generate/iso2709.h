/* Generated books as binary MARC 21. */
#ifndef BL_BENCH_ISO2709_H
#define BL_BENCH_ISO2709_H

#include "bench/generate/writers.h"

void bl_write_iso2709(const bl_book *book, bl_buffer *out);

#endif
