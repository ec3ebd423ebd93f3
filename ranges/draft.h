/* A table being read from a file: the pieces and the checks that both formats share. Functions
 * that return false have filled the problem. */
#ifndef BL_RANGES_DRAFT_H
#define BL_RANGES_DRAFT_H

#include "ranges/table.h"

enum { BL_RANGE_RULE_DIGITS = 7 }; /* the longest registrant; the width of the agency's ranges */

typedef struct bl_range_draft {
    bl_range_table *table;
    bl_range_problem *problem; /* its line is kept at the one being read */
    char *names;               /* for a static table: where the next agency's name goes */
} bl_range_draft;

/* Two numbers of one width, as in "0200-0649". */
typedef struct bl_range_bounds {
    uint32_t low, high;
    uint8_t digits;
} bl_range_bounds;

bool bl_range_refuse(bl_range_draft *draft, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool bl_range_refuse_memory(bl_range_draft *draft);

bool bl_range_read_bounds(bl_range_draft *draft, const char *text, bl_range_bounds *bounds);
/* Reads "978" or "979" as a run of no digits, or a group such as "978-602". */
bool bl_range_read_prefix(bl_range_draft *draft, const char *text, bl_range_run *run);
/* Copies printable UTF-8, with each stretch of white space as one space and none at the ends. */
bool bl_range_read_name(bl_range_draft *draft, const char *text, char out[BL_RANGE_NAME_SIZE]);
/* False, and no problem, for a day that the calendar does not have. */
bool bl_range_set_date(bl_range_draft *draft, unsigned year, unsigned month, unsigned day);

/* Reads up to nine digits and moves `*text` past them. Returns how many there were. */
unsigned bl_range_read_number(const char **text, uint32_t *number);

bool bl_range_add_run(bl_range_draft *draft, bl_range_runs *runs, bl_range_run run);
bool bl_range_add_group(bl_range_draft *draft, bl_range_run group, const char *agency);
/* Adds a rule to the last group. One of no digits defines nothing, yet must overlap no other. */
bool bl_range_add_rule(bl_range_draft *draft, bl_range_run rule);

/* Sorts the runs, and refuses any two that overlap. `what` names one in the message. */
bool bl_range_order(bl_range_draft *draft, bl_range_runs *runs, const char *what);
/* Checks the whole, and leaves the groups and rules as a table has them. */
bool bl_range_settle(bl_range_draft *draft);

#endif
