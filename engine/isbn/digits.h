/* Check digits, and what a bare string of digits is. The strings may hold lower-case letters,
 * which fail every check but for a final x where one is allowed. */
#ifndef BL_ISBN_DIGITS_H
#define BL_ISBN_DIGITS_H

#include "engine/isbn/reading.h"

/* Whether the string, of three digits or more, starts with 978 or 979. */
static inline bool bl_has_prefix(const char *digits) {
    return digits[0] == '9' && digits[1] == '7' && (digits[2] == '8' || digits[2] == '9');
}

/* The check of ISBN-10 and ISSN. */
bool bl_passes_mod11(const char *digits, unsigned count);

/* The check of ISBN-13 and every other GTIN. */
bool bl_passes_mod10(const char *digits, unsigned count);

/* Whether these are the 10 or 13 digits of an ISBN. */
bool bl_is_isbn(const char *digits, unsigned count);

/* The key of digits for which bl_is_isbn holds. */
bl_key bl_key_of(const char *digits, unsigned count);

/* Sets the status and the key, and adds notes. */
void bl_judge_digits(const char *digits, unsigned count, bl_reading *reading);

/* The same for fewer than ten digits, with zeros put in front. */
void bl_judge_padded(const char *digits, unsigned count, bl_reading *reading);

static inline void bl_judge_other(uint32_t identifier, bl_reading *reading) {
    reading->status = BL_STATUS_NOT_ISBN;
    reading->notes |= identifier;
}

#endif
