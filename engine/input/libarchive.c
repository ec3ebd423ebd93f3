/* Loads libarchive once, for the life of the process. */
#include "engine/input/libarchive.h"

#include <dlfcn.h>
#include <pthread.h>

static bl_libarchive functions;
static bl_failure load_failure;
static bool loaded;

static void load(void) {
    void *library = dlopen("libarchive.so.13", RTLD_LAZY | RTLD_LOCAL);
    loaded = library && (functions.archive_errno = dlsym(library, "archive_errno"));
#define FIND(name) loaded = loaded && (functions.archive_##name = dlsym(library, "archive_" #name));
    BL_LIBARCHIVE_FUNCTIONS(FIND)
#undef FIND
    if (!loaded)
        bl_fail(&load_failure, BL_ERROR_READ,
                "reading an archive needs libarchive (%s); install it, or unpack the archive",
                dlerror());
}

const bl_libarchive *bl_libarchive_load(bl_failure *failure) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, load);
    if (loaded)
        return &functions;
    *failure = load_failure;
    return NULL;
}
