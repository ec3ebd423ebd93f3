/* The completion for bash. It does not need the package bash-completion. */
#include "describe.h"

#include <stdio.h>

/* Bash makes three words of --name=value, and the last is missing while the value is empty. */
static const char opening[] =
    "# Completion of bookland for bash.\n\n"
    "_bookland_offer() {\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$1\" -- \"$word\")\n"
    "}\n\n"
    "_bookland_offer_in_list() {\n"
    "    local last=${word##*,}\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$1\" -P \"${word%\"$last\"}\" -- \"$last\")\n"
    "    compopt -o nospace\n"
    "}\n\n"
    "_bookland() {\n"
    "    local word=$2 before=${COMP_WORDS[COMP_CWORD - 1]} options\n"
    "    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    COMPREPLY=()\n"
    "    if ((COMP_CWORD == 1)) || [[ $COMP_CWORD == 2 && $before == help ]]; then\n"
    "        _bookland_offer '";

static const char ending[] = "    *) return ;;\n"
                             "    esac\n"
                             "    if [[ $word == -* ]]; then\n"
                             "        _bookland_offer \"$options\"\n"
                             "    elif [[ ${COMP_WORDS[1]} != info ]]; then\n"
                             "        compopt -o default\n"
                             "    fi\n"
                             "}\n\n"
                             "complete -F _bookland bookland\n";

static void print_value(const cli_command *command, const cli_option *option) {
    describe_value value = describe_value_of(option);
    if (value == DESCRIBE_FLAG)
        return;
    printf("        ");
    if (option->letter)
        printf("-%c | ", option->letter);
    printf("--%s) ", option->name);
    if (value == DESCRIBE_FILE || value == DESCRIBE_FOLDER) {
        printf("compopt -o %s; ", value == DESCRIBE_FILE ? "default" : "dirnames");
    } else if (value != DESCRIBE_FREE_TEXT) {
        printf("_bookland_offer%s '", value == DESCRIBE_CHOICES ? "_in_list" : "");
        describe_choices(command, option);
        printf("'; ");
    }
    printf("return ;;\n");
}

static void print_command(const cli_command *command) {
    printf("    %s)\n        options='", command->name);
    for (const cli_option *option = NULL; (option = describe_next_option(command, option));)
        printf(" --%s", option->name);
    printf("'\n        case $before in\n");
    for (const cli_option *option = NULL; (option = describe_next_option(command, option));)
        print_value(command, option);
    if (command->actions) {
        printf("        %s) _bookland_offer \"", command->name);
        describe_words(command->actions);
        printf(" $options\"; return ;;\n");
    }
    printf("        esac\n        ;;\n");
}

void describe_bash(void) {
    printf("%s", opening);
    for (const cli_command *command = cli_commands; command->name; command++)
        printf("%s ", command->name);
    printf("help --help --version'\n        return\n    fi\n    case ${COMP_WORDS[1]} in\n");
    for (const cli_command *command = cli_commands; command->name; command++)
        print_command(command);
    printf("%s", ending);
}
