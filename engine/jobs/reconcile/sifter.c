/* Of the separators around a run of dropped records, one set stays: the first if a record follows,
 * and else the last. So a JSON array neither starts nor ends with a comma. */
#include "engine/jobs/reconcile/sifter.h"

void bl_sifter_start_parcel(bl_sifter *sifter, const bl_parcel *parcel, bl_buffer *out) {
    sifter->parcel = parcel;
    sifter->out = out;
    sifter->copied = parcel->bytes.start;
}

static void copy_to(bl_sifter *sifter, uint32_t end, bl_buffer *into) {
    bl_buffer_add(into, sifter->parcel->data + sifter->copied, end - sifter->copied);
    sifter->copied = end;
}

static void release(bl_sifter *sifter, const bl_buffer *held) {
    bl_buffer_add(sifter->out, held->data, held->size);
    sifter->out->failed |= held->failed;
    sifter->separators.size = sifter->before_dropped.size = 0;
    sifter->after_dropped = false;
}

/* Copies what is no record, but holds back the separators that it ends with. */
static void pass_between(bl_sifter *sifter, uint32_t end) {
    const char *data = sifter->parcel->data;
    const char *separators = sifter->parcel->origin->layout->format->separators;
    uint32_t content_end = end;
    while (separators && content_end > sifter->copied && data[content_end - 1] &&
           strchr(separators, data[content_end - 1]))
        content_end--;
    if (content_end > sifter->copied) {
        release(sifter, &sifter->separators);
        copy_to(sifter, content_end, sifter->out);
    }
    copy_to(sifter, end, &sifter->separators);
}

void bl_sifter_record(bl_sifter *sifter, uint32_t record, bool keep) {
    bl_span span = sifter->parcel->batch.record_spans.items[record];
    pass_between(sifter, span.start);
    if (keep) {
        release(sifter, sifter->after_dropped ? &sifter->before_dropped : &sifter->separators);
        copy_to(sifter, span.end, sifter->out);
        return;
    }
    if (!sifter->after_dropped) {
        bl_buffer spare = sifter->before_dropped;
        sifter->before_dropped = sifter->separators;
        sifter->separators = spare;
    }
    sifter->separators.size = 0;
    sifter->after_dropped = true;
    sifter->copied = span.end;
}

void bl_sifter_end_parcel(bl_sifter *sifter) {
    pass_between(sifter, sifter->parcel->bytes.end);
    if (sifter->parcel->last)
        release(sifter, &sifter->separators);
}

void bl_sifter_free(bl_sifter *sifter) {
    bl_buffer_free(&sifter->separators);
    bl_buffer_free(&sifter->before_dropped);
}
