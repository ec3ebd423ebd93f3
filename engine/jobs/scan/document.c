/* Opens and frees a document. */
#include "engine/jobs/scan/document.h"

#include <stdlib.h>

/* Ends the buffer's text and hands it over; NULL if an allocation failed. */
static char *take_string(bl_buffer *buffer) {
    bl_buffer_add_char(buffer, '\0');
    if (buffer->failed)
        bl_buffer_free(buffer);
    return buffer->data;
}

static char *name_of(const bl_source_file *file, const bl_content *content) {
    bl_buffer name = {0};
    bl_buffer_add_string(&name, bl_path_name(file->path));
    if (content->member)
        bl_buffer_printf(&name, "/%s", content->member);
    return take_string(&name);
}

static char *reading_of(bl_document *document) {
    const char *wrapping = document->content.wrapping;
    bl_buffer reading = {0};
    bl_buffer_printf(&reading, "%s%s", wrapping, *wrapping ? ", " : "");
    bl_describe_encoding(&document->encoding, &reading);
    bl_buffer_add_string(&reading, bl_buffer_string(&document->layout.description));
    return take_string(&reading);
}

static bool open_layout(bl_document *document, bl_document_facts *facts,
                        const bl_scan_settings *settings, bl_failure *failure) {
    bl_content *content = &document->content;
    if (!bl_open_encoding(content->stream, &settings->encoding, &document->encoding,
                          &document->decoded, failure))
        return bl_fail_in(failure, facts->name);
    if (document->decoded) {
        content->stream = document->decoded;
        content->file = NULL;
    }
    if (!bl_layout_open(&document->layout, content->stream, &settings->format, failure))
        return bl_fail_in(failure, facts->name);
    document->state = document->layout.state;
    /* A small file is in the sample already, and files of /proc have more than their size says. */
    document->positional = content->file && content->file->size > content->file->bytes_read;
    facts->reading = reading_of(document);
    return facts->reading || bl_fail_memory(failure);
}

bl_document *bl_document_open(const bl_content *content, bl_origin origin, bl_sources *sources,
                              const bl_scan_settings *settings, bl_failure *failure) {
    bl_source_file *file = &sources->files.items[origin.file];
    bl_document_facts facts = {name_of(file, content), NULL, origin.records_before};
    bl_document *document = calloc(1, sizeof *document);
    if (!document || !facts.name || !BL_PUSH(file->documents, facts)) {
        free(document);
        free(facts.name);
        bl_fail_memory(failure);
        return NULL;
    }
    document->origin = origin;
    document->origin.name = facts.name;
    document->origin.encoding = &document->encoding;
    document->origin.layout = &document->layout;
    document->content = *content;
    STAILQ_INIT(&document->unsealed);
    if (open_layout(document, &file->documents.items[file->documents.count - 1], settings, failure))
        return document;
    bl_document_free(document);
    return NULL;
}

void bl_document_free(bl_document *document) {
    bl_layout_close(&document->layout);
    bl_stream_close(document->decoded);
    bl_buffer_free(&document->carry);
    bl_notices_free(&document->notices);
    free(document);
}
