/* Converts MARCXML: outlines the fields that change for MARC's editor. */
#include "engine/formats/marc/edit.h"
#include "engine/formats/xml/marcxml_tags.h"
#include "engine/formats/xml/xml.h"

/* An element and its indentation. Moves `tag` to its end tag; false if there is none. */
static bool read_piece(const bl_chunk *chunk, bl_tag *tag, bl_marc_piece *piece) {
    const char *data = chunk->data;
    bl_span name = tag->name;
    *piece = (bl_marc_piece){tag->span.start, tag->span, bl_marcxml_code(data, tag)};
    while (piece->lead > chunk->at && bl_xml_is_space(data[piece->lead - 1]))
        piece->lead--;
    for (bool open = tag->kind == BL_TAG_START; open; open = !bl_xml_same(data, tag->name, name))
        if (!bl_xml_next_tag(chunk, tag->span.end, tag))
            return false;
    piece->span.end = tag->span.end;
    return tag->kind != BL_TAG_START;
}

static void rewrite_field(bl_rewrite *rewrite, bl_tag tag, bl_marc_piece field) {
    bl_marc_outline outline = {.field = field, .subfield_joiner = ""};
    uint32_t end = tag.span.end;
    for (bl_marc_piece piece; bl_xml_next_tag(&rewrite->chunk, end, &tag) && bl_tag_opens(&tag) &&
                              read_piece(&rewrite->chunk, &tag, &piece);
         end = piece.span.end) {
        if (outline.count > 0)
            piece.lead = end; /* so that comments stay */
        bl_marc_outline_add(&outline, piece);
    }
    if (outline.count == 0) /* a control field */
        bl_marc_outline_add(&outline, (bl_marc_piece){field.span.start, field.span, 0});
    bl_marc_edit_field(rewrite, &outline);
}

void bl_marcxml_rewrite(const void *plan, bl_rewrite *rewrite) {
    (void)plan;
    const bl_chunk *chunk = &rewrite->chunk;
    if (!bl_marc_edit_begin(rewrite))
        return;
    bl_span rest = {chunk->at, chunk->size};
    for (bl_tag tag; bl_marc_edit_wanted(rewrite, rest) && bl_xml_next_tag(chunk, rest.start, &tag);
         rest.start = tag.span.end) {
        bl_tag end = tag;
        bl_marc_piece field;
        if (!bl_marcxml_is_field(chunk->data, &tag) || !read_piece(chunk, &end, &field))
            continue;
        if (bl_marc_edit_wanted(rewrite, field.span))
            rewrite_field(rewrite, tag, field);
        tag = end;
    }
    bl_marc_edit_end(rewrite);
}
