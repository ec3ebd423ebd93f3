/* Reads the values of keys and typed objects that say ISBN. */
#include "engine/formats/json/fields.h"

enum { LONGEST_TYPE = 24, ISBN13_SIZE = 13 };

static bl_field field_named(const bl_json *json, bl_span name, bl_json_key key, bl_role outer) {
    return (bl_field){.name = json->data + name.start,
                      .name_size = (uint8_t)BL_MIN(name.end - name.start, (uint32_t)UINT8_MAX),
                      .role = (uint8_t)BL_MAX((bl_role)key.role, outer),
                      .kind = key.kind,
                      .escaping = BL_ESCAPING_JSON};
}

static uint32_t plain_key(const bl_json_reader *reader, bl_span text) {
    uint32_t key;
    reader->kernel->read_isbns(reader->json.data, &text, 1, &key);
    return key;
}

/* How much has to speak for a value. One number of ten digits in 11 passes by chance. */
typedef enum { ANY_VALUE, VALID_TEXT, VALID_ISBN13 } demand;

static bool meets(const bl_json_reader *reader, bl_span text, bool quoted, demand wanted) {
    if (wanted == ANY_VALUE)
        return true;
    uint32_t key = plain_key(reader, text);
    return key < BL_PLAIN_TEN || (key != BL_NOT_PLAIN && quoted && wanted == VALID_TEXT);
}

/* Applies the object's status, relation and qualifier. Returns the part that holds its value. */
static bl_json_part survey_object(const bl_json *json, uint32_t object, bl_field *field) {
    bl_json_part best = BL_JSON_ID;
    bl_span text;
    for (bl_json_item item = bl_json_enter(json, object); bl_json_next(json, &item);) {
        bl_json_part part = bl_json_key_of(json, item.key).part;
        best = BL_MAX(best, part);
        if (part < BL_JSON_STATUS || part > BL_JSON_RELATION ||
            !bl_json_scalar(json, item.value, &text))
            continue;
        if (part == BL_JSON_QUALIFIER)
            field->qualifier = text;
        else if (part == BL_JSON_RELATION)
            field->role = BL_ROLE_RELATED;
        else if (bl_json_key_of(json, text).role == BL_ROLE_CANCELLED)
            field->role = BL_MAX(field->role, (uint8_t)BL_ROLE_CANCELLED);
    }
    return best;
}

/* In a record that is not quite JSON, a walk may see other nesting than the scan, hence `depth`. */
// NOLINTNEXTLINE(misc-no-recursion)
static uint32_t add_value(const bl_json_reader *reader, uint32_t at, bl_field field, demand wanted,
                          unsigned depth) {
    const bl_json *json = &reader->json;
    char byte = bl_json_byte(json, at);
    bl_span text;
    if (bl_json_scalar(json, at, &text)) {
        if (meets(reader, text, byte == '"', wanted))
            bl_batch_add_field(reader->batch, text, field);
        return text.end + (byte == '"');
    }
    if (!bl_json_opens(byte) || depth == BL_JSON_MAX_DEPTH)
        return bl_json_value_end(json, at);
    bl_json_item item = bl_json_enter(json, at);
    bl_json_part value_part = item.in_object ? survey_object(json, at, &field) : BL_JSON_VALUE;
    while (bl_json_next(json, &item)) {
        bl_field inner = field;
        demand of_item = wanted;
        if (item.in_object) {
            bl_json_key key = bl_json_key_of(json, item.key);
            inner.role = (uint8_t)bl_json_role_under(key, field.role);
            if (key.part == BL_JSON_ID)
                of_item = VALID_ISBN13;
            else if (key.verdict == BL_NAME_ISBN || key.part == value_part)
                of_item = ANY_VALUE;
            else
                of_item = BL_MAX(wanted, VALID_TEXT);
        }
        item.end = add_value(reader, item.value, inner, of_item, depth + 1);
    }
    return item.end;
}

uint32_t bl_json_add_named(const bl_json_reader *reader, bl_span name, bl_json_key key, uint32_t at,
                           bl_role outer) {
    bl_field field = field_named(&reader->json, name, key, outer);
    return add_value(reader, at, field, key.verdict == BL_NAME_ISBN ? ANY_VALUE : VALID_ISBN13, 0);
}

