/* The table of commands. */
#include "commands.h"

#define ABOUT_SOURCES                                                                              \
    "A SOURCE is a file, a folder, - for standard input, or NAME=PATH to name it; paths with one " \
    "name form one source. Its format and its ISBN fields are told from its content."

#define FORM_COLUMNS                                                                               \
    "isbn10, hyphenated, hyphenated10, prefix, group, agency, registrant, publication, urn, "      \
    "isbn_a, gtin14"

const char cli_purpose[] = "Read book catalogues, check their ISBNs and deduplicate them";

const char *const cli_exit_meanings[] = {
    [CLI_EXIT_DONE] = "done",
    [CLI_EXIT_FINDINGS] = "check or info found a value that is not a valid ISBN",
    [CLI_EXIT_FAILED] = "the job could not be done; no output file was replaced",
    [CLI_EXIT_PASSED_OVER] = "done, but records that could not be read were passed over"};

const cli_command cli_commands[] = {
    {.name = "dedup",
     .bit = CLI_DEDUP,
     .job = BL_JOB_DEDUP,
     .operands = "SOURCE...",
     .purpose = "List the distinct ISBNs of catalogues, and who has each",
     .description = "Writes a row per distinct ISBN, ascending. An ISBN-10 counts as its ISBN-13. "
                    "Sources given first have priority.\n" ABOUT_SOURCES
                    " An index that --save wrote stands for the sources it was made from.",
     .default_columns = "isbn13, records, sources",
     .other_columns = "first_file, first_record, " FORM_COLUMNS,
     .examples = {{"Every ISBN of two catalogues", "shop.csv library.tsv -o all.csv"},
                  {"What a feed has that we lack", "ours=stock/ feed.csv --not-in ours"},
                  {"ISBNs on more than one record", "shop.csv --min-records 2"},
                  {"A bare list", "shop.csv --columns isbn13 --no-header"}}},
    {.name = "extract",
     .bit = CLI_EXTRACT,
     .job = BL_JOB_EXTRACT,
     .operands = "SOURCE...",
     .purpose = "Show every ISBN-like value, where it stands and how it was read",
     .description = "Writes a row per value, in input order. The column isbn13 is empty unless "
                    "the status is valid.\n" ABOUT_SOURCES,
     .default_columns = "source, record, field, raw, status, isbn13, role, notes",
     .other_columns =
         "file, line, offset, record_id, qualifier, suggestion, suggestion_reason, " FORM_COLUMNS,
     .examples = {{"The ISBNs cited in a text", "notes.txt --columns line,hyphenated"},
                  {"One column, as JSON Lines", "shop.csv --isbn-field code -o values.jsonl"}}},
    {.name = "check",
     .bit = CLI_CHECK,
     .job = BL_JOB_CHECK,
     .operands = "SOURCE...",
     .purpose = "Find the values that are not valid ISBNs, and suggest mends",
     .description = "Writes a row per value that is not valid, and exits with 1 if there is one "
                    "that is not marked as cancelled. No mend is ever applied.\n" ABOUT_SOURCES,
     .default_columns = "source, record, line, field, raw, status, role, notes, suggestion",
     .other_columns =
         "file, offset, record_id, qualifier, suggestion_reason, isbn13, " FORM_COLUMNS,
     .examples = {{"What needs mending", "shop.csv -o faults.csv"},
                  {"The strictest reading", "feed.csv --strict --require-range"}}},
    {.name = "info",
     .bit = CLI_INFO,
     .job = BL_JOB_INFO,
     .operands = "VALUE...",
     .purpose = "Tell all about a number",
     .description = "Prints each value's status, forms and parts as \"name: value\" lines, or as a "
                    "table with --output, --output-format or --columns. Exits with 1 if a value "
                    "is not a valid ISBN.",
     .other_columns =
         "raw, status, isbn13, notes, qualifier, suggestion, suggestion_reason, " FORM_COLUMNS,
     .examples = {{"One number", "92-95055-12-8"},
                  {"Only its ISBN-13", "9295055128 --columns isbn13 --no-header"}}},
    {.name = "convert",
     .bit = CLI_CONVERT,
     .job = BL_JOB_CONVERT,
     .operands = "FILE",
     .purpose = "Turn a file's ISBN-10s into ISBN-13s, and touch nothing else",
     .description = "Writes the file again in its own format and encoding. Only valid ISBNs "
                    "change, and running it on its own output changes nothing.\n"
                    "A field whose name says 10 keeps its value, and its sibling for 13 digits is "
                    "filled or added. MARC and ONIX keep the old identifier and gain the new.",
     .examples = {{"See what would change", "old.csv --dry-run --log -"},
                  {"A new file, with proof", "old.mrc -o new.mrc --log changes.csv"},
                  {"The file itself", "old.csv --in-place --rejects faults.csv"}}},
    {.name = "uniq",
     .bit = CLI_UNIQ,
     .job = BL_JOB_UNIQ,
     .operands = "SOURCE...",
     .purpose = "Give the records back, in their own format, without the duplicates",
     .description = "Drops a record only if it has an ISBN of its own, and each of its ISBNs is on "
                    "a kept, earlier record whose title does not conflict. Several inputs go to "
                    "-o FOLDER, a file each.\n" ABOUT_SOURCES,
     .examples = {{"One catalogue", "library.mrc -o clean.mrc --duplicates dropped.csv"},
                  {"Each feed without what those before it have", "a.xml b.csv -o clean/"}}},
    {.name = "merge",
     .bit = CLI_MERGE,
     .job = BL_JOB_MERGE,
     .operands = "SOURCE...",
     .purpose = "Make one table, a row per ISBN, with the best description from all sources",
     .description = "Takes each field from the first source that has it, among the records whose "
                    "title agrees with the first.\n" ABOUT_SOURCES,
     .default_columns = "isbn13, title, contributor, publisher, published, language, form, "
                        "records, sources, conflict",
     .other_columns = "title_source, contributor_source, publisher_source, published_source, "
                      "language_source, form_source, " FORM_COLUMNS,
     .examples = {{"Trust the publisher first", "onix/ shop.csv -o catalogue.csv"},
                  {"Who gave each title?", "a.csv b.csv --columns isbn13,title,title_source"}}},
    {.name = "match",
     .bit = CLI_MATCH,
     .job = BL_JOB_MATCH,
     .operands = "LEFT RIGHT",
     .purpose = "Tell which records of one source are which of another",
     .description = "Writes a row per ISBN and pair of records that carry it. The verdict is same, "
                    "conflict, set or unverified. LEFT is kept in memory, so make it the "
                    "smaller.\n" ABOUT_SOURCES,
     .default_columns = "isbn13, left_record, left_id, right_record, right_id, verdict",
     .other_columns = "capped, left_file, left_title, left_contributor, left_publisher, "
                      "left_published, left_language, left_form, right_file, right_title, "
                      "right_contributor, right_publisher, right_published, right_language, "
                      "right_form, " FORM_COLUMNS,
     .examples = {{"Ours against theirs", "ours.mrc theirs.xml -o pairs.csv"},
                  {"What they lack", "ours.mrc theirs.xml --unmatched left"}}},
    {.name = "ranges",
     .bit = CLI_RANGES,
     .operands = "[install FILE | export]",
     .actions = "install, export",
     .purpose = "Show which range data is in use, or install a newer file",
     .description = "Range data says where an ISBN's hyphens go and which agency gave it out. It "
                    "never changes which ISBNs count as the same.\n"
                    "install checks FILE (- is standard input) and makes it your default. It takes "
                    "the International ISBN Agency's RangeMessage.xml, or a table written by "
                    "export.\n"
                    "export writes the data in use in the built-in table's format.",
     .examples = {{"Use a newer file from now on", "install RangeMessage.xml"},
                  {"Turn it into a table", "export --ranges RangeMessage.xml -o ranges.txt"}}},
    {0}};
