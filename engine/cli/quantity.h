/* Counts, sizes and times, written for people. */
#ifndef BL_CLI_QUANTITY_H
#define BL_CLI_QUANTITY_H

#include <stdint.h>

/* Returned by value, so that several can be arguments of one call. */
typedef struct cli_quantity {
    char text[64];
} cli_quantity;

cli_quantity cli_number(uint64_t number);                 /* 1,234,567 */
cli_quantity cli_count(uint64_t count, const char *noun); /* 1 row; 1,234 rows */
cli_quantity cli_bytes(double bytes);                     /* 1.23 GB */
cli_quantity cli_duration(double seconds);                /* 12 s; 3 min 20 s */

/* Seconds on a clock that never goes back. */
double cli_now(void);

#endif
