/* Describes the records of a parcel. */
#include "engine/jobs/reconcile/descriptions.h"

#include "engine/formats/details.h"

#include <stdlib.h>

/* A record with more ISBNs than this has its repeats found by sorting. */
enum { FEW_CLAIMS = 16 };

typedef struct {
    const bl_parcel *parcel;
    const bl_description_wishes *wishes;
    bl_descriptions *all;
    size_t next_value, next_detail;
} describer;

/* Of two roles for one ISBN on one record, the one that makes fewer duplicates holds. */
static unsigned weight_of(bl_role role) {
    static const unsigned weights[] = {
        [BL_ROLE_SET] = 3, [BL_ROLE_OWN] = 2, [BL_ROLE_RELATED] = 1, [BL_ROLE_CANCELLED] = 0};
    return weights[role];
}

static int by_key_and_form(const void *one, const void *other) {
    const bl_claim *first = one, *second = other;
    int order = bl_compare_keys(&first->key, &second->key);
    return order ? order : strcmp(first->form ? first->form : "", second->form ? second->form : "");
}

static uint32_t join_repeats(bl_claim *claims, size_t count) {
    if (count > FEW_CLAIMS)
        qsort(claims, count, sizeof *claims, by_key_and_form);
    uint32_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t same = count > FEW_CLAIMS && kept ? kept - 1 : 0;
        while (same < kept && claims[same].key != claims[i].key)
            same++;
        if (same == kept)
            claims[kept++] = claims[i];
        if (weight_of(claims[i].role) > weight_of(claims[same].role))
            claims[same].role = claims[i].role;
        if (!claims[same].form)
            claims[same].form = claims[i].form;
    }
    return kept;
}

static const char *form_of(const describer *self, const bl_value *value, const bl_field *field) {
    bl_text qualifier = bl_field_text(self->parcel->data, field, value->reading.qualifier);
    bool wanted = self->wishes->texts >> BL_DETAIL_FORM & 1;
    return wanted && qualifier.span.end > qualifier.span.start ? bl_form_named_by(&qualifier)
                                                               : NULL;
}

static void add_claims(describer *self, uint32_t record, bl_description *description) {
    const bl_values *values = &self->parcel->values;
    bl_claim *claims = self->all->claims.items + self->all->claims.count;
    size_t count = 0;
    for (; self->next_value < values->list.count; self->next_value++) {
        const bl_value *value = &values->list.items[self->next_value];
        const bl_field *field = &self->parcel->batch.fields.items[value->field];
        if (field->record != record)
            break;
        if (value->reading.status == BL_STATUS_VALID && self->wishes->roles >> value->role & 1)
            claims[count++] =
                (bl_claim){value->reading.key, value->role, form_of(self, value, field)};
    }
    description->first_claim = (uint32_t)self->all->claims.count;
    description->claims = count > 1 ? join_repeats(claims, count) : (uint32_t)count;
    description->own_claims = 0;
    for (uint32_t i = 0; i < description->claims; i++)
        description->own_claims += claims[i].role == BL_ROLE_OWN;
    self->all->claims.count += description->claims;
}

static bl_details details_of(describer *self, uint32_t record) {
    const bl_batch *batch = &self->parcel->batch;
    size_t first = self->next_detail;
    while (self->next_detail < batch->details.count &&
           batch->details.items[self->next_detail].record == record)
        self->next_detail++;
    size_t count = self->next_detail - first;
    return (bl_details){self->parcel->data, count ? batch->details.items + first : NULL, count};
}

static void add_texts(describer *self, uint32_t record, bl_description *description) {
    const bl_details details = details_of(self, record);
    bl_buffer *text = &self->all->text;
    description->title = (bl_title_print){0};
    for (bl_detail_kind kind = 0; kind < BL_DETAIL_COUNT; kind++) {
        size_t start = description->texts[kind] = (uint32_t)text->size;
        bool wanted = self->wishes->texts >> kind & 1;
        bool printed = kind == BL_DETAIL_TITLE && self->wishes->titles && description->claims > 0;
        if (!wanted && !printed)
            continue;
        if (details.count > 0)
            bl_details_append(&details, kind, text);
        if (printed && bl_buffer_room(text, BL_PADDING))
            bl_title_print_of(text->data + start, text->size - start, &description->title);
        if (!wanted)
            text->size = start;
    }
    description->texts[BL_DETAIL_COUNT] = (uint32_t)text->size;
}

static void free_descriptions(void *notes) {
    bl_descriptions *all = notes;
    free(all->records.items);
    free(all->claims.items);
    bl_buffer_free(&all->text);
    free(all);
}

bool bl_describe_parcel(bl_parcel *parcel, const bl_description_wishes *wishes) {
    if (!parcel->notes && !(parcel->notes = calloc(1, sizeof(bl_descriptions))))
        return false;
    parcel->free_notes = free_descriptions;
    bl_descriptions *all = parcel->notes;
    all->records.count = all->claims.count = all->text.size = 0;
    if (!BL_RESERVE(all->records, parcel->batch.records) ||
        !BL_RESERVE(all->claims, parcel->values.list.count + 1) || !bl_buffer_room(&all->text, 1))
        return false;
    describer self = {parcel, wishes, all, 0, 0};
    for (uint32_t record = 0; record < parcel->batch.records; record++) {
        bl_description *description = &all->records.items[all->records.count++];
        add_claims(&self, record, description);
        add_texts(&self, record, description);
    }
    return !all->text.failed && all->text.size <= UINT32_MAX;
}
