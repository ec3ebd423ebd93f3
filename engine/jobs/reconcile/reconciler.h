/* What uniq, merge and match share: a scan that brings each record, described and in input order,
 * to a card index. */
#ifndef BL_JOBS_RECONCILE_RECONCILER_H
#define BL_JOBS_RECONCILE_RECONCILER_H

#include "engine/jobs/job.h"
#include "engine/jobs/reconcile/cards.h"
#include "engine/jobs/reconcile/descriptions.h"

/* The record whose turn it is. */
typedef struct bl_record {
    const bl_descriptions *all;
    const bl_description *description;
    const bl_claim *claims;
    uint32_t index; /* in the parcel */
    uint32_t origin, source;
    uint64_t number; /* within the origin, from 1 */
    bl_parcel *parcel;
} bl_record;

typedef struct bl_card_origin {
    const char *name;
    uint32_t source;
} bl_card_origin;

typedef struct bl_reconciler {
    /* The job sets these, and leaves the rest zeroed. The last two may be NULL. */
    bl_job *job;
    void *context;
    unsigned texts; /* a bit for each bl_detail_kind that cards are to hold */
    bool (*visit)(void *context, const bl_record *record, bl_failure *failure);
    bool (*start_parcel)(void *context, bl_parcel *parcel, bl_failure *failure);
    bool (*end_parcel)(void *context, bl_parcel *parcel, bl_failure *failure);

    bl_cards cards;
    BL_ARRAY(bl_card_origin) origins;
    bool origin_ended;
    bl_key first_capped;
    bl_tally *tallies; /* for each source; they are added to the job's when it is closed */
    bl_description_wishes wishes;
    bl_table rejects;
} bl_reconciler;

bool bl_reconciler_scan(bl_reconciler *reconciler);
void bl_reconciler_close(bl_reconciler *reconciler);

/* The record's details that are wanted as text. */
void bl_record_texts(const bl_record *record, bl_text texts[BL_DETAIL_COUNT]);

/* A card for the record with these texts, in no chain yet; 0 on failure. */
bl_card_id bl_reconciler_add_card(bl_reconciler *reconciler, const bl_record *record, bl_role role,
                                  const bl_text texts[BL_DETAIL_COUNT], bl_failure *failure);

static inline const bl_card_origin *bl_origin_of_card(const bl_reconciler *reconciler,
                                                      const bl_card *card) {
    return &reconciler->origins.items[card->origin];
}

static inline const char *bl_source_of_card(const bl_reconciler *reconciler, const bl_card *card) {
    return reconciler->job->sources.list.items[bl_origin_of_card(reconciler, card)->source].name;
}

#endif
