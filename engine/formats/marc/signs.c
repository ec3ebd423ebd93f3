/* Tells MARC 21 from UNIMARC by the fields that each has and the other lacks. Every field casts a
 * vote, so that a few odd records decide nothing. */
#include "engine/formats/marc/rules.h"

/* Exporters write either flavour's leader for both, so it only breaks a tie. */
enum { LEADER_VOTES = 1, FIELD_VOTES = 2, CLEAR_LEAD = 40 };

void bl_marc_note_leader(bl_marc_signs *signs, const char *leader, size_t size) {
    if (size < 23 || memcmp(leader + 20, "450", 3) != 0)
        return;
    *(size > 23 && leader[23] == '0' ? &signs->marc21 : &signs->unimarc) += LEADER_VOTES;
}

static bool is_among(const char tag[3], const char *tags) {
    for (; *tags; tags += 4)
        if (bl_marc_tag_is(tag, tags))
            return true;
    return false;
}

/* The run of digits and hyphens that a field's $a starts with. */
typedef struct opening {
    unsigned digits, hyphens;
    bool bookland;
} opening;

static opening opening_of(const char *data, const bl_marc_field *field) {
    opening found = {0};
    for (size_t i = 0; i < field->subfield_count; i++) {
        bl_span value = field->subfields[i].value;
        if (field->subfields[i].code != 'a')
            continue;
        for (uint32_t at = value.start; at < value.end; at++) {
            if (data[at] == '-')
                found.hyphens++;
            else if ((data[at] >= '0' && data[at] <= '9') || data[at] == 'X')
                found.digits++;
            else
                break;
        }
        found.bookland = found.digits == 13 && memcmp(data + value.start, "97", 2) == 0;
        break;
    }
    return found;
}

static bool speaks_for_unimarc(const char *data, const bl_marc_field *field) {
    if (bl_marc_tag_is(field->tag, "100")) /* a date, where MARC 21 has a name */
        return opening_of(data, field).digits >= 8;
    if (!bl_marc_tag_is(field->tag, "010"))
        return is_among(field->tag, "073 101 102 105 200 205 215 225 606 801 ");
    opening number = opening_of(data, field); /* an LCCN too can have ten digits */
    return number.bookland || (number.digits == 10 && number.hyphens > 1);
}

static bool speaks_for_marc21(const char *data, const bl_marc_field *field) {
    if (bl_marc_tag_is(field->tag, "020"))
        return opening_of(data, field).digits >= 9;
    return is_among(field->tag, "008 245 246 260 264 650 776 ");
}

void bl_marc_note_field(bl_marc_signs *signs, const char *data, const bl_marc_field *field) {
    if (speaks_for_marc21(data, field))
        signs->marc21 += FIELD_VOTES;
    else if (speaks_for_unimarc(data, field))
        signs->unimarc += FIELD_VOTES;
}

bool bl_marc_signs_are_weak(const bl_marc_signs *signs) {
    unsigned fewer = BL_MIN(signs->marc21, signs->unimarc);
    return BL_MAX(signs->marc21, signs->unimarc) < 2 * fewer + CLEAR_LEAD;
}
