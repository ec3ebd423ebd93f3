/* Steps through JSON in place, member by member. Nothing is copied, so each token keeps its place
 * in the file. On bytes that are not JSON a walk ends early; it reads up to BL_PADDING bytes
 * past the given size, which never change a result. */
#ifndef BL_FORMATS_JSON_WALK_H
#define BL_FORMATS_JSON_WALK_H

#include "engine/formats/format.h"

/* The end of something that does not end within the size. */
#define BL_JSON_UNENDED UINT32_MAX

typedef struct bl_json {
    const char *data;
    uint32_t size;
} bl_json;

/* A member of an object, or an element of an array. */
typedef struct bl_json_item {
    bl_span key;    /* without its quotes; empty in an array */
    uint32_t value; /* where the value starts */
    uint32_t end;   /* where it ends; 0 until that is known */
    bool in_object;
} bl_json_item;

static inline char bl_json_byte(const bl_json *json, uint32_t at) {
    return (char)(at < json->size ? json->data[at] : 0);
}

static inline bool bl_json_is_blank(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

static inline bool bl_json_opens(char byte) {
    return byte == '{' || byte == '[';
}

static inline uint32_t bl_json_skip_blanks(const bl_json *json, uint32_t at) {
    while (at < json->size && bl_json_is_blank(json->data[at]))
        at++;
    return at;
}

/* The same within a line. */
static inline uint32_t bl_json_skip_spaces(const bl_json *json, uint32_t at) {
    while (bl_json_byte(json, at) == ' ' || bl_json_byte(json, at) == '\t')
        at++;
    return at;
}

static inline bl_text bl_json_text(const bl_json *json, bl_span span) {
    return (bl_text){json->data, span, BL_ESCAPING_JSON};
}

/* A byte order mark, as files that were joined have between them. */
static inline bool bl_json_is_mark(const bl_json *json, uint32_t at) {
    return bl_json_byte(json, at) == '\xEF' && bl_json_byte(json, at + 1) == '\xBB' &&
           bl_json_byte(json, at + 2) == '\xBF';
}

/* A comment that runs to the line's end, or Markdown's fence. */
static inline bool bl_json_is_comment(const bl_json *json, uint32_t at) {
    char byte = bl_json_byte(json, at);
    return byte == '#' || ((byte == '/' || byte == '`') && bl_json_byte(json, at + 1) == byte);
}

/* One past the value that starts at `at`, or BL_JSON_UNENDED. */
uint32_t bl_json_value_end(const bl_json *json, uint32_t at);

/* The text of the string or number at `at`, without quotes. False for any other value. */
bool bl_json_scalar(const bl_json *json, uint32_t at, bl_span *text);

/* Reads the key whose quote is at `at`, and the colon. False unless a value follows. */
bool bl_json_member(const bl_json *json, uint32_t at, bl_json_item *item);

/* The place before the first item of the object or array at `at`. */
static inline bl_json_item bl_json_enter(const bl_json *json, uint32_t at) {
    char byte = bl_json_byte(json, at);
    return (bl_json_item){.end = bl_json_opens(byte) ? at + 1 : BL_JSON_UNENDED,
                          .in_object = byte == '{'};
}

/* Moves to the next item. A caller that has walked a value sets `end`, to spare a second pass.
 * After the last item, `end` is the end of the object or array. */
bool bl_json_next(const bl_json *json, bl_json_item *item);

/* These two look back, no further than `floor` and than the longest key that means anything: for
 * the string that ends with the quote at `quote`, and for the key of the value at `value`. */
bool bl_json_string_before(const bl_json *json, uint32_t floor, uint32_t quote, bl_span *text);
bool bl_json_key_before(const bl_json *json, uint32_t floor, uint32_t value, bl_span *key);

/* Whether the text is that word, escapes and case aside. */
bool bl_json_is(const bl_json *json, bl_span text, const char *word);

#endif
