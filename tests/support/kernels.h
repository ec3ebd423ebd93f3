/* Runs a property on every kernel, with random text laid at every offset across block ends. */
#ifndef BL_TESTS_KERNELS_H
#define BL_TESTS_KERNELS_H

#include "simd/simd.h"
#include "tests/support/testing.h"

typedef void kernel_property(const bl_kernel *kernel, const char *data, bl_span span);

/* Checks `text` after each count of `filler` bytes from 0 to 130, between paddings made of `text`
 * itself, and with no more padding than the rule promises. */
void slide_across_blocks(kernel_property *property, const char *text, char filler);

/* The same for `rounds` texts strung together from `pieces`, which ends with NULL. */
void slide_random_texts(kernel_property *property, const char *const *pieces, char filler,
                        int rounds);

#endif
