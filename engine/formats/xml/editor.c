/* Builds a record's tree, and sorts its edits into splices. */
#include "engine/formats/xml/editor.h"

#include <stdlib.h>

/* Closes the open element of that name, and any left open inside it. Gives the one open then. */
static uint32_t close_node(bl_editor *editor, uint32_t open, const bl_tag *tag) {
    bl_node *nodes = editor->nodes.items;
    uint32_t match = open;
    while (match > 0 && !bl_xml_same(editor->data, nodes[match].open.name, tag->name))
        match = nodes[match].parent;
    if (!bl_xml_same(editor->data, nodes[match].open.name, tag->name))
        return open;
    for (;; open = nodes[open].parent) {
        nodes[open].close = *tag;
        nodes[open].after = (uint32_t)editor->nodes.count;
        if (open == match)
            return nodes[open].parent;
    }
}

static bool build_tree(bl_editor *editor) {
    const bl_chunk *chunk = &editor->rewrite->chunk;
    uint32_t open = 0;
    for (bl_tag tag = {.span.end = chunk->at}; bl_xml_next_tag(chunk, tag.span.end, &tag);) {
        uint32_t count = (uint32_t)editor->nodes.count;
        bl_node node = {tag, tag, open, count + 1};
        if (bl_tag_opens(&tag) && !BL_PUSH(editor->nodes, node))
            return false;
        if (tag.kind == BL_TAG_START)
            open = count;
        else if (tag.kind == BL_TAG_END && count > 0)
            open = close_node(editor, open, &tag);
    }
    return editor->nodes.count > 0;
}

bool bl_editor_start(bl_editor *editor, bl_rewrite *rewrite) {
    bool wanted = false;
    for (size_t i = 0; i < rewrite->count; i++)
        wanted |= rewrite->changes[i].spelling.size > 0;
    *editor = (bl_editor){.rewrite = rewrite, .data = rewrite->chunk.data};
    if (!wanted || build_tree(editor))
        return wanted;
    free(editor->nodes.items);
    rewrite->out->failed = true;
    return false;
}

void bl_editor_replace(bl_editor *editor, bl_span old) {
    bl_edit edit = {.old = old, .start = editor->text.size};
    editor->text.failed |= !BL_PUSH(editor->edits, edit);
}

void bl_editor_in_place(bl_editor *editor, bl_change *change) {
    bl_edit edit = {.old = change->reading->raw, .start = editor->text.size, .change = change};
    editor->text.failed |= !BL_PUSH(editor->edits, edit);
}

/* Insertions at one place keep the order in which they were made. */
static int by_place(const void *left, const void *right) {
    const bl_edit *one = left, *other = right;
    int64_t order = (int64_t)one->old.start - other->old.start;
    order = order ? order : (int64_t)one->old.end - other->old.end;
    order = order ? order : (int64_t)one->start - (int64_t)other->start;
    return (order > 0) - (order < 0);
}

static void apply_edits(bl_editor *editor) {
    bl_rewrite *rewrite = editor->rewrite;
    bl_edit *edits = editor->edits.items;
    size_t count = editor->edits.count;
    for (size_t i = 0; i < count; i++)
        edits[i].end = i + 1 < count ? edits[i + 1].start : editor->text.size;
    qsort(edits, count, sizeof *edits, by_place);
    for (const bl_edit *edit = edits; edit < edits + count; edit++) {
        if (edit->old.start < rewrite->copied)
            continue; /* a value that two fields share */
        if (edit->change)
            bl_rewrite_in_place(rewrite, edit->change);
        else
            bl_rewrite_splice(rewrite, edit->old);
        if (edit->start < edit->end)
            bl_buffer_add(rewrite->out, editor->text.data + edit->start, edit->end - edit->start);
    }
}

void bl_editor_finish(bl_editor *editor) {
    if (editor->text.failed)
        editor->rewrite->out->failed = true;
    else if (editor->edits.count > 0)
        apply_edits(editor);
    free(editor->nodes.items);
    free(editor->edits.items);
    bl_buffer_free(&editor->text);
}

const bl_node *bl_node_of(const bl_editor *editor, const bl_change *change) {
    const bl_node *nodes = editor->nodes.items;
    uint32_t at = change->reading->raw.start;
    size_t low = 0, high = editor->nodes.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(nodes[middle].open.span.start <= at ? &low : &high) = middle;
    }
    while (low > 0 && nodes[low].close.span.end <= at)
        low = nodes[low].parent;
    return &nodes[low];
}

bl_text bl_node_text(const bl_editor *editor, const bl_node *node) {
    uint32_t start = node->open.span.end;
    return bl_xml_text(editor->data, (bl_span){start, BL_MAX(start, node->close.span.start)});
}

bl_span bl_node_lead(const bl_editor *editor, const bl_node *node) {
    const char *data = editor->data;
    uint32_t end = node->open.span.start, at = end;
    while (at > editor->rewrite->chunk.at && bl_xml_is_space(data[at - 1]))
        if (data[--at] == '\n')
            return (bl_span){at - (data[at - 1] == '\r'), end};
    return (bl_span){at, end};
}
