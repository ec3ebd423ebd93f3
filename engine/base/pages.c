/* Asks for huge pages. */
#include "engine/base/pages.h"

#include <stdlib.h>
#include <sys/mman.h>

void *bl_allocate_huge(size_t size) {
    void *block = aligned_alloc(BL_HUGE_PAGE, size);
    if (block)
        (void)madvise(block, size, MADV_HUGEPAGE); /* if refused, small pages do */
    return block;
}
