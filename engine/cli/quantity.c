/* Writes counts, sizes and times the same way in every locale. */
#include "quantity.h"

#include "messages.h"

#include <inttypes.h>
#include <stdarg.h>
#include <time.h>

CLI_PRINTF(1) static cli_quantity quantity(const char *format, ...) {
    cli_quantity result;
    va_list values;
    va_start(values, format);
    (void)vsnprintf(result.text, sizeof result.text, format, values);
    va_end(values);
    return result;
}

cli_quantity cli_number(uint64_t number) {
    uint64_t unit = 1;
    while (number / unit >= 1000)
        unit *= 1000;
    cli_quantity result = quantity("%" PRIu64, number / unit);
    for (unit /= 1000; unit; unit /= 1000)
        result = quantity("%s,%03" PRIu64, result.text, number / unit % 1000);
    return result;
}

cli_quantity cli_count(uint64_t count, const char *noun) {
    return quantity("%s %s%s", cli_number(count).text, noun, count == 1 ? "" : "s");
}

cli_quantity cli_bytes(double bytes) {
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
        bytes /= 1000;
    return quantity("%.3g %s", bytes, units[unit]);
}

cli_quantity cli_duration(double seconds) {
    uint64_t whole = (uint64_t)(seconds + 0.5);
    if (whole < 60)
        return quantity("%.*f s", seconds < 1 ? 2 : seconds < 10, seconds);
    if (whole < 3600)
        return quantity("%" PRIu64 " min %" PRIu64 " s", whole / 60, whole % 60);
    return quantity("%" PRIu64 " h %" PRIu64 " min", whole / 3600, whole / 60 % 60);
}

double cli_now(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
