/* Where values in a field begin and end, their notes and qualifiers, and what each kind restores.
 */
#include "tests/unit/test_isbn.h"

TEST(raw_is_tight_and_notes_name_the_spelling) {
    static const example examples[] = {
        {"ISBN-13: 978-92-95055-12-4.", "9789295055124<978-92-95055-12-4>+labelled"},
        {"ISBN109295055128", "9789295055124<9295055128>+isbn10+labelled"},
        {"ISBN 13 978 92 95055 12 4", "9789295055124<978 92 95055 12 4>+labelled"},
        {"Urn:Isbn:9295055128", "9789295055124<9295055128>+isbn10+urn"},
        {"09789295055124", "9789295055124<09789295055124>+gtin14"},
        {"978929505512490000", "9789295055124<9789295055124>+addon"},
        {"9789295055124 05", "9789295055124<9789295055124>+addon"},
        {"doi:10.978.9295055/124", "9789295055124<10.978.9295055/124>+isbn_a"},
        {"10.1093/acprof:oso/9789295055124.001.0001", "9789295055124<9789295055124>+doi"},
        {"978\u20139295055124", "9789295055124<978\u20139295055124>+unicode"},
        {"92950551281873671008",
         "9789295055124<9295055128>+isbn10+joined 9781873671009<1873671008>+isbn10+joined"},
        {"=\"0571089003\"", "9780571089000<0571089003>+isbn10+formula"},
        {"'9789295055124", "9789295055124<9789295055124>+apostrophe"},
        {"571089003.0", "9780571089000<571089003.0>+isbn10+padded+float"},
        {"9.295055128E+09", "9789295055124<9.295055128E+09>+isbn10+exponent"},
        {"9.789.295.055.124", "9789295055124<9.789.295.055.124>+thousands"},
        {"9,789,295,055,124.00", "9789295055124<9,789,295,055,124.00>+float+thousands"},
        {"571089004", "bad_length<571089004>+short"},
        {"O-571-08900-3", "bad_checksum<O-571-08900-3>"},
        {"see 12", "bad_length<12>"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(other_identifiers_are_named) {
    static const example examples[] = {
        {"0003-598X", "not_isbn<0003-598X>+issn"},
        {"9790295055120", "not_isbn<9790295055120>+ismn"},
        {"M-2306-7118-7", "not_isbn<2306-7118-7>+ismn"},
        {"9779295055125", "not_isbn<9779295055125>+issn+ean"},
        {"4009295055128", "not_isbn<4009295055128>+ean"},
        {"036000291452", "not_isbn<036000291452>+upc"},
        {"19789295055121", "not_isbn<19789295055121>+carton"},
        {"B07XJ4QK2M", "not_isbn<B07XJ4QK2M>+asin"},
        {"(OCoLC)1873671008", "not_isbn<1873671008>+oclc"},
        {"LCCN 1873671008", "not_isbn<1873671008>+lccn"},
        {"10.11647/OBP.0001", "not_isbn<10.11647/OBP.0001>+doi"},
        {"1999-2000", "not_isbn<1999-2000>+other"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(qualifiers_go_with_their_values) {
    static const example examples[] = {
        {"9789295055124 ( pbk. : v. 2 ) : $12.95", "9789295055124<9789295055124>(pbk. : v. 2)"},
        {"9789295055124 (v. 1) (set)", "9789295055124<9789295055124>((v. 1) (set))"},
        {"9789295055124 (1999-2000)", "9789295055124<9789295055124>(1999-2000)"},
        {"9789295055124 (set", "9789295055124<9789295055124>(set)"},
        {"9789295055124v2", "9789295055124<9789295055124>(v2)"},
        {"9789295055124 hbk 9781873671009 pbk",
         "9789295055124<9789295055124>(hbk) 9781873671009<9781873671009>(pbk)"},
        {"hbk: 9789295055124 pbk: 9781873671009",
         "9789295055124<9789295055124>(hbk) 9781873671009<9781873671009>(pbk)"},
        {"ISBN (set) 9789295055124", "9789295055124<9789295055124>(set)+labelled"},
        {"9789295055124 (set 9781873671009)",
         "9789295055124<9789295055124> 9781873671009<9781873671009>(set)"},
        {"9789295055124 and 9781873671009",
         "9789295055124<9789295055124> 9781873671009<9781873671009>"},
        {"['9789295055124', '9781873671009']",
         "9789295055124<9789295055124> 9781873671009<9781873671009>"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(no_isbn_is_lost_beside_other_numbers) {
    static const example examples[] = {
        {"v. 2 978 92 95055 12 4", "9789295055124"},
        {"1999 92-95055-12-8", "9789295055124"},
        {"123 1873671008", "9781873671009"},
        {"1873671008 123", "9781873671009"},
        {"9295055128 2 v.", "9789295055124"},
        {"9789295055124 : 1500000", "9789295055124"},
        {"9789295055124-1", "9789295055124"},
        {"9789295055124 (1873671008)", "9789295055124 9781873671009"},
        {"9789295055124-9781873671008", "9789295055124 bad_checksum"},
        {"978929505512 9781873671009", "bad_length 9781873671009"},
        {"92 95055 12 9 1 873671 00 8", "bad_checksum 9781873671009"},
        {"979 505 512 7 979 505 512 7", "9789795055129 9789795055129"},
        {"0 85386 070 X 0 85386 070 X", "9780853860709 9780853860709"},
        {"10.1234/abc,1873671008", "9781873671009"},
        {"9789295055124.0;9781873671009.0", "9789295055124 9781873671009"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(ten_digits_that_pass_by_chance_are_no_isbn) {
    static const example examples[] = {
        {"978 50 55124 00 1", "bad_checksum"}, {"978 50 55124 00", "bad_length"},
        {"9785055124l00", "bad_checksum"},     {"1873671008-1", "bad_length"},
        {"1873671008X", "bad_length"},         {"18736710.08", "not_isbn"},
        {"1873-67-10 08", "bad_length"},       {"10.1234/1873671008", "not_isbn"},
        {"978-92-95055-12-4-1", "bad_length"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(only_a_whole_unbroken_value_is_padded) {
    static const example examples[] = {
        {"85386070X", "9780853860709"},
        {"5.71089003E8", "9780571089000"},
        {"571089003 (pbk.)", "9780571089000"},
        {"571-08900-3", "bad_length"},
        {"571,089,003", "bad_length"},
        {"571089003/01", "bad_length"},
        {"no. 571089003", "bad_length"},
        {"61204005 copies", "bad_length"},
        {"9789295055124, 61204005", "9789295055124 bad_length"},
    };
    CHECK_EXAMPLES(BL_FIELD_ISBN, examples);
}

TEST(marc_pads_nine_digits_only) {
    static const example examples[] = {
        {"571-08900-3 (pbk.)", "9780571089000<571-08900-3>(pbk.)+isbn10+padded+sbn"},
        {"571089003", "9780571089000"},
        {"61204005", "bad_length"},
    };
    CHECK_EXAMPLES(BL_FIELD_MARC, examples);
}

TEST(shared_fields_restore_nothing) {
    static const example examples[] = {
        {"571089003", "bad_length"},
        {"61204005", "not_isbn"},
        {"0003598X", "not_isbn<0003598X>+issn"},
        {"b1873671008", "not_isbn"},
        {"92950551281873671008", "bad_length"},
        {"SBN 571089003", "9780571089000"},
        {"0003-598X (Print); 1873671008", "not_isbn 9781873671009"},
    };
    CHECK_EXAMPLES(BL_FIELD_SHARED, examples);
}

TEST(strict_turns_padding_off) {
    static const char input[] = "SBN 571089003";
    for (bl_field_kind kind = BL_FIELD_ISBN; kind < BL_FIELD_PROSE; kind++) {
        bl_value_reader reader = {
            .text = bl_text_of(input, sizeof input - 1), .kind = kind, .strict = true};
        bl_reading reading;
        assert_true(bl_read_value(&reader, &reading));
        assert_int_equal(reading.status, BL_STATUS_BAD_LENGTH);
        assert_int_equal(reading.notes, BL_NOTE_SBN);
    }
}

TEST(a_quoted_cell_is_read_in_place) {
    static const char row[] = "12,\"=\"\"0571089003\"\"\",34";
    bl_value_reader reader = {.text = {row, {4, 19}, BL_ESCAPING_QUOTES}};
    bl_reading reading;
    assert_true(bl_read_value(&reader, &reading));
    assert_int_equal(reading.notes, BL_NOTE_ISBN10 | BL_NOTE_FORMULA);
    assert_int_equal(reading.raw.start, 7);
    assert_int_equal(reading.raw.end, 17);
    assert_false(bl_read_value(&reader, &reading));
}

TEST(names_end_with_null) {
    assert_string_equal(bl_status_name(BL_STATUS_UNKNOWN_RANGE), "unknown_range");
    assert_null(bl_status_name((bl_status)BL_STATUS_COUNT));
    assert_string_equal(bl_note_name(4), "ignored");
    assert_null(bl_note_name(32));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raw_is_tight_and_notes_name_the_spelling),
        cmocka_unit_test(other_identifiers_are_named),
        cmocka_unit_test(qualifiers_go_with_their_values),
        cmocka_unit_test(no_isbn_is_lost_beside_other_numbers),
        cmocka_unit_test(ten_digits_that_pass_by_chance_are_no_isbn),
        cmocka_unit_test(only_a_whole_unbroken_value_is_padded),
        cmocka_unit_test(marc_pads_nine_digits_only),
        cmocka_unit_test(shared_fields_restore_nothing),
        cmocka_unit_test(strict_turns_padding_off),
        cmocka_unit_test(a_quoted_cell_is_read_in_place),
        cmocka_unit_test(names_end_with_null),
    };
    return cmocka_run_group_tests(tests, load_test_ranges, free_test_ranges);
}
