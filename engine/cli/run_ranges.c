/* Runs ranges: shows, installs or exports range data. */
#include "arguments.h"
#include "hint.h"
#include "messages.h"
#include "quantity.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { SECONDS_A_DAY = 24 * 60 * 60, DAYS_UNTIL_OLD = 365 };

#define HOW_TO_UPDATE                                                                              \
    "Get RangeMessage.xml from https://www.isbn-international.org/range_file_generation\n"         \
    "and run: bookland ranges install RangeMessage.xml\n"

/* Negative if the date is unknown or still to come. */
static time_t days_since(const char *date) {
    struct tm day = {0};
    if (!strptime(date, "%Y-%m-%d", &day))
        return -1;
    return time(NULL) / SECONDS_A_DAY - timegm(&day) / SECONDS_A_DAY;
}

static void print_facts(const bl_ranges *ranges) {
    static const struct {
        const char *name;
        bl_ranges_fact fact;
    } lines[] = {{"origin", BL_RANGES_ORIGIN}, {"path", BL_RANGES_PATH},
                 {"source", BL_RANGES_SOURCE}, {"version", BL_RANGES_VERSION},
                 {"groups", BL_RANGES_GROUPS}, {"rules", BL_RANGES_RULES},
                 {"date", BL_RANGES_DATE}};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const char *value = bl_ranges_describe(ranges, lines[i].fact);
        if (*value)
            cli_line(stdout, "%s: %s", lines[i].name, value);
    }
    time_t age = days_since(bl_ranges_describe(ranges, BL_RANGES_DATE));
    if (age >= 0)
        printf("age: %s\n", cli_count((uint64_t)age, "day").text);
    if (strcmp(bl_ranges_describe(ranges, BL_RANGES_ORIGIN), "none") == 0)
        printf("\nWithout range data no ISBN gets hyphens or an agency.\n" HOW_TO_UPDATE);
    else if (age > DAYS_UNTIL_OLD)
        printf("\nThis data is over a year old: ISBNs in newer ranges get no hyphens.\n" //
               HOW_TO_UPDATE);
}

static cli_exit outcome(const bl_ranges *ranges, bl_error error) {
    return cli_outcome(error, bl_ranges_message(ranges));
}

static cli_exit show(bl_ranges *ranges, const cli_arguments *arguments) {
    bl_error error = bl_ranges_load(ranges, cli_value(arguments, "ranges"));
    if (!error)
        print_facts(ranges);
    return outcome(ranges, error);
}

static cli_exit install(bl_ranges *ranges, const cli_arguments *arguments) {
    if (arguments->operand_count != 2 || cli_has(arguments, "ranges"))
        return cli_misuse(arguments->command,
                          "install takes one file, or - for standard input, and no --ranges");
    bl_error error = bl_ranges_install(ranges, arguments->operands[1]);
    if (!error && !cli_has(arguments, "quiet"))
        print_facts(ranges);
    return outcome(ranges, error);
}

static bool same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static cli_exit export_table(bl_ranges *ranges, const cli_arguments *arguments) {
    const char *input = cli_value(arguments, "ranges"), *output = cli_value(arguments, "output");
    if (arguments->operand_count > 1)
        return cli_misuse(arguments->command, "export reads --ranges FILE and writes -o FILE; "
                                              "it takes no other argument");
    if (input && output && same_file(input, output))
        return cli_misuse(arguments->command, "%s is the input; name another output", output);
    bl_error error = bl_ranges_load(ranges, input);
    return outcome(ranges, error ? error : bl_ranges_export(ranges, output ? output : "-"));
}

static cli_exit refuse_action(const cli_command *command, const char *word) {
    cli_hint hint = cli_hint_for(word, strlen(word));
    cli_hint_offer(&hint, "install");
    cli_hint_offer(&hint, "export");
    return cli_misuse(command, "unknown action '%s'; did you mean %s?", word,
                      hint.nearest ? hint.nearest : "install or export");
}

static cli_exit act(bl_ranges *ranges, const cli_arguments *arguments) {
    const char *action = arguments->operand_count ? arguments->operands[0] : NULL;
    if (action && strcmp(action, "export") == 0)
        return export_table(ranges, arguments);
    if (action && strcmp(action, "install") != 0)
        return refuse_action(arguments->command, action);
    if (cli_has(arguments, "output"))
        return cli_misuse(arguments->command, "--output is only for 'ranges export'");
    return action ? install(ranges, arguments) : show(ranges, arguments);
}

cli_exit cli_run_ranges(const cli_arguments *arguments) {
    bl_ranges *ranges = bl_ranges_new();
    if (!ranges)
        return cli_out_of_memory();
    cli_exit status = act(ranges, arguments);
    bl_ranges_free(ranges);
    return status;
}
