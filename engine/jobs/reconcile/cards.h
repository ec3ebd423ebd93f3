/* A card index: for each ISBN, a chain of cards, each of which tells of one record that carries
 * it. Cards never move, and one thread at a time adds them. */
#ifndef BL_JOBS_RECONCILE_CARDS_H
#define BL_JOBS_RECONCILE_CARDS_H

#include "engine/formats/batch.h"
#include "engine/titles/title.h"

#include <stdatomic.h>

/* Half the size of a pointer. 0 is no card. */
typedef uint32_t bl_card_id;

typedef struct bl_card {
    bl_card_id next;
    uint32_t origin;
    uint64_t record : 48; /* within the origin, from 1 */
    uint64_t role : 4;
    uint64_t in_conflict : 1, capped : 1; /* on an ISBN's first card */
    uint64_t texts : BL_DETAIL_COUNT;     /* a bit for each that `text` holds */
    union {
        struct {
            uint32_t records, sources;
        } merged;
        struct {
            uint32_t serial; /* of the record, on its side */
            bl_key key;
        } matched;
    };
    bl_title_print title;
    char text[]; /* the details that are not empty, each after its size in two bytes */
} bl_card;

typedef struct bl_card_slot {
    bl_key key;
    bl_card_id first; /* 0 in a free slot */
} bl_card_slot;

enum { BL_CARD_ALIGNMENT = 8, BL_DRAWER_BITS = 19 };

/* Start it zeroed but for the first. */
typedef struct bl_cards {
    size_t allowance; /* bytes */
    bool outgrown;    /* it has failed for want of more */
    bl_card_slot *slots;
    size_t isbns;
    unsigned slot_bits;
    BL_ARRAY(char *) drawers;
    size_t drawer_used; /* bytes of the last */
    atomic_bool wants_spare;
    char *_Atomic spare_drawer;
} bl_cards;

void bl_cards_free(bl_cards *cards);
size_t bl_cards_size(const bl_cards *cards);

static inline bl_card *bl_card_at(const bl_cards *cards, bl_card_id id) {
    size_t offset = (size_t)(id & ((1U << BL_DRAWER_BITS) - 1)) * BL_CARD_ALIGNMENT;
    return id ? (bl_card *)(void *)(cards->drawers.items[id >> BL_DRAWER_BITS] + offset) : NULL;
}

/* A card that holds these texts and is otherwise blank; 0 on failure. */
bl_card_id bl_cards_add(bl_cards *cards, const bl_text texts[BL_DETAIL_COUNT], bl_failure *failure);

/* Gets the next drawer's pages from the system, so that the one thread that adds cards need not
 * wait for them. Any thread may call it at any time. */
void bl_cards_prepare_drawer(bl_cards *cards);

/* Empty if the card does not hold it. */
bl_text bl_card_text(const bl_card *card, bl_detail_kind kind);

/* Makes room for more ISBNs. Slots stay where they are until the next call. */
bool bl_cards_reserve(bl_cards *cards, size_t more, bl_failure *failure);

static inline size_t bl_cards_home(const bl_cards *cards, bl_key key) {
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - cards->slot_bits));
}

/* The ISBN's slot, or the free one that it would take. */
static inline bl_card_slot *bl_cards_find(const bl_cards *cards, bl_key key) {
    size_t at = bl_cards_home(cards, key), mask = ((size_t)1 << cards->slot_bits) - 1;
    while (cards->slots[at].first && cards->slots[at].key != key)
        at = (at + 1) & mask;
    return &cards->slots[at];
}

/* Makes a card the first of the ISBN whose slot this is. */
static inline void bl_cards_put_first(bl_cards *cards, bl_card_slot *slot, bl_key key,
                                      bl_card_id first) {
    cards->isbns += !slot->first;
    *slot = (bl_card_slot){key, first};
}

/* Gathers the `isbns` slots in use at the start of `slots`, ascending. None can be found after. */
void bl_cards_sort(bl_cards *cards);

#endif
