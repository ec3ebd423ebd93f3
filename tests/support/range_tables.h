/* Makes range tables from text, and checks what they answer. */
#ifndef BL_TESTS_RANGE_TABLES_H
#define BL_TESTS_RANGE_TABLES_H

#include "ranges/ranges.h"
#include "tests/support/testing.h"

/* Parses a copy with nothing readable after it. NULL if the data is refused. */
bl_range_table *try_range_table(const char *data, size_t size, bl_range_problem *problem);

/* Fails the test if the text is refused. */
bl_range_table *sound_range_table(const char *text);

/* The text must be refused at this line, for a cause that holds these words. */
void assert_ranges_refused(const char *text, size_t line, const char *words);

/* `isbn` has no check digit, and hyphens only between the elements that the table should know. */
void assert_range_parts(const bl_range_table *table, const char *isbn, const char *agency);

/* Reading a table's export must give the same table and the same export. */
void assert_survives_export(const bl_range_table *table);

/* Each text with one byte lost or changed must be refused, or else give a sound table. */
void assert_damage_is_handled(const char *text);

#endif
