/* Keeps cards in drawers, and finds an ISBN's first through a hash table. */
#include "engine/jobs/reconcile/cards.h"

#include "engine/base/pages.h"

#include <stdlib.h>

enum {
    DRAWER_SIZE = BL_CARD_ALIGNMENT << BL_DRAWER_BITS,
    MOST_DRAWERS = 1 << (32 - BL_DRAWER_BITS),
    FIRST_SLOT_BITS = 10,
    DIGIT_BITS = 8 /* of the radix sort */
};

void bl_cards_free(bl_cards *cards) {
    for (size_t i = 0; i < cards->drawers.count; i++)
        free(cards->drawers.items[i]);
    free(cards->drawers.items);
    free(cards->spare_drawer);
    free(cards->slots);
    *cards = (bl_cards){0};
}

static size_t slot_count(const bl_cards *cards) {
    return cards->slots ? (size_t)1 << cards->slot_bits : 0;
}

size_t bl_cards_size(const bl_cards *cards) {
    size_t full = cards->drawers.count ? cards->drawers.count - 1 : 0;
    return full * DRAWER_SIZE + cards->drawer_used + slot_count(cards) * sizeof(bl_card_slot);
}

static bool may_grow(bl_cards *cards, size_t more, bl_failure *failure) {
    cards->outgrown = bl_cards_size(cards) + more > cards->allowance;
    return !cards->outgrown || bl_fail_memory(failure);
}

void bl_cards_prepare_drawer(bl_cards *cards) {
    enum { SMALL_PAGE = 4096 };
    if (!cards->wants_spare || !atomic_exchange(&cards->wants_spare, false))
        return;
    char *drawer = bl_allocate_huge(DRAWER_SIZE); /* without it, add_drawer tries again */
    for (size_t at = 0; drawer && at < DRAWER_SIZE; at += SMALL_PAGE)
        drawer[at] = 0;
    free(atomic_exchange(&cards->spare_drawer, drawer));
}

static char *next_drawer(bl_cards *cards) {
    char *drawer = atomic_exchange(&cards->spare_drawer, NULL);
    cards->wants_spare = bl_cards_size(cards) + 4 * DRAWER_SIZE < cards->allowance;
    return drawer ? drawer : bl_allocate_huge(DRAWER_SIZE);
}

static bool add_drawer(bl_cards *cards, bl_failure *failure) {
    if (cards->drawers.count == MOST_DRAWERS)
        return bl_fail(failure, BL_ERROR_LIMIT,
                       "what is to be remembered of the records passes the limit of 32 GiB");
    bool first = cards->drawers.count == 0; /* a small job must not clear a huge page */
    if (!first && !may_grow(cards, DRAWER_SIZE, failure))
        return false;
    char *drawer = first ? malloc(DRAWER_SIZE) : next_drawer(cards);
    if (!drawer || !BL_PUSH(cards->drawers, drawer)) {
        free(drawer);
        return bl_fail_memory(failure);
    }
    cards->drawer_used = first ? BL_CARD_ALIGNMENT : 0;
    return true;
}

static uint16_t size_of(const bl_text *text) {
    return (uint16_t)(text->span.end - text->span.start);
}

static void write_texts(bl_card *card, const bl_text texts[BL_DETAIL_COUNT]) {
    char *at = card->text;
    unsigned held = 0;
    for (bl_detail_kind kind = 0; kind < BL_DETAIL_COUNT; kind++) {
        uint16_t size = size_of(&texts[kind]);
        if (size == 0)
            continue;
        memcpy(at, &size, sizeof size);
        memcpy(at + sizeof size, texts[kind].data + texts[kind].span.start, size);
        at += sizeof size + size;
        held |= 1U << kind;
    }
    card->texts = held & ((1U << BL_DETAIL_COUNT) - 1);
}

bl_card_id bl_cards_add(bl_cards *cards, const bl_text texts[BL_DETAIL_COUNT],
                        bl_failure *failure) {
    size_t size = sizeof(bl_card) + BL_CARD_ALIGNMENT - 1;
    for (bl_detail_kind kind = 0; kind < BL_DETAIL_COUNT; kind++)
        size += size_of(&texts[kind]) ? sizeof(uint16_t) + size_of(&texts[kind]) : 0;
    size -= size % BL_CARD_ALIGNMENT;
    bool fits = cards->drawers.count > 0 && cards->drawer_used + size <= DRAWER_SIZE;
    if (!fits && !add_drawer(cards, failure))
        return 0;
    bl_card_id id = (bl_card_id)((cards->drawers.count - 1) << BL_DRAWER_BITS |
                                 cards->drawer_used / BL_CARD_ALIGNMENT);
    cards->drawer_used += size;
    bl_card *card = bl_card_at(cards, id);
    memset(card, 0, sizeof *card);
    write_texts(card, texts);
    return id;
}

bl_text bl_card_text(const bl_card *card, bl_detail_kind kind) {
    const char *at = card->text;
    uint16_t size = 0;
    if (!(card->texts >> kind & 1))
        return bl_text_of(at, 0);
    for (int left = __builtin_popcount(card->texts & ((2U << kind) - 1)); left > 0; left--) {
        at += size;
        memcpy(&size, at, sizeof size);
        at += sizeof size;
    }
    return bl_text_of(at, size);
}

static bl_card_slot *new_slots(size_t count) {
    size_t size = count * sizeof(bl_card_slot);
    void *slots = size >= BL_HUGE_PAGE ? bl_allocate_huge(size) : malloc(size);
    return slots ? memset(slots, 0, size) : NULL;
}

/* At most half of the slots are in use, which leaves the sort its room. */
bool bl_cards_reserve(bl_cards *cards, size_t more, bl_failure *failure) {
    if (cards->slots && cards->isbns + more <= slot_count(cards) / 2)
        return true;
    bl_cards larger = {.slot_bits = FIRST_SLOT_BITS};
    while (cards->isbns + more > ((size_t)1 << larger.slot_bits) / 2)
        larger.slot_bits++;
    if (!may_grow(cards, sizeof(bl_card_slot) << larger.slot_bits, failure))
        return false;
    if (!(larger.slots = new_slots((size_t)1 << larger.slot_bits)))
        return bl_fail_memory(failure);
    for (size_t i = 0; i < slot_count(cards); i++)
        if (cards->slots[i].first)
            *bl_cards_find(&larger, cards->slots[i].key) = cards->slots[i];
    bl_release(cards->slots, slot_count(cards) * sizeof(bl_card_slot));
    cards->slots = larger.slots;
    cards->slot_bits = larger.slot_bits;
    return true;
}

static void sort_by_digit(const bl_card_slot *from, bl_card_slot *to, size_t count,
                          unsigned shift) {
    size_t starts[(1 << DIGIT_BITS) + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(uint8_t)(from[i].key >> shift) + 1]++;
    for (size_t digit = 1; digit < BL_COUNT(starts); digit++)
        starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[starts[(uint8_t)(from[i].key >> shift)]++] = from[i];
}

void bl_cards_sort(bl_cards *cards) {
    bl_card_slot *slots = cards->slots;
    size_t count = 0;
    for (size_t i = 0; i < slot_count(cards); i++) {
        slots[count] = slots[i];
        count += slots[i].first != 0;
    }
    for (unsigned shift = 0; count > 0 && shift < 32; shift += 2 * DIGIT_BITS) {
        sort_by_digit(slots, slots + count, count, shift);
        sort_by_digit(slots + count, slots, count, shift + DIGIT_BITS);
    }
}
