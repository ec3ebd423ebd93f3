/* RIS: tagged lines from TY to ER. SN holds ISBNs, ISSNs and report numbers alike. */
#include "engine/formats/citations/citations.h"
#include "engine/formats/citations/description.h"
#include "engine/formats/stanzas.h"

static bool is_capital(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

/* False if the line has no tag. Exporters differ in the blanks around the hyphen. */
static inline bool read_value(const char *data, bl_span line, bl_span *value) {
    uint32_t at = line.start + 2;
    if (at >= line.end || !is_capital(data[line.start]) ||
        !(is_capital(data[at - 1]) || (data[at - 1] >= '0' && data[at - 1] <= '9')))
        return false;
    while (at < line.end && data[at] == ' ')
        at++;
    if (at == line.start + 2 || at == line.end || data[at++] != '-')
        return false;
    while (at < line.end && data[at] == ' ')
        at++;
    *value = (bl_span){at, line.end};
    return true;
}

static inline bool has_tag(const char *data, bl_span line, const char *tag) {
    bl_span value;
    return memcmp(data + line.start, tag, 2) == 0 &&
           (read_value(data, line, &value) || (*tag == 'E' && line.end - line.start == 2));
}

static bool opens_record(const void *plan, const bl_stanza_line *place) {
    (void)plan;
    return has_tag(place->data, place->line, "TY") || has_tag(place->data, place->previous, "ER");
}

/* Whether the file ends with a part of the tag that opens a record. */
static bool ends_in_opening(const bl_chunk *chunk, bl_span stanza) {
    static const char opening[] = "TY  -";
    bl_span last = {0};
    for (bl_span line; bl_take_line(chunk->data, &stanza, &line);)
        last = line;
    size_t size = last.end - last.start;
    return last.end == chunk->size && size < strlen(opening) &&
           memcmp(chunk->data + last.start, opening, size) == 0;
}

static void describe(const char *data, bl_span stanza, bl_batch *batch) {
    const char *tag = NULL;
    bl_span value = {0}, next;
    for (bl_span line; bl_take_line(data, &stanza, &line);) {
        if (!read_value(data, line, &next) && !has_tag(data, line, "ER")) {
            value.end = line.end;
            continue;
        }
        if (tag)
            bl_ris_describe(data, tag, value, batch);
        if (has_tag(data, line, "ER"))
            return;
        tag = data + line.start;
        value = next;
    }
    if (tag)
        bl_ris_describe(data, tag, value, batch);
}

static bool read_record(const void *plan, const bl_chunk *chunk, bl_span stanza, bl_batch *batch) {
    const bl_strings *chosen = plan;
    const char *data = chunk->data, *tag = NULL;
    bool wanted = false, ended = false;
    for (bl_span rest = stanza, line; bl_take_line(data, &rest, &line);) {
        bl_span value = line; /* of a line that continues a field */
        ended = has_tag(data, line, "ER");
        if (read_value(data, line, &value)) {
            tag = data + line.start;
            wanted = chosen->count
                         ? bl_citations_chose(chosen, data, (bl_span){line.start, line.start + 2})
                         : memcmp(tag, "SN", 2) == 0;
            if (memcmp(tag, "ID", 2) == 0)
                bl_batch_add_detail(batch, BL_DETAIL_ID, value, BL_ESCAPING_NONE);
        }
        if (wanted && !ended && value.end > value.start)
            bl_batch_add_field(batch, value,
                               (bl_field){.name = tag, .name_size = 2, .kind = BL_FIELD_SHARED});
    }
    if (!tag)
        return !ends_in_opening(chunk, stanza);
    if (!ended && stanza.end == chunk->size)
        return false;
    if (!ended)
        bl_batch_remark(batch, stanza.start, "it has no ER line; it was read all the same");
    if (batch->wanted_details)
        describe(data, stanza, batch);
    bl_batch_end_record(batch, stanza);
    return true;
}

static const bl_stanza_syntax syntax = {.opens = opens_record, .read = read_record};

static bool guess_ris(const void *plan, bl_chunk *chunk) {
    return bl_guess_stanza(&syntax, plan, chunk);
}

static bool parse_ris(const void *plan, bl_chunk *chunk, bl_batch *batch, bl_failure *failure) {
    return bl_parse_stanzas(&syntax, plan, chunk, batch, failure);
}

/* A file that does not start with a record must be mostly records, and headings for the rest. */
static bool recognises_ris(const bl_sample *sample, uint32_t start) {
    const char *data = sample->data;
    unsigned tagged = 0, outside = 0;
    bool in_record = false;
    for (bl_span rest = {start, sample->size}, line, value;
         bl_take_content_line(data, &rest, &line);) {
        in_record |= has_tag(data, line, "TY");
        tagged += in_record && read_value(data, line, &value);
        outside += !in_record;
        if (tagged > 1 && outside == 0)
            return true;
        if (!in_record && !bl_is_heading(data, line))
            return false;
        in_record &= !has_tag(data, line, "ER");
    }
    return tagged > 1 && tagged >= outside;
}

static bool open_ris(const bl_sample *sample, const bl_format_options *options, bl_layout *layout,
                     bl_failure *failure) {
    (void)sample;
    (void)failure;
    bl_citations_open(options, "RIS", "field SN", layout);
    return true;
}

const bl_format bl_format_ris = {.name = "ris",
                                 .recognises = recognises_ris,
                                 .open = open_ris,
                                 .close = bl_citations_close,
                                 .guess = guess_ris,
                                 .parse = parse_ris,
                                 .no_field_warning = BL_NO_FIELD_WARNING};
