/* Reads the values in a batch's fields. */
#include "engine/jobs/values.h"

#include <stdlib.h>

/* A record with more ISBNs than this has its repeats removed by sorting. */
enum { FEW_KEYS = 16 };

typedef struct {
    bl_values *values;
    const bl_value_rules *rules;
    const char *data;
    bl_span bytes;
    const bl_batch *batch;
    bl_range_cursor ranges;
} reader;

int bl_compare_keys(const void *first, const void *second) {
    bl_key one = *(const bl_key *)first, other = *(const bl_key *)second;
    return (one > other) - (one < other);
}

static bool reserve_keys(bl_values *values, size_t more) {
    values->key_records.count = values->keys.count;
    return BL_RESERVE(values->keys, more) && BL_RESERVE(values->key_records, more);
}

static bool is_ignored(const bl_value_rules *rules, bl_key key) {
    return rules->ignored.count > 0 &&
           bsearch(&key, rules->ignored.items, rules->ignored.count, sizeof key, bl_compare_keys);
}

static void apply_rules(reader *self, bl_reading *reading) {
    const bl_value_rules *rules = self->rules;
    if (reading->status != BL_STATUS_VALID)
        return;
    if (is_ignored(rules, reading->key)) {
        reading->status = BL_STATUS_PLACEHOLDER;
        reading->notes |= BL_NOTE_IGNORED;
    } else if ((rules->lists || rules->require_range) &&
               !bl_range_lookup(&self->ranges, reading->key).registrant_digits) {
        reading->status = rules->require_range ? BL_STATUS_UNKNOWN_RANGE : BL_STATUS_VALID;
        reading->notes |= BL_NOTE_UNKNOWN_RANGE;
    }
}

static bool names_set(const reader *self, const bl_field *field, bl_span qualifier) {
    bl_text text = bl_field_text(self->data, field, qualifier);
    return qualifier.end > qualifier.start && bl_qualifier_names_set(&text);
}

static bl_role role_of(const reader *self, const bl_field *field, const bl_reading *reading) {
    bool set = field->role == BL_ROLE_OWN && (names_set(self, field, reading->qualifier) ||
                                              names_set(self, field, field->qualifier));
    return set ? BL_ROLE_SET : (bl_role)field->role;
}

static bool add_value(reader *self, uint32_t index, bl_reading reading) {
    bl_values *values = self->values;
    const bl_field *field = &self->batch->fields.items[index];
    apply_rules(self, &reading);
    bl_role role = role_of(self, field, &reading);
    if (reading.qualifier.end == reading.qualifier.start)
        reading.qualifier = field->qualifier;
    bool valid = reading.status == BL_STATUS_VALID, counts = self->rules->roles >> role & 1;
    values->tally.statuses[reading.status]++;
    values->tally.figures[BL_FIGURE_FINDINGS] += !valid && role != BL_ROLE_CANCELLED;
    values->tally.figures[BL_FIGURE_UNCOUNTED] += valid && !counts;
    if (valid && counts) {
        /* The fields still to come may each add a key without asking for room. */
        if (!reserve_keys(values, self->batch->fields.count - index))
            return false;
        values->key_records.items[values->keys.count] = field->record;
        values->keys.items[values->keys.count++] = reading.key;
    }
    bl_short_value tried = {index, !(reading.notes & BL_NOTE_SHORT)};
    if (reading.notes & (BL_NOTE_PADDED | BL_NOTE_SHORT) && !BL_PUSH(values->shorts, tried))
        return false;
    bl_value value = {reading, index, role, NULL};
    return !self->rules->lists || BL_PUSH(values->list, value);
}

