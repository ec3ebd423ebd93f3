/* Finds the structure of a delimited table. */
#ifndef BL_SIMD_GENERIC_TABLE_H
#define BL_SIMD_GENERIC_TABLE_H

/* What one block hands to the next. */
typedef struct {
    uint64_t inside;      /* all ones if it ended inside quotes */
    uint64_t may_open;    /* it ended with a byte that an opening quote may follow */
    uint64_t just_closed; /* it ended with a closing quote */
} quote_carry;

/* Returns the bytes inside quotes. `irregular` gets those that break the rule that a quote opens
 * after, and closes before, a separator or another quote. */
PRIMITIVE uint64_t follow_quotes(quote_carry *carry, uint64_t quotes, uint64_t separators,
                                 uint64_t *irregular) {
    uint64_t inside = prefix_xor(quotes) ^ carry->inside;
    carry->inside = 0 - (inside >> 63);
    uint64_t boundary = separators | quotes;
    *irregular = (quotes & inside & ~after(boundary, &carry->may_open)) |
                 (after(quotes & ~inside, &carry->just_closed) & ~boundary);
    return inside;
}

static void index_table(const char *data, bl_span window, char delimiter, bool quoting,
                        bl_table_index *index) {
    const uint32_t size = window.end - window.start;
    const uint64_t quotes_count = quoting ? UINT64_MAX : 0;
    quote_carry carry = {.may_open = 1};
    uint64_t irregular = 0, quoted_breaks = 0;
    uint32_t separator_count = 0, row_count = 0;
    for (uint32_t at = 0; at < size && !irregular; at += BLOCK_SIZE) {
        fetch_ahead(data + window.start + at);
        block bytes = load_block(data + window.start + at);
        uint64_t breaks = equal_to(bytes, '\n') | equal_to(bytes, '\r');
        uint64_t separators = breaks | equal_to(bytes, delimiter);
        uint64_t quotes = equal_to(bytes, '"') & quotes_count;
        uint64_t inside = follow_quotes(&carry, quotes, separators, &irregular);
        if (__builtin_expect(irregular || size - at < BLOCK_SIZE, 0)) {
            irregular &= within(size - at);
            separators &= within(size - at) & before_first(irregular);
            breaks &= separators;
        }
        quoted_breaks |= breaks & inside;
        separators &= ~inside;
        breaks &= ~inside;
        store_offsets(index->separators.items + separator_count, at, separators);
        store_ranks(index->row_ends.items + row_count, separator_count, breaks, separators);
        separator_count += count_bits(separators);
        row_count += count_bits(breaks);
    }
    index->separators.count = separator_count;
    index->row_ends.count = row_count;
    index->irregular = irregular != 0;
    index->quoted_breaks = quoted_breaks != 0;
}

#endif
