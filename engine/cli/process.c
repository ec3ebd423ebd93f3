/* Sets up signals, the standard streams and the limit on open files. */
#include "process.h"

#include "progress.h"

#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static bl_job *_Atomic running_job;

/* Dying by the signal, rather than exiting, lets a calling shell stop its own loop. */
static void cancel_and_die(int number) {
    bl_job *job = atomic_load(&running_job);
    if (job)
        bl_job_cancel(job);
    cli_progress_erase();
    struct sigaction fatal = {.sa_handler = SIG_DFL};
    (void)sigaction(number, &fatal, NULL);
    (void)raise(number);
}

/* A signal that our parent ignores, as nohup does, stays ignored. */
static void catch_unless_ignored(int number) {
    struct sigaction before, wanted = {.sa_handler = cancel_and_die};
    (void)sigfillset(&wanted.sa_mask);
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        (void)sigaction(number, &wanted, NULL);
}

/* If a standard stream is closed, the next file opened would take its number and its traffic. The
 * stand-in is open the wrong way round, so that using it still fails. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/* Joining parts holds them all open, and the usual soft limit is 1,024. */
static void allow_many_files(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0)
        (void)setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
}

void cli_prepare_process(void) {
    fill_closed_streams();
    allow_many_files();
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    /* The write fails instead, and says what happened. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
    catch_unless_ignored(SIGHUP);
}

void cli_cancel_on_signal(bl_job *job) {
    atomic_store(&running_job, job);
}
