/* Works out what convert wants of each value. */
#include "engine/jobs/changes.h"

#include "engine/formats/names.h"
#include "engine/isbn/forms.h"

static bool is_bar_code_field(const bl_field *field) {
    bl_text name = bl_text_of(field->name, field->name_size);
    return field->kind == BL_FIELD_SHARED && bl_name_meaning_of(&name).bar_code;
}

/* In running text, ten digits without a label count only if the ranges would hyphenate them so. */
static bool would_be_lost(const bl_rewrite *rewrite, const bl_change *change) {
    const bl_reading *reading = change->reading;
    if (change->field->kind != BL_FIELD_PROSE || !rewrite->style.ten ||
        reading->notes & (BL_NOTE_LABELLED | BL_NOTE_SBN | BL_NOTE_URN))
        return false;
    char hyphenated[BL_FORM_SIZE];
    size_t size = bl_write_form(reading->key, BL_FORM_HYPHENATED10, rewrite->ranges, hyphenated);
    return reading->notes & BL_NOTE_UNKNOWN_RANGE || size != change->spelling.size ||
           memcmp(hyphenated, change->spelling.text, size) != 0;
}

void bl_plan_change(const bl_rewrite *rewrite, const bl_parcel *parcel, const bl_value *value,
                    bl_change *change) {
    const bl_reading *reading = change->reading = &value->reading;
    const bl_field *field = change->field = &parcel->batch.fields.items[value->field];
    change->field_text = parcel->batch.values.items[value->field];
    change->role = value->role;
    change->other_length = !(reading->notes & BL_NOTE_ISBN10) == rewrite->style.ten;
    change->eligible = reading->status == BL_STATUS_VALID && rewrite->roles >> value->role & 1;
    change->spelling.size = change->kept.size = 0;
    change->label = change->reason = NULL;
    change->action = BL_ACTION_NONE;
    if (!change->eligible)
        return;
    bl_style style = rewrite->style;
    if (style.hyphens == BL_HYPHENS_ADD && !style.ten && is_bar_code_field(field))
        style.hyphens = BL_HYPHENS_KEEP;
    bl_span reach = {rewrite->chunk.at, rewrite->chunk.size};
    bl_text text = bl_field_text(parcel->data, field,
                                 field->kind == BL_FIELD_PROSE ? reach : change->field_text);
    const char *bar = bl_respell(&text, reading, style, rewrite->ranges, &change->spelling);
    if (change->spelling.size > 0 && would_be_lost(rewrite, change))
        bar = "without a label, its ISBN-10 would not be known for one";
    if (bar) {
        change->eligible = false;
        change->spelling.size = 0;
        bl_change_leave(change, bar);
    } else if (change->spelling.size > 0) {
        change->label = bl_relabel(&text, reading, style.ten, &change->old_label);
    }
}
