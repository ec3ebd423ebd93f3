/* Compares two prints. docs/reconciling.md gives the rule. */
#include "engine/titles/title.h"

#include "engine/base/array.h"

_Static_assert(sizeof(bl_title_print) == 32, "a print has no padding, and is kept for each ISBN");

typedef struct words {
    const uint16_t *hashes;
    unsigned count;
} words;

static words main_title(const bl_title_print *print) {
    return (words){print->hashes, print->main_words};
}

static words subtitle(const bl_title_print *print) {
    return (words){print->hashes + print->main_words, (unsigned)print->words - print->main_words};
}

/* A word of `among` is found only once. */
static unsigned count_shared(words sought, words among) {
    unsigned taken = 0, shared = 0;
    for (unsigned i = 0; i < sought.count; i++)
        for (unsigned k = 0; k < among.count; k++)
            if (sought.hashes[i] == among.hashes[k] && !(taken >> k & 1)) {
                taken |= 1U << k;
                shared++;
                break;
            }
    return shared;
}

static bool is_mostly_in(words sought, words among) {
    return 4 * count_shared(sought, among) >= 3 * sought.count;
}

/* One word alone proves little inside a longer subtitle. */
static bool is_named_in(const bl_title_print *one, const bl_title_print *other) {
    bool anywhere = one->main_words > 1 || subtitle(other).count == 1;
    return is_mostly_in(main_title(one),
                        anywhere ? (words){other->hashes, other->words} : main_title(other));
}

static bool differ(uint8_t one, uint8_t other) {
    return one && other && one != other;
}

static bool numbers_differ(const bl_title_print *one, const bl_title_print *other) {
    if (one->volume && other->volume)
        return one->volume != other->volume || differ(one->part, other->part) ||
               differ(one->number, other->number);
    if (one->number && other->number)
        return one->number != other->number;
    /* "Works 1" and "Works, vol. 2" */
    return differ(one->number, other->volume) || differ(one->volume, other->number);
}

bl_title_verdict bl_titles_compare(const bl_title_print *first, const bl_title_print *second) {
    if (first->words == 0 || first->script != second->script)
        return BL_TITLES_NO_VERDICT;
    if (numbers_differ(first, second))
        return BL_TITLES_CONFLICT;
    bool spelled_alike = first->spelling == second->spelling;
    if (!spelled_alike && !is_named_in(first, second) && !is_named_in(second, first))
        return BL_TITLES_CONFLICT;
    /* Too long to hold, and different somewhere. */
    if (!spelled_alike && BL_MIN(first->main_words, second->main_words) == BL_COUNT(first->hashes))
        return BL_TITLES_NO_VERDICT;
    /* Two subtitles of one book, or two books of one series. */
    words one = subtitle(first), other = subtitle(second);
    if (spelled_alike && one.count && other.count && !count_shared(one, other))
        return BL_TITLES_NO_VERDICT;
    return BL_TITLES_AGREE;
}
