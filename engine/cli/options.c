/* The one table of options, in the order that help shows them. */
#include "options.h"

#include "commands.h"

enum {
    RECONCILES = CLI_UNIQ | CLI_MERGE | CLI_MATCH,
    LISTS = CLI_EXTRACT | CLI_CHECK,
    SCANS = CLI_DEDUP | LISTS | CLI_CONVERT | RECONCILES,
    COPIES = CLI_CONVERT | CLI_UNIQ,
    JOBS = SCANS | CLI_INFO,
    TABLES = JOBS & ~COPIES,
    ALL = JOBS | CLI_RANGES
};

#define FORMATS                                                                                    \
    "csv, tsv, list, text, xlsx, json, marc, marcxml, mrk, aleph, onix, xml, bibtex, ris"
#define ROLES "own, set, cancelled, related"

#define OUTPUT .topic = "Output", .help
#define FILTERS .topic = "Filters", .help
#define INDEX .topic = "Saved index", .help
#define CONVERSION .topic = "Conversion", .help
#define RECORDS .topic = "Comparing records", .help
#define INPUT .topic = "Input", .help
#define VALUES .topic = "Reading ISBNs", .help
#define TUNING .topic = "Tuning (the output stays the same)", .help
#define GENERAL .local = true, .topic = "General", .help

const cli_option cli_options[] = {
    {"output", "FILE", JOBS & ~CLI_UNIQ, 'o',
     OUTPUT = "Write to FILE, which appears whole or not at all; an ending of .gz, .zst, .xz or "
              ".bz2 compresses it"},
    {"output", "PATH", CLI_UNIQ, 'o',
     OUTPUT = "Write to this file, or for several inputs into this folder"},
    {"output", "FILE", CLI_RANGES, 'o', OUTPUT = "Where export writes; default: standard output"},
    {"output-format", "csv|tsv|jsonl", TABLES,
     OUTPUT = "The table's format; default: by the output's ending, else csv"},
    {"output-format", "csv", COPIES, OUTPUT = "Write a workbook's sheet as CSV"},
    {"columns", "A,B", TABLES, OUTPUT = "The columns to write, in this order"},
    {"no-header", NULL, TABLES, OUTPUT = "Leave out the row of column names"},
    {"rejects", "FILE", SCANS & ~CLI_CHECK, OUTPUT = "List the values that are not valid in FILE"},
    {"report", "FILE", CLI_DEDUP | CLI_CHECK | RECONCILES,
     OUTPUT = "Write the findings to FILE as one HTML page"},
    {"summary", "FILE", SCANS, OUTPUT = "Write all figures to FILE as JSON"},

    {"in", "NAME", CLI_DEDUP, FILTERS = "Only ISBNs that this source has; repeatable"},
    {"not-in", "NAME", CLI_DEDUP, FILTERS = "Only ISBNs that this source lacks; repeatable"},
    {"min-sources", "N", CLI_DEDUP, FILTERS = "Only ISBNs that at least N sources have"},
    {"min-records", "N", CLI_DEDUP, FILTERS = "Only ISBNs on at least N records"},

    {"save", "FILE.blx", CLI_DEDUP,
     INDEX = "Save all ISBNs as an index, which can be a source; rows then need --output"},
    {"allow-repeats", NULL, CLI_DEDUP, INDEX = "Add a file that the index holds already"},
    {"part", "K/N", CLI_DEDUP, INDEX = "Do only the K-th of N equal shares, for --save"},

    {"to", "13|10", CLI_CONVERT, CONVERSION = "The length to convert to; default: 13"},
    {"hyphens", "keep|add|remove", CLI_CONVERT,
     CONVERSION = "What to do about hyphens; default: keep"},
    {"replace", NULL, CLI_CONVERT, CONVERSION = "In MARC and ONIX, drop the old form"},
    {"in-place", NULL, CLI_CONVERT, CONVERSION = "Replace the file, atomically"},
    {"dry-run", NULL, CLI_CONVERT, CONVERSION = "Write only the log, the rejects and the summary"},
    {"log", "FILE", CLI_CONVERT, CONVERSION = "List each change in FILE"},

    {"duplicates", "FILE", CLI_UNIQ,
     RECORDS = "List each dropped record, and the one that stands for it, in FILE"},
    {"conflicts", "FILE", RECONCILES, RECORDS = "List ISBNs that different titles carry in FILE"},
    {"isbn-only", NULL, RECONCILES, RECORDS = "Do not compare titles"},
    {"unmatched", "left|right", CLI_MATCH, RECORDS = "List that side's records without a partner"},

    {"input-format", "NAME", SCANS, INPUT = "One of " FORMATS "; default: told from the content",
     .choices = FORMATS},
    {"isbn-field", "NAME", SCANS,
     INPUT =
         "Read this field: a column by name or by number from 1, a JSON key or path, a MARC tag "
         "and subfield such as 020a, an XML element; repeatable"},
    {"map", "KIND=NAME", SCANS & ~(CLI_DEDUP | CLI_CONVERT),
     INPUT = "Take the id, title, contributor, publisher, published, language or form from this "
             "column, JSON key or path, or XML element; repeatable"},
    {"sheet", "NAME|NUMBER", SCANS, INPUT = "Read only this sheet; default: all with ISBNs"},
    {"delimiter", "CHAR", SCANS, INPUT = "What separates cells: a character, or tab"},
    {"encoding", "NAME", SCANS,
     INPUT = "The encoding, as iconv names it; default: told from the content"},
    {"no-quotes", NULL, SCANS, INPUT = "Quotes in a table are only text"},
    {"marc-flavour", "marc21|unimarc", SCANS,
     INPUT = "The kind of MARC; default: told from each file's records"},
    {"max-record-size", "SIZE", SCANS, INPUT = "The longest record to accept; default: 64M"},

    {"roles", "A,B", CLI_CONVERT,
     VALUES = "Which of " ROLES " to convert; default: own,set,related", .choices = ROLES},
    {"roles", "A,B", LISTS, VALUES = "Which of " ROLES " count in the summary; all are listed",
     .choices = ROLES},
    {"roles", "A,B", CLI_DEDUP | RECONCILES, VALUES = "Which of " ROLES " count; default: own,set",
     .choices = ROLES},
    {"strict", NULL, JOBS, VALUES = "Do not restore lost leading zeros"},
    {"require-range", NULL, JOBS,
     VALUES = "Give ISBNs in undefined ranges the status unknown_range"},
    {"ignore", "FILE", JOBS, VALUES = "Treat the ISBNs listed in FILE as placeholders"},
    {"ranges", "FILE", ALL, VALUES = "Use this RangeMessage.xml or exported table"},

    {"threads", "N", SCANS, TUNING = "How many threads; default: one for each processor"},
    {"memory", "SIZE", SCANS,
     TUNING = "The most memory to use, as in 512M or 4G; default: three quarters of what the "
              "process may have"},
    {"temp-dir", "FOLDER", SCANS, TUNING = "Where temporary files go; default: $TMPDIR, else /tmp"},
    {"kernel", "scalar|avx2|avx512|neon", SCANS,
     TUNING = "The instruction set; default: the fastest that runs here"},
    {"io", "uring|read", SCANS,
     TUNING = "How files are read; default: uring where the system allows it"},
    {"block-size", "SIZE", SCANS, TUNING = "Bytes read at a time, as in 256K or 1M; at least 64"},

    {"quiet", NULL, ALL, 'q', GENERAL = "No progress or summary; errors and warnings remain"},
    {"help", NULL, ALL, 'h', GENERAL = "Show this help"},
};

const size_t cli_option_count = sizeof cli_options / sizeof *cli_options;
