/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef BL_BENCH_RANDOM_H
#define BL_BENCH_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct bl_dice {
    uint64_t state;
} bl_dice;

static inline uint64_t bl_dice_roll(bl_dice *dice) {
    uint64_t bits = dice->state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

/* Dice of its own for each subject, so that any row can be made without those before it. */
static inline bl_dice bl_dice_for(bl_dice parent, uint64_t subject) {
    bl_dice mixer = {bl_dice_roll(&parent) ^ subject};
    return (bl_dice){bl_dice_roll(&mixer)};
}

static inline uint32_t bl_dice_below(bl_dice *dice, uint32_t limit) {
    return (uint32_t)((bl_dice_roll(dice) >> 32) * limit >> 32);
}

static inline bool bl_dice_chance(bl_dice *dice, uint32_t times, uint32_t out_of) {
    return bl_dice_below(dice, out_of) < times;
}

#endif
