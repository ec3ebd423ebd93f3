/* Lays books out in dense runs under real registrant ranges, and spells their ISBNs. */
#include "bench/generate/numbers.h"

typedef struct book_range {
    bl_key first, end;
    uint16_t run;    /* consecutive ISBNs: large publishers issue many, small ones few */
    uint8_t percent; /* of all books */
    uint8_t group_digits, registrant_digits;
    const char *language;
} book_range;

enum { PERCENT_978 = 94, PERCENT_ISBN10 = 30, PERCENT_HYPHENATED = 25, PERCENT_WRONG = 1 };

/* Long-standing ranges, cut so that they hold no placeholder. The shares add up to 100. */
static const book_range book_ranges[] = {
    {13000000, 20000000, 2000, 3, 1, 2, "eng"},    /* 978-0-13 to 19 */
    {37000000, 63900000, 1000, 11, 1, 3, "eng"},   /* 978-0-370 to 638 */
    {70000000, 85000000, 250, 7, 1, 4, "eng"},     /* 978-0-7000 to 8499 */
    {85000000, 90000000, 40, 2, 1, 5, "eng"},      /* 978-0-85000 to 89999 */
    {91000000, 95000000, 10, 1, 1, 6, "eng"},      /* 978-0-910000 to 949999 */
    {124000000, 139800000, 1000, 7, 1, 3, "eng"},  /* 978-1-240 to 397 */
    {140000000, 155000000, 500, 7, 1, 4, "eng"},   /* 978-1-4000 to 5499 */
    {155000000, 165000000, 50, 4, 1, 5, "eng"},    /* 978-1-55000 to 64999 */
    {187000000, 191600000, 10, 2, 1, 6, "eng"},    /* 978-1-870000 to 915999 */
    {201000000, 220000000, 2000, 4, 1, 2, "fre"},  /* 978-2-01 to 19 */
    {270000000, 284000000, 200, 4, 1, 4, "fre"},   /* 978-2-7000 to 8399 */
    {340000000, 368000000, 1000, 9, 1, 3, "ger"},  /* 978-3-400 to 679 */
    {370000000, 385000000, 250, 4, 1, 4, "ger"},   /* 978-3-7000 to 8499 */
    {385000000, 390000000, 50, 2, 1, 5, "ger"},    /* 978-3-85000 to 89999 */
    {401000000, 420000000, 2000, 4, 1, 2, "jpn"},  /* 978-4-01 to 19 */
    {470000000, 485000000, 200, 3, 1, 4, "jpn"},   /* 978-4-7000 to 8499 */
    {501000000, 520000000, 2000, 4, 1, 2, "rus"},  /* 978-5-01 to 19 */
    {750000000, 777000000, 500, 7, 1, 4, "chi"},   /* 978-7-5000 to 7699 */
    {832000000, 836000000, 200, 1, 2, 3, "pol"},   /* 978-83-200 to 599 */
    {842000000, 847000000, 500, 2, 2, 3, "spa"},   /* 978-84-200 to 699 */
    {880100000, 882000000, 1000, 3, 2, 2, "ita"},  /* 978-88-01 to 19 */
    {902000000, 905000000, 250, 1, 2, 3, "dut"},   /* 978-90-200 to 499 */
    {912000000, 915000000, 500, 1, 2, 2, "swe"},   /* 978-91-20 to 49 */
    {926000000, 928000000, 100, 1, 2, 2, "eng"},   /* 978-92-60 to 79 */
    {1102000000, 1107000000, 100, 1, 2, 3, "fre"}, /* 979-10-200 to 699 */
    {1112500000, 1115500000, 100, 1, 2, 3, "kor"}, /* 979-11-250 to 549 */
    {1840000000, 1885000000, 500, 4, 1, 4, "eng"}, /* 979-8-4000 to 8499 */
};

/* Each run has an equal stretch of the range to itself, and starts on a round number in it. */
static bl_key place_in_range(const book_range *range, bl_dice seed, uint32_t index,
                             uint32_t books) {
    uint32_t runs = (books + range->run - 1) / range->run;
    uint32_t starts_per_run = (range->end - range->first) / range->run / runs;
    uint32_t first_start = index / range->run * starts_per_run;
    bl_dice dice = bl_dice_for(seed, range->first + first_start);
    uint32_t start = first_start + bl_dice_below(&dice, starts_per_run);
    return range->first + start * range->run + index % range->run;
}

bl_book_number bl_number_book(bl_dice seed, uint32_t index, uint32_t books) {
    const book_range *range = book_ranges;
    uint32_t first = 0;
    for (uint64_t percent = range->percent;; percent += (++range)->percent) {
        uint32_t end = (uint32_t)(books * percent / 100);
        if (index < end)
            return (bl_book_number){place_in_range(range, seed, index - first, end - first),
                                    range->group_digits, range->registrant_digits, range->language};
        first = end;
    }
}

static unsigned check_digit_10(const uint8_t body[9], unsigned error) {
    unsigned sum = error;
    for (unsigned i = 0; i < 9; i++)
        sum += (i + 1) * body[i];
    return sum % 11;
}

static unsigned check_digit_13(const uint8_t digits[12], unsigned error) {
    unsigned sum = error;
    for (unsigned i = 0; i < 12; i++)
        sum += (i % 2 ? 7U : 9U) * digits[i];
    return sum % 10;
}

size_t bl_spell_number(const bl_book_number *number, bl_dice *dice, char out[BL_SPELLING_SIZE]) {
    uint8_t digits[13];
    uint64_t rest = 978000000000 + number->key;
    for (unsigned i = 12; i--; rest /= 10)
        digits[i] = (uint8_t)(rest % 10);

    bool ten = number->key < BL_FIRST_979_KEY && bl_dice_chance(dice, PERCENT_ISBN10, PERCENT_978);
    unsigned error = bl_dice_chance(dice, PERCENT_WRONG, 100) ? 1 + bl_dice_below(dice, 9) : 0;
    digits[12] = (uint8_t)(ten ? check_digit_10(digits + 3, error) : check_digit_13(digits, error));

    unsigned registrant = 3U + number->group_digits;
    unsigned publication = registrant + number->registrant_digits;
    unsigned hyphens_before = 0;
    if (bl_dice_chance(dice, PERCENT_HYPHENATED, 100))
        hyphens_before = (ten ? 0 : 1U << 3) | 1U << registrant | 1U << publication | 1U << 12;

    size_t size = 0;
    for (unsigned i = ten ? 3 : 0; i < 13; i++) {
        if (hyphens_before >> i & 1)
            out[size++] = '-';
        out[size++] = "0123456789X"[digits[i]];
    }
    return size;
}