bool bl_json_is_isbn_type(const bl_json *json, bl_span key, bl_span *type) {
    bl_json_part part = bl_json_key_of(json, key).part;
    if (part != BL_JSON_TYPE && part != BL_JSON_LABEL)
        return false;
    for (uint32_t at = type->start; at + 1 < type->end; at++)
        if (json->data[at] == '/' || json->data[at] == '#')
            type->start = at + 1;
    bl_json_key says = bl_json_key_of(json, *type);
    return says.verdict == BL_NAME_ISBN &&
           (says.bare || (part == BL_JSON_TYPE && type->end - type->start <= LONGEST_TYPE));
}

void bl_json_add_typed(const bl_json_reader *reader, bl_span type, uint32_t object, bl_role outer) {
    const bl_json *json = &reader->json;
    bl_json_key says = bl_json_key_of(json, type);
    bl_field field = field_named(json, type, says, outer);
    bl_json_part value_part = survey_object(json, object, &field);
    if (value_part == BL_JSON_ID || says.verdict != BL_NAME_ISBN)
        field.kind = BL_FIELD_SHARED;
    for (bl_json_item item = bl_json_enter(json, object); bl_json_next(json, &item);) {
        bl_json_key key = bl_json_key_of(json, item.key);
        if (key.part == value_part && key.verdict == BL_NAME_OTHER && json->data[item.value] != '{')
            item.end = add_value(reader, item.value, field, ANY_VALUE, 0);
    }
}

/* The keys that lead to a value, from the innermost. */
typedef struct trail {
    const struct trail *outer;
    bl_text key;
    bl_role role; /* that the keys above this one give */
} trail;

/* The outermost key of the trail's end that spells the path, or NULL. A key may hold dots. */
static const trail *match_path(const trail *step, const char *path) {
    char rest[BL_MESSAGE_SIZE];
    size_t size = strlen(path);
    if (size >= sizeof rest)
        return NULL;
    memcpy(rest, path, size + 1);
    for (size_t at = size; step && at-- > 0;) {
        if ((at > 0 && rest[at - 1] != '.') || !bl_name_equals(&step->key, rest + at))
            continue;
        if (at == 0)
            return step;
        rest[--at] = '\0';
        step = step->outer;
    }
    return NULL;
}

// NOLINTNEXTLINE(misc-no-recursion): the scan has checked the nesting
static uint32_t add_chosen_in(const bl_json_reader *reader, const bl_json_item *item,
                              const trail *outer, bl_role role) {
    const bl_json *json = &reader->json;
    trail step = {outer, bl_json_text(json, item->key), role};
    if (item->in_object) {
        bl_json_key key = bl_json_key_of(json, item->key);
        for (size_t i = 0; i < reader->plan->chosen.count; i++) {
            const trail *first = match_path(&step, reader->plan->chosen.items[i]);
            if (first)
                return add_value(reader, item->value,
                                 field_named(json, item->key, key, first->role), ANY_VALUE, 0);
        }
        role = bl_json_role_under(key, role);
        outer = &step;
    }
    if (!bl_json_opens(json->data[item->value]))
        return bl_json_value_end(json, item->value);
    bl_json_item inner = bl_json_enter(json, item->value);
    while (bl_json_next(json, &inner))
        inner.end = add_chosen_in(reader, &inner, outer, role);
    return inner.end;
}

void bl_json_add_chosen(const bl_json_reader *reader, const bl_json_item *record) {
    trail wrappers[BL_JSON_MAX_WRAPPERS];
    const trail *outer = NULL;
    for (unsigned i = 0; i < reader->plan->path_size; outer = &wrappers[i++]) {
        const char *key = reader->plan->path[i];
        wrappers[i] = (trail){outer, bl_text_of(key, strlen(key)), BL_ROLE_OWN};
    }
    add_chosen_in(reader, record, outer, BL_ROLE_OWN);
}

void bl_json_add_bare(const bl_json_reader *reader, uint32_t at) {
    bl_field field = {.name = "value", .name_size = 5, .escaping = BL_ESCAPING_JSON};
    /* Bare numbers may as well be ids, which padding would turn into ISBNs. */
    field.kind = reader->json.data[at] == '"' ? BL_FIELD_ISBN : BL_FIELD_SHARED;
    add_value(reader, at, field, ANY_VALUE, 0);
}

void bl_json_add_filing_key(const bl_json_reader *reader, bl_span key) {
    bl_field field = {.name = "key", .name_size = 3, .escaping = BL_ESCAPING_JSON};
    if (key.end - key.start >= ISBN13_SIZE &&
        (memcmp(reader->json.data + key.start, "ISBN:", 5) == 0 ||
         plain_key(reader, key) < BL_PLAIN_TEN))
        bl_batch_add_field(reader->batch, key, field);
}
