/* The public readers of single values, one at a time and in batches. */
#include "engine/base/array.h"
#include "engine/isbn/forms.h"
#include "engine/isbn/reading.h"
#include "simd/simd.h"

#include <string.h>

enum { ROUND = 64, SLOT = 32 };

/* Short texts, copied to where the kernel has its padding. */
typedef struct {
    char bytes[BL_PADDING + ROUND * SLOT + BL_PADDING];
    bl_span spans[ROUND];
    size_t sizes[ROUND];
    uint32_t keys[ROUND];
} padded_round;

bool bl_isbn_parse_next(const char *text, size_t size, unsigned flags, size_t *position,
                        bl_isbn *isbn, bl_status *status) {
    bl_reading reading;
    bool found = false;
    if (size <= INT32_MAX && *position < size) {
        bl_value_reader reader = {.text = bl_text_of(text, size),
                                  .kind = BL_FIELD_ISBN,
                                  .strict = flags & BL_PARSE_STRICT,
                                  .consumed = (uint32_t)*position};
        found = bl_read_value(&reader, &reading);
        *position = reader.consumed;
    }
    if (isbn)
        *isbn = found && reading.status == BL_STATUS_VALID ? bl_isbn_of_key(reading.key) : 0;
    if (status)
        *status = found ? reading.status : BL_STATUS_NOT_ISBN;
    return found;
}

bl_status bl_isbn_parse(const char *text, size_t size, unsigned flags, bl_isbn *isbn) {
    size_t position = 0;
    bl_status status;
    (void)bl_isbn_parse_next(text, size, flags, &position, isbn, &status);
    return status;
}

/* Two copies of fixed size cover 10 to 17 bytes without a branch. */
static void copy_plain(char *out, const char *text, size_t size) {
    memcpy(out, text, 9);
    memcpy(out + size - 8, text + size - 8, 8);
}

static void fill_round(padded_round *round, const char *const *texts, const size_t *sizes,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t size = round->sizes[i] = sizes ? sizes[i] : strlen(texts[i]);
        uint32_t start = (uint32_t)(BL_PADDING + i * SLOT);
        bool may_be_plain = size >= 10 && size <= BL_PLAIN_ISBN_MAX;
        if (may_be_plain)
            copy_plain(round->bytes + start, texts[i], size);
        round->spans[i] = (bl_span){start, start + (may_be_plain ? (uint32_t)size : 0)};
    }
}

static bl_status settle(const char *text, size_t size, unsigned flags, uint32_t plain,
                        bl_isbn *isbn) {
    bl_key key = plain & ~BL_PLAIN_TEN;
    if (plain == BL_NOT_PLAIN || bl_key_is_placeholder(key))
        return bl_isbn_parse(text, size, flags, isbn);
    if (isbn)
        *isbn = bl_isbn_of_key(key);
    return BL_STATUS_VALID;
}

size_t bl_isbn_parse_batch(const char *const *texts, const size_t *sizes, size_t count,
                           unsigned flags, bl_isbn *isbns, bl_status *statuses) {
    const bl_kernel *kernel = bl_kernel_at(0);
    padded_round round = {0};
    size_t valid = 0;
    for (size_t first = 0; first < count; first += ROUND) {
        size_t taken = BL_MIN(count - first, (size_t)ROUND);
        fill_round(&round, texts + first, sizes ? sizes + first : NULL, taken);
        kernel->read_isbns(round.bytes, round.spans, taken, round.keys);
        for (size_t i = 0; i < taken; i++) {
            bl_status status = settle(texts[first + i], round.sizes[i], flags, round.keys[i],
                                      isbns ? &isbns[first + i] : NULL);
            if (statuses)
                statuses[first + i] = status;
            valid += status == BL_STATUS_VALID;
        }
    }
    return valid;
}
