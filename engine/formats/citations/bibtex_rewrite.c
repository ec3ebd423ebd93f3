/* Converts a BibTeX entry. A field whose name says the other length is followed by its sibling. */
#include "engine/formats/citations/bibtex_rewrite.h"

#include <strings.h>

static bool entry_mentions(const bl_chunk *entry, const char *name, size_t size) {
    for (size_t at = entry->at; at + size <= entry->size; at++)
        if (strncasecmp(entry->data + at, name, size) == 0)
            return true;
    return false;
}

/* Whether the field's value is all that stands between its equals sign and its end. */
static bool stands_alone(const bl_chunk *entry, uint32_t name, bl_span value, uint32_t end) {
    while (end < entry->size && (uint8_t)entry->data[end] <= ' ')
        end++;
    return end < entry->size && entry->data[end] != '#' &&
           !memchr(entry->data + name, '#', value.start - name);
}

static bool add_sibling(bl_rewrite *rewrite, const bl_change *change) {
    const char *data = rewrite->chunk.data;
    const bl_field *field = change->field;
    bl_span value = change->field_text;
    uint32_t start = (uint32_t)(field->name - data), indent = start;
    uint32_t end = value.end + (data[value.start - 1] == '{' || data[value.start - 1] == '"');
    char name[UINT8_MAX];
    memcpy(name, field->name, field->name_size);
    char *digits = memmem(name, field->name_size, rewrite->style.ten ? "13" : "10", 2);
    if (!digits || !stands_alone(&rewrite->chunk, start, value, end))
        return false;
    digits[1] = rewrite->style.ten ? '0' : '3';
    if (entry_mentions(&rewrite->chunk, name, field->name_size))
        return false;
    while ((uint8_t)data[indent - 1] <= ' ')
        indent--;
    bl_rewrite_splice(rewrite, (bl_span){end, end});
    bl_buffer_add_char(rewrite->out, ',');
    bl_buffer_add(rewrite->out, data + indent, start - indent);
    bl_buffer_add(rewrite->out, name, field->name_size);
    bl_rewrite_append_copy(rewrite, (bl_span){start + field->name_size, end}, rewrite->out);
    return true;
}

void bl_bibtex_rewrite(const void *plan, bl_rewrite *rewrite) {
    (void)plan;
    const bl_field *copied = NULL;
    for (size_t i = 0; i < rewrite->count; i++) {
        bl_change *change = &rewrite->changes[i];
        if (!bl_field_keeps_length(change->field, rewrite->style)) {
            bl_rewrite_in_place(rewrite, change);
        } else if (!change->eligible || !change->other_length) {
            continue;
        } else if (change->field == copied || add_sibling(rewrite, change)) {
            copied = change->field;
            change->action = BL_ACTION_ADDED;
        } else if (!bl_rewrite_has_twin(rewrite, change,
                                        (bl_span){rewrite->chunk.at, rewrite->chunk.size})) {
            bl_change_leave(change, "the field for its other length could not be added");
        }
    }
}
