/* Seeded random numbers for property tests. */
#include "tests/support/testing.h"

uint64_t random_next(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    /* The low bits of a congruential generator have short periods. */
    return *seed ^ (*seed >> 32);
}

uint32_t random_below(uint64_t *seed, uint32_t bound) {
    return (uint32_t)(((random_next(seed) >> 32) * bound) >> 32);
}
