/* Large blocks of memory. The first touch of a page is slow, so they lie in huge ones. */
#ifndef BL_BASE_PAGES_H
#define BL_BASE_PAGES_H

#include <stddef.h>

enum { BL_HUGE_PAGE = 2 << 20 };

/* `size` is a multiple of BL_HUGE_PAGE. The block is not cleared, and is given to `free`. */
void *bl_allocate_huge(size_t size);

/* Frees any block, and gives its whole pages back to the system at once, which allocators put off.
 */
void bl_release(void *block, size_t size);

#endif
