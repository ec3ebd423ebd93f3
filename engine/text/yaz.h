/* The character sets of library records, decoded by libyaz, which is loaded on first use. */
#ifndef BL_TEXT_YAZ_H
#define BL_TEXT_YAZ_H

#include "engine/base/buffer.h"

/* Appends text in "MARC8" or "ISO5426" as UTF-8. False, with nothing appended, if it is not valid
 * in that set. Without the library, each byte beyond ASCII becomes U+FFFD. */
bool bl_yaz_decode(const char *charset, const char *data, size_t size, bl_buffer *out);

#endif
