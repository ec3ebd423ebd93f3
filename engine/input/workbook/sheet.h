/* A sheet as a stream of RFC 4180 CSV in UTF-8. As in Excel's own export, each row of the sheet,
 * even an empty one, ends with CRLF, and a line break within a cell is a bare LF. */
#ifndef BL_INPUT_WORKBOOK_SHEET_H
#define BL_INPUT_WORKBOOK_SHEET_H

#include "engine/input/workbook/shared_strings.h"
#include "engine/input/workbook/styles.h"

/* Opens the part that `parts` is at. `uncalculated` counts the formulas without a stored result.
 * All that is given must outlast the stream. */
bl_stream *bl_sheet_open(const bl_parts *parts, const bl_shared_strings *strings,
                         const bl_styles *styles, uint64_t *uncalculated, bl_failure *failure);

#endif
