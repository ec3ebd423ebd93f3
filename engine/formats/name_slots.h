/* Numbers the names in a chunk, so that a caller judges each once: names repeat, and judging one is
 * slow. The caller keeps its verdicts in an array of BL_NAME_SLOTS. */
#ifndef BL_FORMATS_NAME_SLOTS_H
#define BL_FORMATS_NAME_SLOTS_H

#include "engine/formats/format.h"

#include <endian.h>

enum { BL_NAME_SLOT_BITS = 9, BL_NAME_SLOTS = 1 << BL_NAME_SLOT_BITS };

typedef struct bl_name_slot {
    uint64_t head, tail; /* the name's first and last bytes, which are all of most names */
    uint32_t start, size;
} bl_name_slot;

/* Start it zeroed. */
typedef struct bl_name_slots {
    uint32_t taken;
    bl_name_slot slots[BL_NAME_SLOTS];
} bl_name_slots;

static inline bl_name_slot bl_name_slot_for(const char *data, bl_span name) {
    bl_name_slot slot = {.start = name.start, .size = name.end - name.start};
    memcpy(&slot.head, data + name.start, sizeof slot.head); /* perhaps from the padding */
    if (slot.size > sizeof slot.head)
        memcpy(&slot.tail, data + name.end - sizeof slot.tail, sizeof slot.tail);
    else
        slot.head = le64toh(slot.head) << (64 - 8 * slot.size);
    return slot;
}

/* Finds the slot of a name that is not empty. False if the caller has yet to judge that name. */
static inline bool bl_name_slots_find(bl_name_slots *self, const char *data, bl_span name,
                                      size_t *index) {
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    const bl_name_slot wanted = bl_name_slot_for(data, name);
    const size_t home = (wanted.head + wanted.tail * 3) * mixer >> (64 - BL_NAME_SLOT_BITS);
    for (*index = home; self->slots[*index].size; *index = (*index + 1) % BL_NAME_SLOTS) {
        const bl_name_slot *slot = &self->slots[*index];
        if (slot->head == wanted.head && slot->tail == wanted.tail && slot->size == wanted.size &&
            (wanted.size <= sizeof wanted.head + sizeof wanted.tail ||
             memcmp(data + slot->start, data + name.start, wanted.size) == 0))
            return true;
    }
    if (self->taken == BL_NAME_SLOTS / 2) { /* searches would grow long */
        memset(self, 0, sizeof *self);
        *index = home;
    }
    self->taken++;
    self->slots[*index] = wanted;
    return false;
}

#endif
