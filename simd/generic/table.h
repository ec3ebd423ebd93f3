/* Finds the structure of a delimited table. A stretch of blocks is first turned into masks, so that
 * the quotes of several blocks are followed in one vector. */
#ifndef BL_SIMD_GENERIC_TABLE_H
#define BL_SIMD_GENERIC_TABLE_H

enum { STRETCH = 32 }; /* blocks; more would waste work on a table full of stray quotes */

/* Item 0 of each array is the last block of the stretch before. */
typedef struct {
    uint64_t breaks[1 + STRETCH], separators[1 + STRETCH], quotes[1 + STRETCH];
    uint64_t quotes_so_far[1 + STRETCH]; /* before the block */
    uint64_t inside[1 + STRETCH];
    uint64_t irregular[1 + STRETCH];
    uint32_t quote_count;
} table_masks;

PRIMITIVE void find_table_bytes(table_masks *masks, const char *at, uint32_t blocks, char delimiter,
                                uint64_t quoting) {
    uint64_t quote_count = masks->quote_count;
    for (size_t i = 1; i <= blocks; i++, at += BLOCK_SIZE) {
        fetch_ahead(at);
        block bytes = load_block(at);
        uint64_t quotes = equal_to(bytes, '"') & quoting;
        masks->breaks[i] = line_breaks(bytes);
        masks->separators[i] = masks->breaks[i] | equal_to(bytes, delimiter);
        masks->quotes[i] = quotes;
        masks->quotes_so_far[i] = quote_count;
        quote_count += count_bits(quotes);
    }
    masks->quote_count = (uint32_t)quote_count;
}

/* The masks of four blocks, at any place in an array. */
typedef uint64_t mask_group __attribute__((vector_size(32), aligned(8), may_alias));
#define GROUP_AT(masks, i) (*(mask_group *)&(masks)[i])

/* Marks as irregular the bytes that break the rule that a quote opens after, and closes before, a
 * separator or another quote. Returns whether there are any. */
PRIMITIVE bool follow_quotes(table_masks *masks, uint32_t blocks) {
    mask_group any = {0};
    for (size_t i = 1; i <= blocks; i += sizeof any / sizeof any[0]) {
        mask_group quotes = GROUP_AT(masks->quotes, i), inside = quotes;
        mask_group started_inside = 0 - (GROUP_AT(masks->quotes_so_far, i) & 1);
        for (int step = 1; step < BLOCK_SIZE; step *= 2)
            inside ^= inside << step;
        inside ^= started_inside;
        mask_group boundary = GROUP_AT(masks->separators, i) | quotes;
        mask_group earlier_quotes = GROUP_AT(masks->quotes, i - 1);
        mask_group may_open =
            boundary << 1 | (GROUP_AT(masks->separators, i - 1) | earlier_quotes) >> 63;
        mask_group just_closed = (quotes & ~inside) << 1 | (earlier_quotes & ~started_inside) >> 63;
        GROUP_AT(masks->inside, i) = inside;
        any |= GROUP_AT(masks->irregular, i) =
            (quotes & inside & ~may_open) | (just_closed & ~boundary);
    }
    return (any[0] | any[1] | any[2] | any[3]) != 0;
}

/* Drops what lies past `size` bytes or an irregular one. Returns how many blocks are left. */
PRIMITIVE uint32_t cut_masks(table_masks *masks, uint32_t size, bool *irregular) {
    uint32_t last = 1;
    for (; size > BLOCK_SIZE && !masks->irregular[last]; size -= BLOCK_SIZE)
        last++;
    uint64_t faults = masks->irregular[last] & within(size);
    masks->separators[last] &= within(size) & before_first(faults);
    masks->breaks[last] &= within(size) & before_first(faults);
    *irregular = faults != 0;
    return last;
}

PRIMITIVE uint32_t append_offsets(uint16_t *out, uint32_t base, uint64_t mask) {
    store_offsets(out, base, mask);
    return count_bits(mask);
}

PRIMITIVE void list_separators(const table_masks *masks, uint32_t at, uint32_t blocks,
                               bl_table_index *index) {
    uint32_t separator_count = index->separators.count, row_count = index->row_ends.count;
    uint64_t separators[1 + STRETCH], breaks[1 + STRETCH], quoted_breaks = 0;
    for (size_t i = 1; i <= blocks; i++) {
        quoted_breaks |= masks->breaks[i] & masks->inside[i];
        breaks[i] = masks->breaks[i] & ~masks->inside[i];
        separators[i] = masks->separators[i] & ~masks->inside[i];
    }
    /* A bit for each separator from `first` on says whether it ends a row. */
    uint64_t row_ends = 0;
    uint32_t first = separator_count;
    for (size_t i = 1; i <= blocks; i++, at += BLOCK_SIZE) {
        uint32_t count = count_bits(separators[i]);
        if (separator_count + count - first >= 64) {
            row_count += append_offsets(index->row_ends.items + row_count, first, row_ends);
            row_ends = 0;
            first = separator_count;
        }
        row_ends |= ranks_of(breaks[i], separators[i]) << (separator_count - first) % 64;
        store_offsets(index->separators.items + separator_count, at, separators[i]);
        separator_count += count;
    }
    row_count += append_offsets(index->row_ends.items + row_count, first, row_ends);
    index->separators.count = separator_count;
    index->row_ends.count = row_count;
    index->quoted_breaks |= quoted_breaks != 0;
}

static void index_table(const char *data, bl_span window, char delimiter, bool quoting,
                        bl_table_index *index) {
    const uint32_t size = window.end - window.start, full = STRETCH * BLOCK_SIZE;
    table_masks masks = {.separators = {UINT64_MAX}}; /* a row starts here */
    index->separators.count = index->row_ends.count = 0;
    index->irregular = index->quoted_breaks = false;
    for (uint32_t at = 0; at < size && !index->irregular; at += full) {
        uint32_t left = size - at < full ? size - at : full;
        uint32_t blocks = (left + BLOCK_SIZE - 1) / BLOCK_SIZE;
        find_table_bytes(&masks, data + window.start + at, blocks, delimiter,
                         quoting ? UINT64_MAX : 0);
        if (follow_quotes(&masks, blocks) || left < full)
            blocks = cut_masks(&masks, left, &index->irregular);
        list_separators(&masks, at, blocks, index);
        masks.separators[0] = masks.separators[blocks];
        masks.quotes[0] = masks.quotes[blocks];
    }
}

#endif
