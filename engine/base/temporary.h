/* Files that vanish with the process, however it ends. */
#ifndef BL_BASE_TEMPORARY_H
#define BL_BASE_TEMPORARY_H

/* `given` unless that is NULL, else $TMPDIR, else /tmp. */
const char *bl_temporary_folder(const char *given);

/* A descriptor for reading and writing, or -1 with errno set. */
int bl_open_nameless(const char *folder);

#endif
