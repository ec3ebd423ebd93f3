/* merge: an ISBN's first card counts its records, and it and those chained to it hold each detail
 * once. */
#ifndef BL_JOBS_RECONCILE_MERGE_H
#define BL_JOBS_RECONCILE_MERGE_H

#include "engine/jobs/reconcile/reconciler.h"

/* A list of sources: those of another list, and one more. List 0 is empty. Sources come in order,
 * so a list only ever needs to know the last that was made from it. */
typedef struct bl_source_list {
    uint32_t before, source;
    uint32_t longer;
} bl_source_list;

typedef struct bl_merger {
    bl_reconciler reconciler;
    BL_ARRAY(bl_source_list) lists;
} bl_merger;

/* The card of an ISBN's chain that holds a detail, or NULL. */
static inline const bl_card *bl_card_holding(const bl_cards *cards, const bl_card *card,
                                             bl_detail_kind kind) {
    while (card && !(card->texts >> kind & 1))
        card = bl_card_at(cards, card->next);
    return card;
}

/* Once the cards are sorted. */
bool bl_write_merged_rows(bl_merger *merger);

#endif
