/* Records that are runs of lines, each ending where the next one opens. */
#ifndef BL_FORMATS_STANZAS_H
#define BL_FORMATS_STANZAS_H

#include "engine/formats/lines.h"

/* A line that is not blank, and those of the stanza before it. None includes its break. */
typedef struct bl_stanza_line {
    const char *data;
    bl_span first, previous, line;
    bool after_blank;
} bl_stanza_line;

typedef struct bl_stanza_syntax {
    bool (*opens)(const void *plan, const bl_stanza_line *place);
    /* Adds the stanza if it is a record. False if it is cut off. */
    bool (*read)(const void *plan, const bl_chunk *chunk, bl_span stanza, bl_batch *batch);
} bl_stanza_syntax;

/* A format's `guess` and `parse`. */
bool bl_guess_stanza(const bl_stanza_syntax *syntax, const void *plan, bl_chunk *chunk);
bool bl_parse_stanzas(const bl_stanza_syntax *syntax, const void *plan, bl_chunk *chunk,
                      bl_batch *batch, bl_failure *failure);

/* Takes the first line that is not blank off `rest`, less any byte order mark. False if none. */
bool bl_take_line(const char *data, bl_span *rest, bl_span *line);
/* Likewise, but passes over comments too. */
bool bl_take_content_line(const char *data, bl_span *rest, bl_span *line);

/* Whether a line between records could be an exporter's heading, and is no sign of a table or of
 * text that only quotes a record: it leaves no quote open, and holds nothing like an ISBN. */
bool bl_is_heading(const char *data, bl_span line);

#endif
