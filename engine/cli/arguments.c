/* Parses a command's arguments with getopt_long, by the table of options. */
#include "arguments.h"

#include "hint.h"
#include "messages.h"

#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* What getopt_long returns. An option without a letter is FIRST_LONG plus its row. */
enum { OPERAND = 1, UNKNOWN = '?', NO_VALUE = ':', FIRST_LONG = UCHAR_MAX + 1 };

static int code_of(size_t row) {
    return cli_options[row].letter ? cli_options[row].letter : FIRST_LONG + (int)row;
}

/* A name may have a row for each of its meanings; getopt_long takes the first that it is given. */
static bool yields_to_namesake(const cli_option *option, const cli_command *command) {
    for (size_t row = 0; !(option->commands & command->bit) && row < cli_option_count; row++)
        if (cli_options[row].commands & command->bit &&
            strcmp(cli_options[row].name, option->name) == 0)
            return true;
    return false;
}

static const cli_option *option_of(const cli_command *command, int code) {
    for (size_t row = 0; row < cli_option_count; row++)
        if (code_of(row) == code && !yields_to_namesake(&cli_options[row], command))
            return &cli_options[row];
    return NULL;
}

/* Other commands' options are in the tables too, so that a message can say whose they are. */
static void fill_tables(const cli_command *command, struct option *names, char *letters) {
    char *letter = stpcpy(letters, "-:"); /* operands in order; no messages */
    for (size_t row = 0; row < cli_option_count; row++) {
        const cli_option *option = &cli_options[row];
        if (yields_to_namesake(option, command))
            continue;
        int takes = option->argument ? required_argument : no_argument;
        *names++ = (struct option){option->name, takes, NULL, code_of(row)};
        if (option->letter)
            *letter++ = option->letter;
        if (option->letter && option->argument)
            *letter++ = ':';
    }
}

/* getopt_long takes abbreviations, but a script that used one would break on a new option. */
static bool is_abbreviated(const char *word, const cli_option *option) {
    return word[1] == '-' && strcspn(word + 2, "=") != strlen(option->name);
}

static const char *nearest_option(const char *word, unsigned commands) {
    const char *name = word + strspn(word, "-");
    cli_hint hint = cli_hint_for(name, strcspn(name, "="));
    for (size_t row = 0; row < cli_option_count; row++)
        if (cli_options[row].commands & commands)
            cli_hint_offer(&hint, cli_options[row].name);
    return hint.nearest;
}

static void refuse_foreign(const cli_command *command, const char *name) {
    unsigned owners = 0;
    for (size_t row = 0; row < cli_option_count; row++)
        if (strcmp(cli_options[row].name, name) == 0)
            owners |= cli_options[row].commands;
    char list[128] = "";
    for (const cli_command *owner = cli_commands; owner->name; owner++) {
        size_t used = strlen(list);
        if (owners & owner->bit)
            (void)snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "", owner->name);
    }
    cli_misuse(command, "--%s is not an option of %s, only of %s", name, command->name, list);
}

static void refuse_unknown(const cli_command *command, const char *word) {
    const char *own = nearest_option(word, command->bit), *any = nearest_option(word, UINT_MAX);
    if (strcmp(word, "--version") == 0)
        cli_misuse(NULL, "--version stands alone: bookland --version");
    else if (own)
        cli_misuse(command, "unknown option '%s'; did you mean --%s?", word, own);
    else if (any)
        refuse_foreign(command, any);
    else
        cli_misuse(command, "unknown option '%s'", word);
}

/* `word` is the argument in which getopt_long found `code`. */
static bool add_setting(cli_arguments *arguments, int code, const char *word) {
    const cli_command *command = arguments->command;
    const cli_option *option =
        option_of(command, code == UNKNOWN || code == NO_VALUE ? optopt : code);
    if (!option || is_abbreviated(word, option))
        refuse_unknown(command, word);
    else if (!(option->commands & command->bit))
        refuse_foreign(command, option->name);
    else if (code == NO_VALUE)
        cli_misuse(command, "--%s needs a value: %s", option->name, option->argument);
    else if (code == UNKNOWN)
        cli_misuse(command, "--%s takes no value", option->name);
    else {
        arguments->settings[arguments->setting_count++] =
            (cli_setting){option, option->argument ? optarg : NULL};
        return true;
    }
    return false;
}

static bool read_words(cli_arguments *arguments, struct option *names, int argc, char **argv) {
    char letters[2 * UCHAR_MAX] = "";
    fill_tables(arguments->command, names, letters);
    for (;;) {
        const char *word = argv[optind];
        int code = getopt_long(argc, argv, letters, names, NULL);
        if (code == -1)
            break;
        if (code == OPERAND)
            arguments->operands[arguments->operand_count++] = optarg;
        else if (!add_setting(arguments, code, word))
            return false;
    }
    while (optind < argc) /* those after "--" */
        arguments->operands[arguments->operand_count++] = argv[optind++];
    return true;
}

/* A word such as -qh sets an option with each letter. */
static size_t most_settings(int argc, char **argv) {
    size_t count = 1;
    for (int i = 1; i < argc; i++)
        count += argv[i][0] == '-' ? strlen(argv[i]) : 0;
    return count;
}

bool cli_parse(cli_arguments *arguments, const cli_command *command, int argc, char **argv) {
    *arguments = (cli_arguments){.command = command,
                                 .settings = calloc(most_settings(argc, argv), sizeof(cli_setting)),
                                 .operands = calloc((size_t)argc, sizeof(char *))};
    struct option *names = calloc(cli_option_count + 1, sizeof *names);
    bool parsed = false;
    if (arguments->settings && arguments->operands && names)
        parsed = read_words(arguments, names, argc, argv);
    else
        cli_out_of_memory();
    free(names);
    return parsed;
}

void cli_arguments_free(cli_arguments *arguments) {
    free(arguments->settings);
    free(arguments->operands);
}

static const cli_setting *last_setting(const cli_arguments *arguments, const char *option) {
    for (size_t i = arguments->setting_count; i-- > 0;)
        if (strcmp(arguments->settings[i].option->name, option) == 0)
            return &arguments->settings[i];
    return NULL;
}

bool cli_has(const cli_arguments *arguments, const char *option) {
    return last_setting(arguments, option) != NULL;
}

const char *cli_value(const cli_arguments *arguments, const char *option) {
    const cli_setting *setting = last_setting(arguments, option);
    return setting ? setting->value : NULL;
}
