/* Makes the text of edits to a JSON record, and splices them in from left to right. */
#include "engine/formats/json/edits.h"

#include <stdlib.h>

static void end_edit(bl_json_editor *editor) {
    if (editor->edits.count > 0)
        editor->edits.items[editor->edits.count - 1].end = editor->text.size;
}

void bl_json_edit_at(bl_json_editor *editor, bl_span old) {
    end_edit(editor);
    bl_json_edit edit = {old, editor->text.size, editor->text.size};
    editor->text.failed |= !BL_PUSH(editor->edits, edit);
}

static int by_place(const void *left, const void *right) {
    const bl_json_edit *a = left, *b = right;
    if (a->old.start != b->old.start)
        return a->old.start < b->old.start ? -1 : 1;
    if (a->old.end != b->old.end)
        return a->old.end < b->old.end ? -1 : 1;
    return (a->start > b->start) - (a->start < b->start);
}

void bl_json_apply_edits(bl_json_editor *editor) {
    bl_rewrite *rewrite = editor->rewrite;
    end_edit(editor);
    if (editor->edits.count > 1)
        qsort(editor->edits.items, editor->edits.count, sizeof(bl_json_edit), by_place);
    rewrite->out->failed |= editor->text.failed;
    for (size_t i = 0; i < editor->edits.count && !editor->text.failed; i++) {
        bl_json_edit edit = editor->edits.items[i];
        if (edit.old.start < rewrite->copied)
            continue;
        bl_rewrite_splice(rewrite, edit.old);
        if (edit.end > edit.start)
            bl_buffer_add(rewrite->out, editor->text.data + edit.start, edit.end - edit.start);
    }
    free(editor->edits.items);
    bl_buffer_free(&editor->text);
}

static bool is_number(const bl_json_editor *editor, const bl_change *change) {
    return editor->json.data[change->field_text.start - 1] != '"';
}

/* The bytes that a new spelling takes the place of. */
static bl_span reach_of(const bl_json_editor *editor, const bl_change *change) {
    if (is_number(editor, change))
        return change->field_text;
    bl_span raw = change->reading->raw;
    return (bl_span){change->label ? change->old_label.start : raw.start, raw.end};
}

static void put_spelling(bl_json_editor *editor, const bl_change *change) {
    const bl_spelling *spelling = &change->spelling;
    bool quoted = false;
    if (is_number(editor, change)) {
        quoted = spelling->text[0] == '0';
        for (size_t i = 0; i < spelling->size; i++)
            quoted |= spelling->text[i] < '0' || spelling->text[i] > '9';
    } else if (change->label) {
        bl_buffer_add_string(&editor->text, change->label);
        bl_json_put(editor, change->old_label.end, change->reading->raw.start);
    }
    bl_buffer_add_string(&editor->text, quoted ? "\"" : "");
    bl_buffer_add(&editor->text, spelling->text, spelling->size);
    bl_buffer_add_string(&editor->text, quoted ? "\"" : "");
}

void bl_json_edit_value(bl_json_editor *editor, bl_change *change) {
    if (change->spelling.size == 0)
        return;
    if (change > editor->rewrite->changes && change[-1].field == change->field && change->label &&
        change->old_label.start < change[-1].reading->raw.end)
        change->label = NULL;
    bl_json_edit_at(editor, reach_of(editor, change));
    put_spelling(editor, change);
    change->action = BL_ACTION_REPLACED;
}

void bl_json_put(bl_json_editor *editor, uint32_t start, uint32_t end) {
    bl_buffer_add(&editor->text, editor->json.data + start, end - start);
}

void bl_json_put_converted(bl_json_editor *editor, uint32_t start, uint32_t end) {
    for (size_t i = 0; i < editor->rewrite->count; i++) {
        const bl_change *change = &editor->rewrite->changes[i];
        bl_span old = reach_of(editor, change);
        if (old.start < start || old.end > end || (change->eligible && change->spelling.size == 0))
            continue;
        bl_json_put(editor, start, old.start);
        if (change->eligible)
            put_spelling(editor, change);
        else if (is_number(editor, change))
            bl_buffer_add_string(&editor->text, "null");
        start = old.end;
    }
    bl_json_put(editor, start, end);
}

void bl_json_put_comma(bl_json_editor *editor, uint32_t container) {
    const bl_json *json = &editor->json;
    uint32_t first = bl_json_skip_blanks(json, container + 1), record = editor->rewrite->chunk.at;
    bl_json_item item = bl_json_enter(json, container);
    uint32_t end = bl_json_next(json, &item) ? bl_json_value_end(json, item.value) : first;
    uint32_t comma = bl_json_skip_blanks(json, end);
    if (bl_json_byte(json, comma) == ',') {
        bl_json_put(editor, end, bl_json_skip_blanks(json, comma + 1));
        return;
    }
    bl_buffer_add_char(&editor->text, ',');
    bl_json_put(editor, container + 1, first);
    const char *colon = memmem(json->data + record, json->size - record, "\":", 2);
    if (first == container + 1 && colon && colon[2] == ' ')
        bl_buffer_add_char(&editor->text, ' ');
}
