/* Signs of files that hold tables in a syntax of their own: SQL dumps and web pages. */
#ifndef BL_FORMATS_TABLE_LOOKALIKES_H
#define BL_FORMATS_TABLE_LOOKALIKES_H

#include "engine/formats/format.h"

/* Its commas would pass for a table's, and most ISBNs would lie outside the column. */
bool bl_is_sql_dump(const bl_chunk *sample);

/* Whether most numbers of ten digits that stand between quotes, tags or tabs are ISBNs, and at
 * least `fewest`. */
bool bl_has_enclosed_isbn10s(const bl_chunk *sample, uint32_t fewest);

#endif
