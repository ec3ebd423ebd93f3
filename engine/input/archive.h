/* A zip or tar archive, read like a folder. */
#ifndef BL_INPUT_ARCHIVE_H
#define BL_INPUT_ARCHIVE_H

#include "engine/input/zip_file.h"

enum { BL_TAR_BLOCK = 512 };

typedef struct bl_archive bl_archive;

/* It belongs to the archive, and lasts until that moves on. */
typedef struct bl_member {
    bl_stream *stream;
    const char *name; /* UTF-8 */
    uint64_t size;    /* as the archive states it */
} bl_member;

bool bl_is_tar(const bl_sample *sample);

/* What is read from must outlast the archive. */
bl_archive *bl_archive_open_tar(bl_stream *source, bl_stop stop, bl_failure *failure);
bl_archive *bl_archive_open_zip(const bl_zip_file *zip, bl_stop stop, bl_failure *failure);
/* A zip that is one document, and so has no hidden members. */
bl_archive *bl_archive_open_package(const bl_zip_file *zip, bl_stop stop, bl_failure *failure);
void bl_archive_close(bl_archive *archive);

/* Moves to the next plain file that is not hidden. Past the last, its `stream` is NULL, and the
 * archive is known to be whole. */
bool bl_archive_next(bl_archive *archive, bl_member *member, bl_failure *failure);

/* How far into a zip the reading has come. */
uint64_t bl_archive_position(const bl_archive *archive);

#endif
