/* Turns a record's details into text for people. */
#include "engine/formats/details.h"

#include "engine/text/tidy.h"

/* Escapes and indentation shrink, so more is read than is given. */
enum { MOST_READ = 8 * BL_DETAIL_MOST };

const char *const bl_detail_names[BL_DETAIL_COUNT] = {
    "id", "title", "contributor", "publisher", "published", "language", "form"};

static void append_part(const char *data, const bl_detail *part, bl_buffer *out) {
    bl_text text = {data, part->span, (bl_escaping)part->escaping};
    text.span.end = text.span.start + BL_MIN(text.span.end - text.span.start, MOST_READ);
    bl_text_append_tidy(&text, out);
}

static void cut(bl_buffer *out, size_t most) {
    if (out->size <= most)
        return;
    out->size = most;
    while ((out->data[out->size] & 0xC0) == 0x80 || out->data[out->size - 1] == ' ')
        out->size--;
}

void bl_details_append(const bl_details *details, bl_detail_kind kind, bl_buffer *out) {
    const size_t start = out->size, most = start + BL_DETAIL_MOST;
    for (size_t i = 0; i < details->count && out->size < most; i++) {
        const bl_detail *part = &details->items[i];
        if (part->kind != kind)
            continue;
        size_t before = out->size;
        if (before > start && kind != BL_DETAIL_TITLE && kind != BL_DETAIL_CONTRIBUTOR)
            break;
        if (before > start)
            bl_buffer_add(out, kind == BL_DETAIL_TITLE ? ": " : "; ", 2);
        size_t joined = out->size;
        append_part(details->data, part, out);
        if (out->size == joined)
            out->size = before;
    }
    cut(out, most);
}
