/* Takes the ISBNs and details out of a MARC field. */
#include "engine/formats/marc/description.h"
#include "engine/formats/marc/rules.h"

#include <strings.h>

static bl_text text_of(const char *data, const bl_marc_subfield *subfield) {
    return (bl_text){data, subfield->value, subfield->escaping};
}

/* As strchr has it, but with no call. */
static inline bool is_one_of(const char *bytes, char byte) {
    bool found = byte == '\0';
    for (size_t i = 0; i < strlen(bytes); i++)
        found |= byte == bytes[i];
    return found;
}

static inline __attribute__((always_inline)) bl_span trim(const char *data, bl_span span,
                                                          const char *before, const char *after) {
    while (span.start < span.end && is_one_of(before, data[span.start]))
        span.start++;
    while (span.start < span.end && is_one_of(after, data[span.end - 1]))
        span.end--;
    return span;
}

static bool says(const char *data, const bl_marc_subfield *subfield, const char *word) {
    bl_span span = trim(data, subfield->value, " ", " ");
    return span.end - span.start == strlen(word) &&
           strncasecmp(data + span.start, word, strlen(word)) == 0;
}

/* Copies the first letters and digits of a subfield, as many as fit, and terminates them. */
static void copy_start(const char *data, const bl_marc_subfield *subfield, char *out, size_t size) {
    bl_text text = text_of(data, subfield);
    size_t count = 0;
    for (uint32_t at = text.span.start; at < text.span.end && count + 1 < size;) {
        bl_char read = bl_text_char(&text, at);
        if (read.code >= '0' && read.code <= 'z')
            out[count++] = (char)read.code;
        at = read.next;
    }
    out[count] = '\0';
}

/* Whether a value is meant as something else than an ISBN, which is no fault where it stands. */
static bool is_other_number(const char *data, const bl_marc_subfield *subfield,
                            bl_marc_content content) {
    if (content == BL_MARC_ISBN)
        return false;
    char start[16];
    copy_start(data, subfield, start, sizeof start);
    const char *digits = start + strcspn(start, "0123456789");
    if (strncmp(digits, "9790", 4) == 0)
        return true;
    if (content == BL_MARC_LINK)
        return start[0] == 'M' || strncmp(start, "ISMN", 4) == 0;
    digits += digits[0] == '0' && strspn(digits, "0123456789") == 14;
    /* Twelve digits are a UPC. */
    return strspn(digits, "0123456789") < 13 ||
           (strncmp(digits, "978", 3) != 0 && strncmp(digits, "979", 3) != 0);
}

static bool holds_ean(const char *data, const bl_marc_field *field) {
    for (size_t i = 0; field->indicators[0] == '7' && i < field->subfield_count; i++) {
        const bl_marc_subfield *source = &field->subfields[i];
        if (source->code == '2')
            return says(data, source, "ean") || says(data, source, "isbn") ||
                   says(data, source, "gtin-14");
    }
    return field->indicators[0] == '3';
}

/* A MARC 21 record may stray into a UNIMARC file. Only its LCCN is padded with blanks. */
static bool is_stray_lccn(const char *data, const bl_marc_rule *rule, bl_span value) {
    return bl_marc_tag_is(rule->name, "010") && value.end - value.start == 12 &&
           memcmp(data + value.start, "  ", 2) == 0 && data[value.start + 2] == '2';
}

/* The qualifiers of a number follow it, up to the next number. Of several, the one that names a set
 * matters most. */
static const bl_marc_subfield *find_qualifier(const char *data, const bl_marc_field *field,
                                              size_t number, char code) {
    const bl_marc_subfield *first = NULL, *subfields = field->subfields;
    size_t from = number;
    while (from > 0 && subfields[from - 1].code == code)
        from--;
    for (size_t i = from == 0 ? 0 : number; i < field->subfield_count; i++) {
        if (i > number && (subfields[i].code == 'a' || subfields[i].code == 'z'))
            break;
        if (subfields[i].code != code)
            continue;
        bl_text text = text_of(data, &subfields[i]);
        if (!first)
            first = &subfields[i];
        else if (bl_qualifier_names_set(&text))
            return &subfields[i];
    }
    return first;
}

