/* Describes records on all threads, and visits them in order. */
#include "engine/jobs/reconcile/reconciler.h"

#include "engine/jobs/reconcile/conflicts.h"
#include "engine/jobs/report/report.h"
#include "engine/jobs/value_rows.h"

#include <inttypes.h>
#include <stdlib.h>

/* How many ISBNs ahead a slot is fetched from memory; its first card is fetched half as far. */
enum { LOOK_AHEAD = 16 };

static bool take(void *context, unsigned worker, bl_parcel *parcel, bl_failure *failure) {
    bl_reconciler *self = context;
    bl_cards_prepare_drawer(&self->cards);
    bl_rejects_take(self->job, &self->rejects, parcel);
    bl_report_take(self->job, worker, parcel);
    return bl_describe_parcel(parcel, &self->wishes) || bl_fail_memory(failure);
}

/* Inlined, or gcc takes a function that only prefetches for one without effect, and drops it. */
__attribute__((always_inline)) static inline void
fetch_ahead(const bl_cards *cards, const bl_descriptions *all, size_t claim) {
    const bl_claim *claims = all->claims.items;
    if (claim + LOOK_AHEAD < all->claims.count)
        __builtin_prefetch(&cards->slots[bl_cards_home(cards, claims[claim + LOOK_AHEAD].key)]);
    if (claim + LOOK_AHEAD / 2 >= all->claims.count)
        return;
    const bl_card *card =
        bl_card_at(cards, bl_cards_find(cards, claims[claim + LOOK_AHEAD / 2].key)->first);
    if (card) {
        __builtin_prefetch(card);
        __builtin_prefetch(card->text - 1);
    }
}

static bool visit_records(bl_reconciler *self, bl_parcel *parcel, bl_failure *failure) {
    const bl_descriptions *all = parcel->notes;
    bl_record record = {.all = all,
                        .origin = (uint32_t)self->origins.count - 1,
                        .source = parcel->origin->source,
                        .parcel = parcel};
    for (; record.index < all->records.count; record.index++) {
        record.description = &all->records.items[record.index];
        record.claims = all->claims.items + record.description->first_claim;
        record.number = parcel->records_before + record.index + 1;
        for (uint32_t i = 0; i < record.description->claims; i++)
            fetch_ahead(&self->cards, all, record.description->first_claim + i);
        if (!self->visit(self->context, &record, failure))
            return false;
    }
    return true;
}

static bool note_origin(bl_reconciler *self, const bl_parcel *parcel, bl_failure *failure) {
    bool known = self->origins.count > 0 && !self->origin_ended;
    bl_card_origin origin = {parcel->origin->name, parcel->origin->source};
    self->origin_ended = parcel->last;
    return known || BL_PUSH(self->origins, origin) || bl_fail_memory(failure);
}

static bool commit(void *context, bl_parcel *parcel, bl_failure *failure) {
    bl_reconciler *self = context;
    const bl_descriptions *all = parcel->notes;
    return note_origin(self, parcel, failure) &&
           bl_cards_reserve(&self->cards, all->claims.count, failure) &&
           (!self->start_parcel || self->start_parcel(self->context, parcel, failure)) &&
           visit_records(self, parcel, failure) &&
           (!self->end_parcel || self->end_parcel(self->context, parcel, failure)) &&
           bl_commit_outputs(self->job, parcel, failure);
}

/* Works out the need from the share of the input that has used up the memory. */
static bool fail_for_memory(const bl_reconciler *self) {
    bl_job *job = self->job;
    double read = 0, all = 0;
    for (size_t i = 0; i < job->sources.list.count; i++)
        read += (double)job->sources.list.items[i].tally.figures[BL_FIGURE_BYTES];
    for (size_t i = 0; i < job->sources.files.count; i++)
        all += (double)job->sources.files.items[i].size;
    uint64_t limit = job->memory.limit >> 20, cards = bl_cards_size(&self->cards) >> 20;
    bl_failure need;
    if (read > 0 && all >= read) /* half as much again, for the table while it doubles */
        bl_fail(&need, BL_ERROR_LIMIT,
                "after %.0f%% of the input; it may need about --memory %.0fM", 100 * read / all,
                (double)limit + 1.5 * (double)(cards + 1) * all / read);
    else
        bl_fail(&need, BL_ERROR_LIMIT, "and the input goes on; raise --memory");
    return bl_fail(&job->failure, BL_ERROR_LIMIT,
                   "%s keeps what it knows of each ISBN in memory, and %zu of them have filled the "
                   "limit of %" PRIu64 "M %s",
                   bl_job_kind_name(job->kind), self->cards.isbns, limit, need.message);
}

bool bl_reconciler_scan(bl_reconciler *reconciler) {
    bl_job *job = reconciler->job;
    bool titles = !job->reconciling.isbn_only;
    reconciler->texts |= bl_conflict_texts(job);
    reconciler->wishes = (bl_description_wishes){job->scan.rules.roles, reconciler->texts, titles};
    bl_consumer consumer = {.context = reconciler,
                            .listing = BL_LIST_ALL,
                            .wants_spans = job->kind == BL_JOB_UNIQ,
                            .wanted_details = reconciler->texts | (unsigned)titles
                                                                      << BL_DETAIL_TITLE,
                            .take = take,
                            .commit = commit};
    if (!(reconciler->tallies = calloc(job->sources.list.count + 1, sizeof(bl_tally))))
        return bl_fail_memory(&job->failure);
    reconciler->cards.allowance = job->memory.for_data / 8 * 7; /* the rest is for descriptions */
    bool done = bl_rejects_start(job, &reconciler->rejects, &consumer) && bl_start_conflicts(job) &&
                bl_scan_run(&job->sources, &job->scan, &consumer, &job->failure);
    return done || (reconciler->cards.outgrown && fail_for_memory(reconciler));
}

void bl_reconciler_close(bl_reconciler *reconciler) {
    bl_job *job = reconciler->job;
    for (size_t i = 0; reconciler->tallies && i < job->sources.list.count; i++)
        bl_tally_add(&job->sources.list.items[i].tally, &reconciler->tallies[i]);
    bl_cards_free(&reconciler->cards);
    free(reconciler->origins.items);
    free(reconciler->tallies);
    free(reconciler->rejects.columns.items);
}

void bl_record_texts(const bl_record *record, bl_text texts[BL_DETAIL_COUNT]) {
    for (bl_detail_kind kind = 0; kind < BL_DETAIL_COUNT; kind++)
        texts[kind] = bl_description_text(record->all, record->description, kind);
}

bl_card_id bl_reconciler_add_card(bl_reconciler *reconciler, const bl_record *record, bl_role role,
                                  const bl_text texts[BL_DETAIL_COUNT], bl_failure *failure) {
    bl_card_id id = bl_cards_add(&reconciler->cards, texts, failure);
    bl_card *card = bl_card_at(&reconciler->cards, id);
    if (!card)
        return 0;
    card->origin = record->origin;
    card->record = record->number & ((UINT64_C(1) << 48) - 1);
    card->role = role & 0xF;
    card->title = record->description->title;
    return id;
}
