/* The completion for fish. */
#include "describe.h"

#include <stdio.h>

static const char opening[] =
    "# Completion of bookland for fish.\n\n"
    "function __bookland_in\n"
    "    set -l words (commandline -opc)\n"
    "    test \"$words[2]\" = $argv[1]\n"
    "end\n\n"
    "function __bookland_after\n"
    "    set -l words (commandline -opc)\n"
    "    test \"$words[2..-1]\" = \"$argv\"\n"
    "end\n\n"
    "function __bookland_list\n"
    "    set -l chosen (commandline -ct | string replace -r '^--[^=]*=' '' | string match -r "
    "'.*,')\n"
    "    printf '%s\\n' \"$chosen\"$argv\n"
    "end\n\n"
    "complete -c bookland -n '__bookland_after; or __bookland_in help; or __bookland_in info' -f\n"
    "complete -c bookland -n __bookland_after -a help -d 'Show the help of a command'\n"
    "complete -c bookland -n __bookland_after -s h -l help -d 'List the commands'\n"
    "complete -c bookland -n __bookland_after -s V -l version -d 'Show the version'\n";

static void print_value(const cli_command *command, const cli_option *option) {
    describe_value value = describe_value_of(option);
    if (value == DESCRIBE_CHOICE || value == DESCRIBE_CHOICES) {
        printf(" -x -a '%s", value == DESCRIBE_CHOICES ? "(__bookland_list " : "");
        describe_choices(command, option);
        printf("%s'", value == DESCRIBE_CHOICES ? ")" : "");
    } else if (value == DESCRIBE_FOLDER) {
        printf(" -x -a '(__fish_complete_directories)'");
    } else if (value != DESCRIBE_FLAG) {
        printf(value == DESCRIBE_FILE ? " -r -F" : " -x");
    }
}

static void end_with_description(const char *text) {
    printf(" -d '");
    describe_briefly(text, "");
    printf("'\n");
}

static void print_command(const cli_command *command) {
    printf("\ncomplete -c bookland -n '__bookland_after; or __bookland_after help' -a %s",
           command->name);
    end_with_description(command->purpose);
    if (command->actions) {
        printf("complete -c bookland -n '__bookland_after %s' -f -a '", command->name);
        describe_words(command->actions);
        printf("'\n");
    }
    for (const cli_option *option = NULL; (option = describe_next_option(command, option));) {
        printf("complete -c bookland -n '__bookland_in %s' -l %s", command->name, option->name);
        if (option->letter)
            printf(" -s %c", option->letter);
        print_value(command, option);
        end_with_description(option->help);
    }
}

void describe_fish(void) {
    printf("%s", opening);
    for (const cli_command *command = cli_commands; command->name; command++)
        print_command(command);
}
