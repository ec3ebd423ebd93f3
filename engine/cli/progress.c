/* Draws the progress bar, with rate and time left. */
#include "progress.h"

#include "messages.h"
#include "quantity.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum { USUAL_WIDTH = 80, FIGURES_WIDTH = 56, SHORTEST_BAR = 8, LONGEST_BAR = 40, LINE_SIZE = 384 };

/* Also the wait before the first drawing, so that a short job shows no flicker. */
static const double SECONDS_BETWEEN_DRAWINGS = 0.15;

static atomic_bool showing;

bool cli_progress_possible(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

cli_progress cli_progress_start(bool needs_total) {
    double now = cli_now();
    return (cli_progress){now, now, needs_total};
}

void cli_progress_erase(void) {
    if (atomic_exchange(&showing, false))
        (void)!write(STDERR_FILENO, CLEAR_LINE, sizeof CLEAR_LINE - 1);
}

static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
}

/* Leaves `bar` empty if there is too little room. */
static void fill_bar(char *bar, int room, double share) {
    int cells = room < LONGEST_BAR ? room : LONGEST_BAR;
    if (cells < SHORTEST_BAR)
        return;
    *bar++ = '[';
    for (int cell = 0; cell < cells; cell++)
        *bar++ = cell < (int)(share * cells) ? '#' : '-';
    memcpy(bar, "] ", sizeof "] ");
}

static void draw(double done, double total, double elapsed) {
    char line[LINE_SIZE], bar[LONGEST_BAR + sizeof "[] "] = "";
    int width = terminal_width();
    double rate = done / elapsed;
    if (total > 0) {
        fill_bar(bar, width - FIGURES_WIDTH - (int)sizeof "[] ", done / total);
        (void)snprintf(line, sizeof line, "%s%2d%%  %s of %s  %s/s  %s left", bar,
                       (int)(100 * done / total), cli_bytes(done).text, cli_bytes(total).text,
                       cli_bytes(rate).text, cli_duration((total - done) / rate).text);
    } else {
        (void)snprintf(line, sizeof line, "%s read  %s/s  %s so far", cli_bytes(done).text,
                       cli_bytes(rate).text, cli_duration(elapsed).text);
    }
    atomic_store(&showing, true);
    /* A line that wrapped could not be drawn over. */
    cli_print(stderr, CLEAR_LINE "%.*s", width - 1, line);
    (void)fflush(stderr);
}

void cli_progress_update(void *context, uint64_t done, uint64_t total) {
    cli_progress *progress = context;
    if (total ? done >= total : progress->needs_total) {
        cli_progress_erase();
        return;
    }
    double now = cli_now();
    if (done == 0 || now - progress->drawn < SECONDS_BETWEEN_DRAWINGS)
        return;
    progress->drawn = now;
    draw((double)done, (double)total, now - progress->started);
}
