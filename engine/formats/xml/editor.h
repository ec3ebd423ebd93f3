/* A record as a tree of elements, and edits to it that may be made in any order. */
#ifndef BL_FORMATS_XML_EDITOR_H
#define BL_FORMATS_XML_EDITOR_H

#include "engine/formats/rewrite.h"
#include "engine/formats/xml/markup.h"

typedef struct bl_node {
    bl_tag open, close; /* the same for <name/> */
    uint32_t parent;    /* the record is the first node, and its own parent */
    uint32_t after;     /* the first node that it does not hold */
} bl_node;

typedef struct bl_edit {
    bl_span old;
    size_t start;      /* of its text, which reaches to that of the edit made next */
    size_t end;        /* set when the edits are applied */
    bl_change *change; /* if not NULL, the edit is this change, in place */
} bl_edit;

typedef struct bl_editor {
    bl_rewrite *rewrite;
    const char *data;
    BL_ARRAY(bl_node) nodes;
    BL_ARRAY(bl_edit) edits;
    bl_buffer text;
} bl_editor;

/* False if no value has a new spelling, or memory ran out; there is then nothing to finish. */
bool bl_editor_start(bl_editor *editor, bl_rewrite *rewrite);

/* Splices in the edits, and frees the editor. */
void bl_editor_finish(bl_editor *editor);

/* What is appended to `text` from now until the next edit stands in place of `old`. */
void bl_editor_replace(bl_editor *editor, bl_span old);
void bl_editor_in_place(bl_editor *editor, bl_change *change);

static inline void bl_editor_insert(bl_editor *editor, uint32_t at) {
    bl_editor_replace(editor, (bl_span){at, at});
}

static inline void bl_editor_copy(bl_editor *editor, uint32_t start, uint32_t end) {
    bl_buffer_add(&editor->text, editor->data + start, end - start);
}

/* The innermost element that holds a value, in its text or in an attribute. */
const bl_node *bl_node_of(const bl_editor *editor, const bl_change *change);

static inline const bl_node *bl_node_parent(const bl_editor *editor, const bl_node *node) {
    return &editor->nodes.items[node->parent];
}

/* The child that follows `child`, or the first if that is NULL. NULL after the last. */
static inline const bl_node *bl_node_next(const bl_editor *editor, const bl_node *parent,
                                          const bl_node *child) {
    const bl_node *next = child ? editor->nodes.items + child->after : parent + 1;
    return next < editor->nodes.items + parent->after ? next : NULL;
}

static inline bl_span bl_node_span(const bl_node *node) {
    return (bl_span){node->open.span.start, node->close.span.end};
}

/* What stands between its tags, less the spaces around that. */
bl_text bl_node_text(const bl_editor *editor, const bl_node *node);

/* The line end and indentation before an element; all the spaces there if it shares its line. */
bl_span bl_node_lead(const bl_editor *editor, const bl_node *node);

#endif
