/* Walks a record for identifier objects that the scan's hints do not lead to. */
#include "engine/formats/json/codes.h"

#include "engine/formats/json/fields.h"

static bool is_one_of(const bl_json *json, bl_span text, const char *const *words) {
    while (*words && !bl_json_is(json, text, *words))
        words++;
    return *words;
}

bool bl_json_is_coded_type(const bl_json *json, bl_span key, bl_span type) {
    static const char *const onix_keys[] = {"productidtype", "product_id_type", "b221", NULL};
    static const char *const onix_codes[] = {"02", "03", "14", "15", "24", "2", "3", NULL};
    static const char *const names[] = {"ean",    "ean13",   "ean-13",  "ean_13",
                                        "gtin",   "gtin13",  "gtin-13", "gtin_13",
                                        "gtin14", "gtin-14", "gtin_14", NULL};
    enum { LONGEST = 7 };
    if (type.end - type.start > LONGEST || bl_json_key_of(json, key).part != BL_JSON_TYPE)
        return false;
    return is_one_of(json, type, names) ||
           (is_one_of(json, type, onix_codes) && is_one_of(json, key, onix_keys));
}

bool bl_json_shows_codes(const bl_json *sample) {
    for (uint32_t at = 0; at < sample->size; at++) {
        bl_span key, type;
        if (sample->data[at] != ':')
            continue;
        uint32_t value = bl_json_skip_blanks(sample, at + 1);
        if (bl_json_key_before(sample, 0, value, &key) &&
            bl_json_key_of(sample, key).part == BL_JSON_TYPE &&
            bl_json_scalar(sample, value, &type) && bl_json_is_coded_type(sample, key, type))
            return true;
    }
    return false;
}

/* Elements of ONIX that hold the identifiers of other products. */
static bool holds_others(const bl_json *json, bl_span key) {
    static const char *const names[] = {
        "productpart",    "productparts", "product_part",  "product_parts", "containeditem",
        "containeditems", "set",          "productsupply", "supplydetail",  NULL};
    return is_one_of(json, key, names);
}

// NOLINTNEXTLINE(misc-no-recursion)
static uint32_t walk(const bl_json_reader *reader, uint32_t at, bl_role role, unsigned depth) {
    const bl_json *json = &reader->json;
    if (!bl_json_opens(bl_json_byte(json, at)) || depth == BL_JSON_MAX_DEPTH)
        return bl_json_value_end(json, at);
    bl_span coded = {0}, type;
    bool hinted = false;
    bl_json_item item = bl_json_enter(json, at);
    while (bl_json_next(json, &item)) {
        if (!item.in_object) {
            item.end = walk(reader, item.value, role, depth + 1);
        } else if (bl_json_scalar(json, item.value, &type)) {
            if (bl_json_is_coded_type(json, item.key, type))
                coded = type;
            else
                hinted |= bl_json_is_isbn_type(json, item.key, &type) &&
                          bl_json_key_of(json, type).kind == BL_FIELD_ISBN;
        } else {
            bl_json_key key = bl_json_key_of(json, item.key);
            bl_role inner =
                holds_others(json, item.key) ? BL_ROLE_RELATED : bl_json_role_under(key, role);
            if (key.verdict == BL_NAME_OTHER) /* else the scan has read it */
                item.end = walk(reader, item.value, inner, depth + 1);
        }
    }
    if (coded.end > 0 && !hinted)
        bl_json_add_typed(reader, coded, at, role);
    return item.end;
}

void bl_json_add_coded(const bl_json_reader *reader, uint32_t record, bl_role role) {
    walk(reader, record, role, 0);
}
