/* Turns a record's details into text for people. */
#include "engine/formats/details.h"

const char *const bl_detail_names[BL_DETAIL_COUNT] = {
    "id", "title", "contributor", "publisher", "published", "language", "form"};

void bl_details_append(const bl_details *details, bl_detail_kind kind, bl_buffer *out) {
    for (const bl_detail *at = details->items; at < details->items + details->count; at++) {
        if (at->kind != kind)
            continue;
        bl_text text = {details->data, at->span, (bl_escaping)at->escaping};
        text.span.end = BL_MIN(text.span.end, text.span.start + BL_DETAIL_MOST / BL_UTF8_MAX);
        size_t start = out->size;
        bl_text_append(&text, out);
        for (size_t i = start; i < out->size; i++)
            out->data[i] = out->data[i] ? out->data[i] : ' ';
        return;
    }
}

const char *bl_form_named_by(const bl_text *qualifier) {
    size_t size = qualifier->span.end - qualifier->span.start;
    return memmem(qualifier->data + qualifier->span.start, size, "pbk", 3) ? "paperback" : NULL;
}
