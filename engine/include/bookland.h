/* libbookland: reads book catalogues, checks their ISBNs and deduplicates them across sources.
 *
 * The library never prints and never exits. Strings are UTF-8, except that paths are bytes. The
 * numbers of all enumerations are fixed; later releases only add to them. A handle belongs to one
 * thread at a time unless its function says otherwise. */
#ifndef BOOKLAND_H
#define BOOKLAND_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BL_API __attribute__((visibility("default")))

typedef enum bl_error {
    BL_OK = 0,
    BL_ERROR_USAGE = 1,       /* an option or argument that makes no sense */
    BL_ERROR_MEMORY = 2,      /* an allocation failed */
    BL_ERROR_READ = 3,        /* an input could not be opened or read */
    BL_ERROR_CONTENT = 4,     /* an input is cut off, corrupt, or not understood */
    BL_ERROR_LIMIT = 5,       /* an input passes a stated limit */
    BL_ERROR_WRITE = 6,       /* an output could not be written */
    BL_ERROR_CLOSED_PIPE = 7, /* the reader of an output went away */
    BL_ERROR_CANCELLED = 8
} bl_error;

/* What a value turned out to be. Every value read has exactly one status. */
typedef enum bl_status {
    BL_STATUS_VALID = 0,
    BL_STATUS_BAD_CHECKSUM = 1,
    BL_STATUS_BAD_LENGTH = 2,
    BL_STATUS_LOSSY = 3,        /* a spreadsheet rounded digits away */
    BL_STATUS_NOT_ISBN = 4,     /* another kind of identifier */
    BL_STATUS_PLACEHOLDER = 5,  /* passes the check and names no book */
    BL_STATUS_UNKNOWN_RANGE = 6 /* only with the option "require-range" */
} bl_status;

BL_API const char *bl_version(void);

/* The name that outputs use, or NULL past the last status. */
BL_API const char *bl_status_name(bl_status status);

/* The name of the fastest kernel that this processor runs. */
BL_API const char *bl_best_kernel(void);

/* Copies text so that it is safe to show on a terminal: valid UTF-8, control characters spelled
 * out. Cuts it to fit `capacity`, which must not be 0, and returns `out`. */
BL_API char *bl_printable(const char *text, char *out, size_t capacity);

/* ---- Range data: where the hyphens go, and which agency a group belongs to ---- */

typedef struct bl_ranges bl_ranges;

typedef enum bl_ranges_fact {
    BL_RANGES_ORIGIN = 0,  /* "built-in", "installed", "file" or "none" */
    BL_RANGES_PATH = 1,    /* the file that was loaded; empty if none was */
    BL_RANGES_SOURCE = 2,  /* who the data credits */
    BL_RANGES_DATE = 3,    /* YYYY-MM-DD; empty if unknown */
    BL_RANGES_VERSION = 4, /* a hash of the rules, the same for two downloads of the same rules */
    BL_RANGES_GROUPS = 5,  /* how many registration groups, in decimal */
    BL_RANGES_RULES = 6    /* how many defined registrant ranges, in decimal */
} bl_ranges_fact;

/* A handle with no data loaded, or NULL without memory. */
BL_API bl_ranges *bl_ranges_new(void);
BL_API void bl_ranges_free(bl_ranges *ranges);

/* Loads the agency's RangeMessage.xml or an exported table; "-" is standard input. NULL loads the
 * default: the user's installed file if there is one, else the built-in table. */
BL_API bl_error bl_ranges_load(bl_ranges *ranges, const char *path);

/* Loads `path` and, if it is sound, makes it the user's default. */
BL_API bl_error bl_ranges_install(bl_ranges *ranges, const char *path);

/* Writes the loaded data in the built-in table's format; "-" is standard output. */
BL_API bl_error bl_ranges_export(bl_ranges *ranges, const char *path);

/* These strings last until the next call that loads, installs, exports or frees. */
BL_API const char *bl_ranges_describe(const bl_ranges *ranges, bl_ranges_fact fact);
BL_API const char *bl_ranges_message(const bl_ranges *ranges);

/* ---- Jobs: make one, set options, add sources, run it once, read its figures ---- */

typedef struct bl_job bl_job;

typedef enum bl_job_kind {
    BL_JOB_DEDUP = 0,   /* a row per distinct ISBN, ascending */
    BL_JOB_EXTRACT = 1, /* a row per value, in input order */
    BL_JOB_CHECK = 2,   /* a row per value that is not valid */
    BL_JOB_INFO = 3,    /* all about the values given with bl_job_add_value */
    BL_JOB_CONVERT = 4, /* one file again, with its ISBNs in the other length */
    BL_JOB_UNIQ = 5,    /* the files again, without their duplicate records */
    BL_JOB_MERGE = 6,   /* a row per distinct ISBN, described from all sources */
    BL_JOB_MATCH = 7    /* a row per pair of records, of two sources, that share an ISBN */
} bl_job_kind;