/* Without the punctuation that cataloguing rules put around it. */
static bl_span bare_qualifier(const char *data, const bl_marc_subfield *qualifier) {
    bl_span span = trim(data, qualifier->value, " (", " :");
    const char *text = data + span.start;
    size_t size = span.end - span.start;
    /* A semicolon may end an entity. */
    if (!memchr(text, '&', size))
        span = trim(data, span, "", " ;");
    if (!memchr(text, '(', size)) {
        span.end -= span.end - span.start > 1 && memcmp(data + span.end - 2, ").", 2) == 0;
        span = trim(data, span, "", " )");
    }
    return span.end > span.start ? span : (bl_span){0};
}

static void add_number(const bl_marc_rule *rule, const char *data, const bl_marc_field *field,
                       size_t index, bl_batch *batch) {
    const bl_marc_subfield *number = &field->subfields[index];
    bool shared = rule->content == BL_MARC_EAN || rule->content == BL_MARC_IDENTIFIER;
    if (number->value.end == number->value.start ||
        (rule->content == BL_MARC_IDENTIFIER && !holds_ean(data, field)) ||
        is_other_number(data, number, (bl_marc_content)rule->content) ||
        is_stray_lccn(data, rule, number->value))
        return;
    bl_field found = {.name = rule->name,
                      .name_size = rule->name[4] ? 5 : 3,
                      .role = rule->role,
                      .kind = shared ? BL_FIELD_SHARED : BL_FIELD_MARC,
                      .escaping = (uint8_t)number->escaping};
    const bl_marc_subfield *qualifier =
        rule->qualifier_code ? find_qualifier(data, field, index, rule->qualifier_code) : NULL;
    if (qualifier) {
        found.qualifier = bare_qualifier(data, qualifier);
        if (number->escaping == BL_ESCAPING_NONE)
            found.escaping = (uint8_t)qualifier->escaping;
    }
    bl_batch_add_field(batch, number->value, found);
}

/* In a UNIMARC link, each $1 opens a field of the other record, and starts with its tag. */
static void add_link(const bl_marc_rule *rule, const char *data, const bl_marc_field *field,
                     bl_batch *batch) {
    bl_marc_rule inner = *rule;
    char code = rule->name[4];
    for (size_t i = 0; i < field->subfield_count; i++) {
        const bl_marc_subfield *subfield = &field->subfields[i];
        if (subfield->code == '1') {
            char tag[4];
            copy_start(data, subfield, tag, sizeof tag);
            inner.content = strcmp(tag, "073") == 0 ? BL_MARC_EAN : BL_MARC_ISBN;
            inner.qualifier_code = 'b';
            code = strcmp(tag, "010") == 0 || inner.content == BL_MARC_EAN ? 'a' : '1';
        } else if (subfield->code == code) {
            size_t before = batch->fields.count;
            add_number(&inner, data, field, i, batch);
            if (batch->fields.count > before) { /* the name has to outlive `inner` */
                batch->fields.items[before].name = rule->name;
                batch->fields.items[before].name_size = inner.qualifier_code ? 3 : 5;
            }
        }
    }
}

static const bl_marc_rule *find_rule(const bl_marc_rules *rules, const char tag[3], char code) {
    unsigned slot = bl_marc_slot(tag);
    for (size_t i = rules->slots[slot] - 1U;
         i < rules->count && bl_marc_slot(rules->list[i].name) == slot; i++)
        if (rules->list[i].name[4] == code && bl_marc_tag_is(rules->list[i].name, tag))
            return &rules->list[i];
    return NULL;
}

void bl_marc_add_field(const bl_marc_rules *rules, const char *data, const bl_marc_field *field,
                       bl_batch *batch) {
    if (batch->wanted_details)
        bl_marc_describe(rules, data, field, batch);
    const bl_marc_rule *link = rules->unimarc ? find_rule(rules, field->tag, 'y') : NULL;
    if (link && link->content == BL_MARC_LINK)
        add_link(link, data, field, batch);
    for (size_t i = 0; i < field->subfield_count; i++) {
        const bl_marc_rule *rule = find_rule(rules, field->tag, field->subfields[i].code);
        if (rule && rule->content != BL_MARC_LINK)
            add_number(rule, data, field, i, batch);
    }
}