static bool read_field(reader *self, uint32_t index) {
    const bl_field *field = &self->batch->fields.items[index];
    bl_span span = self->batch->values.items[index];
    uint32_t plain = self->values->plain.items[index];
    if (plain != BL_NOT_PLAIN && field->kind != BL_FIELD_PROSE) {
        bl_key key = plain & ~BL_PLAIN_TEN;
        bl_status status = bl_key_is_placeholder(key) ? BL_STATUS_PLACEHOLDER : BL_STATUS_VALID;
        uint32_t notes = plain & BL_PLAIN_TEN ? (uint32_t)BL_NOTE_ISBN10 : 0;
        return add_value(self, index,
                         (bl_reading){.raw = span, .key = key, .notes = notes, .status = status});
    }
    bl_value_reader careful = {.text = bl_field_text(self->data, field, span),
                               .kind = (bl_field_kind)field->kind,
                               .strict = self->rules->strict,
                               .ranges = &self->ranges,
                               .surroundings = self->bytes};
    for (bl_reading reading; bl_read_value(&careful, &reading);)
        if (!add_value(self, index, reading))
            return false;
    return true;
}

/* Takes fields from `index` on while each is a plain ISBN that just counts. Returns the first that
 * is not. */
static uint32_t take_plain_run(reader *self, uint32_t index) {
    bl_values *values = self->values;
    const bl_field *fields = self->batch->fields.items;
    const uint32_t *plain = values->plain.items, first = index;
    const size_t count = self->batch->fields.count;
    bl_key *keys = values->keys.items + values->keys.count;
    uint32_t *records = values->key_records.items + values->keys.count;
    for (; index < count; index++) {
        const bl_field *field = &fields[index];
        bl_key key = plain[index] & ~BL_PLAIN_TEN;
        if (plain[index] == BL_NOT_PLAIN || bl_key_is_placeholder(key) ||
            field->kind == BL_FIELD_PROSE || field->role != BL_ROLE_OWN || field->qualifier.end)
            break;
        *keys++ = key;
        *records++ = field->record;
    }
    values->keys.count += index - first;
    values->tally.statuses[BL_STATUS_VALID] += index - first;
    return index;
}

/* Copies one record's keys to `out`, which is not after them, without repeats. */
static size_t copy_distinct(bl_key *keys, size_t count, bl_key *out) {
    if (count > FEW_KEYS)
        qsort(keys, count, sizeof *keys, bl_compare_keys);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool seen = false;
        for (size_t k = count > FEW_KEYS && kept ? kept - 1 : 0; k < kept; k++)
            seen |= out[k] == keys[i];
        out[kept] = keys[i];
        kept += !seen;
    }
    return kept;
}

static void drop_repeats(bl_values *values) {
    bl_key *keys = values->keys.items;
    uint32_t *records = values->key_records.items, shared = 0;
    size_t count = values->keys.count, kept = 0;
    for (size_t i = 1; i < count; i++)
        shared |= records[i] == records[i - 1];
    for (size_t first = 0, end; shared && first < count; first = end) {
        uint32_t record = records[first];
        for (end = first + 1; end < count && records[end] == record;)
            end++;
        for (size_t left = copy_distinct(keys + first, end - first, keys + kept); left; left--)
            records[kept++] = record;
    }
    values->key_records.count = values->keys.count = shared ? kept : count;
}

bool bl_values_read(bl_values *values, const bl_value_rules *rules, const char *data, bl_span bytes,
                    const bl_batch *batch) {
    size_t count = batch->fields.count;
    values->keys.count = values->key_records.count = values->list.count = values->shorts.count = 0;
    values->tally = (bl_tally){0};
    if (count == 0)
        return true;
    if (!BL_RESERVE(values->plain, count) || !reserve_keys(values, count))
        return false;
    rules->kernel->read_isbns(data, batch->values.items, count, values->plain.items);
    reader self = {values, rules, data, bytes, batch, {.table = rules->ranges}};
    bool only_counts = !rules->lists && !rules->require_range && rules->ignored.count == 0 &&
                       rules->roles & 1U << BL_ROLE_OWN;
    for (uint32_t index = 0; index < count; index++) {
        if (only_counts)
            index = take_plain_run(&self, index);
        if (index < count && !read_field(&self, index))
            return false;
    }
    drop_repeats(values);
    for (int status = 0; status < BL_STATUS_COUNT; status++)
        values->tally.figures[BL_FIGURE_VALUES] += values->tally.statuses[status];
    return true;
}

void bl_values_free(bl_values *values) {
    free(values->keys.items);
    free(values->key_records.items);
    free(values->list.items);
    free(values->shorts.items);
    free(values->plain.items);
    *values = (bl_values){0};
}
