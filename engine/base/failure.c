/* Builds failure messages without allocating. */
#include "engine/base/failure.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(bl_failure *failure, const char *text) {
    size_t used = strlen(failure->message);
    size_t size = strnlen(text, BL_MESSAGE_SIZE - 1 - used);
    memcpy(failure->message + used, text, size);
    failure->message[used + size] = '\0';
}

bool bl_fail(bl_failure *failure, bl_error code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->message, BL_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    failure->code = code;
    return false;
}

bool bl_fail_memory(bl_failure *failure) {
    return bl_fail(failure, BL_ERROR_MEMORY, "out of memory");
}

bool bl_fail_system(bl_failure *failure, bl_error code, int error_number, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->message, BL_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    char words[128];
    append(failure, ": ");
    append(failure, strerror_r(error_number, words, sizeof words));
    failure->code = error_number == ENOMEM ? BL_ERROR_MEMORY : code;
    return false;
}

bool bl_fail_in(bl_failure *failure, const char *place) {
    bl_failure cause = *failure;
    /* A very long path must leave room for the cause. */
    bl_fail(failure, cause.code, "%.*s: ", BL_MESSAGE_SIZE / 2, place);
    append(failure, cause.message);
    return false;
}
