/* The built-in table, read on first use into static storage, so that using it never allocates. */
#include "ranges/formats.h"

#include <pthread.h>
#include <string.h>

/* The build gives TEXT_SIZE. What the text does not fill is never touched, and costs no memory. */
enum {
    MOST_GROUPS = TEXT_SIZE / (sizeof "978-0 A\n" - 1) + 1,
    MOST_RULES = TEXT_SIZE / (sizeof " 0-0" - 1) + 1,
    MOST_INTERVALS = BL_RANGE_MOST_INTERVALS(MOST_GROUPS + MOST_RULES)
};

static struct {
    bl_range_table table;
    bl_range_problem problem;
    bool sound;
    bl_range_run groups[MOST_GROUPS], rules[MOST_RULES];
    uint32_t starts[MOST_INTERVALS];
    bl_range_parts parts[MOST_INTERVALS];
    char names[TEXT_SIZE];
} builtin;

static void read_builtin(void) {
    const char *text = (const char *)bl_range_builtin_text;
    bl_range_table *table = &builtin.table;
    table->is_static = true;
    table->groups = (bl_range_runs){.items = builtin.groups, .capacity = MOST_GROUPS};
    table->rules = (bl_range_runs){.items = builtin.rules, .capacity = MOST_RULES};
    table->starts = builtin.starts;
    table->parts = builtin.parts;
    bl_range_draft draft = {table, &builtin.problem, builtin.names};
    builtin.sound =
        !*text || (bl_range_parse_text(&draft, text, strlen(text)) && bl_range_settle(&draft));
    if (builtin.sound)
        bl_range_table_index(table);
}

bl_range_table *bl_range_table_builtin(bl_range_problem *problem) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_builtin);
    if (builtin.sound)
        return &builtin.table;
    *problem = builtin.problem;
    return NULL;
}
