/* An Excel workbook, read like an archive whose members are its sheets, each as CSV. */
#ifndef BL_INPUT_WORKBOOK_WORKBOOK_H
#define BL_INPUT_WORKBOOK_WORKBOOK_H

#include "engine/input/zip_file.h"

typedef struct bl_workbook bl_workbook;

/* It belongs to the workbook, and lasts until that moves on. */
typedef struct bl_sheet {
    bl_stream *stream; /* as sheet.h describes it */
    const char *name;
    bool hidden;
    bool only;             /* the workbook has no other */
    bool first, last;      /* of those that are read */
    uint64_t uncalculated; /* formulas so far whose result is not stored; they read as empty */
} bl_sheet;

/* `wanted` is the name or number of the one sheet to read, or NULL for all. The zip must outlast
 * the workbook. */
bl_workbook *bl_workbook_open(const bl_zip_file *zip, const char *wanted, bl_stop stop,
                              bl_failure *failure);
void bl_workbook_close(bl_workbook *workbook);

/* Moves to the next sheet, or to NULL. */
bool bl_workbook_next(bl_workbook *workbook, const bl_sheet **sheet, bl_failure *failure);

/* How far into the zip the reading has come. */
uint64_t bl_workbook_position(const bl_workbook *workbook);

#endif
