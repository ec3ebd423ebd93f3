/* Strips, checks and converts ISBNs. Feeds mix both lengths at random, so nothing here branches on
 * a value's contents. */
#ifndef BL_SIMD_GENERIC_ISBN_H
#define BL_SIMD_GENERIC_ISBN_H

PRIMITIVE uint32_t read_isbn(const char *data, bl_span value) {
    const uint64_t first_isbn = UINT64_C(978000000000);
    const uint64_t first_ismn_key = 1000000000;
    const char *last = data + value.end - 1;
    digit_run digits = read_digits(last, value.end - value.start - 1);

    uint32_t check = (uint32_t)(uint8_t)*last - '0';
    bool is_digit = check <= 9;
    bool is_x = (*last | 0x20) == 'x';
    uint32_t sum = digits.sum + (is_digit ? check : 10);
    uint64_t key = digits.number - first_isbn;

    bool plain = digits.plain & (data[value.start] != '-');
    bool ten = (digits.count == 9) & (is_digit | is_x) & (sum % 11 == 0);
    bool thirteen = (digits.count == 12) & is_digit & (sum % 10 == 0) & (key < 2000000000) &
                    (key - first_ismn_key >= 100000000);
    uint32_t as_ten = ((uint32_t)digits.number | BL_PLAIN_TEN) | ((uint32_t)(plain & ten) - 1);
    uint32_t as_thirteen = (uint32_t)key | ((uint32_t)(plain & thirteen) - 1);
    return as_ten & as_thirteen;
}

static void read_isbns(const char *data, const bl_span *values, size_t count, uint32_t *keys) {
    for (size_t i = 0; i < count; i++) {
        uint32_t size = values[i].end - values[i].start;
        keys[i] =
            size >= 10 && size <= BL_PLAIN_ISBN_MAX ? read_isbn(data, values[i]) : BL_NOT_PLAIN;
    }
}

#endif