/* NULL without memory, or for an unknown kind. */
BL_API bl_job *bl_job_new(bl_job_kind kind);
BL_API void bl_job_free(bl_job *job);

/* Sets an option by its long name on the command line, without the dashes: "output", "columns",
 * "threads"... `value` is copied, and is NULL for an option that takes none. Rows go to standard
 * output unless "output" names a file. */
BL_API bl_error bl_job_set(bl_job *job, const char *option, const char *value);

/* Adds a file, a folder or "-". Order is priority. Paths given one name form one source; with a
 * NULL name the source is named after its path. */
BL_API bl_error bl_job_add_source(bl_job *job, const char *name, const char *path);
BL_API bl_error bl_job_add_value(bl_job *job, const char *value);

/* Callbacks come from any of the job's threads, but never two at once. */
typedef void bl_warning_fn(void *context, const char *message);
/* Bytes as stored, before any decompression. `total` is 0 if unknown, as on a pipe. */
typedef void bl_progress_fn(void *context, uint64_t done, uint64_t total);
BL_API void bl_job_on_warning(bl_job *job, bl_warning_fn *callback, void *context);
BL_API void bl_job_on_progress(bl_job *job, bl_progress_fn *callback, void *context);

/* Output files appear whole when this returns BL_OK; otherwise older ones are left as they were. */
BL_API bl_error bl_job_run(bl_job *job);

/* Stops a running job and removes its temporary files. Safe from any thread or signal handler. */
BL_API void bl_job_cancel(bl_job *job);

/* What went wrong in the last call that failed, where, and what to do about it. Messages and
 * warnings may quote the input: pass them through bl_printable before showing them. */
BL_API const char *bl_job_message(const bl_job *job);

typedef enum bl_figure {
    BL_FIGURE_FILES = 0,
    BL_FIGURE_BYTES = 1,      /* as stored */
    BL_FIGURE_RECORDS = 2,    /* those passed over included */
    BL_FIGURE_UNREADABLE = 3, /* records passed over */
    BL_FIGURE_VALUES = 4,     /* the sum over all statuses */
    BL_FIGURE_FINDINGS = 5,   /* values that fail a check: not valid, and not marked cancelled */
    BL_FIGURE_UNCOUNTED = 6,  /* valid values left out for their role */
    BL_FIGURE_DISTINCT = 7,   /* dedup: distinct ISBNs, before any filter */
    BL_FIGURE_ALONE = 8,      /* dedup: ISBNs that no other source has */
    BL_FIGURE_ROWS = 9,       /* rows written; for BL_ALL_SOURCES only */
    BL_FIGURE_CHANGED = 10,   /* convert: these three add up to the valid values */
    BL_FIGURE_UNCHANGED = 11,
    BL_FIGURE_UNCONVERTIBLE = 12, /* ought to have changed, and could not */
    BL_FIGURE_KEPT = 13,          /* uniq: these two add up to the records */
    BL_FIGURE_DROPPED = 14,
    BL_FIGURE_MATCHED = 15, /* match: records with a partner and without */
    BL_FIGURE_UNMATCHED = 16,
    BL_FIGURE_CONFLICTS = 17, /* ISBNs under conflicting titles; for BL_ALL_SOURCES only */
    BL_FIGURE_CAPPED = 18,    /* ISBNs on too many records to compare all; likewise */
    BL_FIGURE_REMEMBERED = 19 /* unreadable records that an index remembers from earlier runs */
} bl_figure;

/* In place of a source's index: the whole job. */
#define BL_ALL_SOURCES SIZE_MAX

/* After a run. An index past the last source gives NULL or 0. */
BL_API size_t bl_job_source_count(const bl_job *job);
BL_API const char *bl_job_source_name(const bl_job *job, size_t source);
/* For people: what was detected and which fields were read. */
BL_API const char *bl_job_source_reading(const bl_job *job, size_t source);
BL_API uint64_t bl_job_figure(const bl_job *job, size_t source, bl_figure figure);
BL_API uint64_t bl_job_status_count(const bl_job *job, size_t source, bl_status status);

/* dedup: the ISBNs that two sources share. Kept for jobs of up to 256 sources, else 0. */
BL_API uint64_t bl_job_overlap(const bl_job *job, size_t first, size_t second);

#ifdef __cplusplus
}
#endif

#endif
