/* Which titles agree, which conflict, and what holds for any two. */
#include "engine/base/array.h"
#include "engine/titles/title.h"
#include "tests/support/testing.h"

#include <stdio.h>
#include <string.h>

enum { ROOM = 1024 };

static bl_title_print print_of(const char *title, char filler) {
    char padded[ROOM];
    memset(padded, filler, sizeof padded);
    size_t size = 0;
    for (; title[size]; size++)
        padded[size] = title[size];
    bl_title_print print;
    memset(&print, filler, sizeof print);
    bl_title_print_of(padded, size, &print);
    return print;
}

static void expect(const char *const (*pairs)[2], size_t count, bl_title_verdict verdict) {
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        bl_title_print one = print_of(pairs[i][0], 'x'), other = print_of(pairs[i][1], 'x');
        if (bl_titles_compare(&one, &other) != verdict ||
            bl_titles_compare(&other, &one) != verdict) {
            print_error("%s | %s\n", pairs[i][0], pairs[i][1]);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

TEST(one_work_written_two_ways_agrees) {
    static const char *const pairs[][2] = {{"LES MISÉRABLES", "Miserables, Les"},
                                           {"Œdipe", "Ｏｅｄｉｐｅ"},
                                           {"L’Assommoir", "Assommoir"},
                                           {"Gulliver's Travels", "Gullivers travels"},
                                           {"War & Peace", "War and peace : a novel"},
                                           {"Moby-Dick; or, The Whale", "Mobydick"},
                                           {"Kim (Classics, #3)", "Kim (Tales, Book 7)"},
                                           {"Optics, 2nd revised edition", "Optics, third ed."},
                                           {"Works, v. 2", "Works. Volume II"},
                                           {"The Forsyte Saga: In Chancery", "In Chancery"},
                                           {"Война и мир", "ВОЙНА И МИР: роман"},
                                           {"吾輩は猫である", "吾輩は猫である（上）"},
                                           {"紅樓夢 第二卷", "紅樓夢 第2卷"},
                                           {"A", "a"},
                                           {"พระอภัยมณี", "พระอภัยมณี ฉบับสมบูรณ์"},
                                           {"[Poems]", "Poems"},
                                           {"A.B.C. of Bees", "ABC of Bees"},
                                           {"Last Poems", "Housman: Last Poems"}};
    expect(pairs, BL_COUNT(pairs), BL_TITLES_AGREE);
}

TEST(different_works_conflict) {
    static const char *const pairs[][2] = {
        {"Emma: a novel", "Kim: a novel"},
        {"Emma (Great Old Books)", "Kim (Great Old Books)"},
        {"Harry Potter and the Chamber of Secrets", "Harry Potter and the Goblet of Fire"},
        {"Works, vol. 1", "Works. Volume II"},
        {"Works (Part One)", "Works (Part 2)"},
        {"Works 1", "Works, vol. 2"},
        {"Werke, Bd. 1, Teil 1", "Werke, Bd. 1, Teil 2"},
        {"Old Farm Weather Almanac 1901", "Old Farm Weather Almanac 1902"},
        {"Elements of Organic Chemistry", "Elements of Inorganic Chemistry"},
        {"吾輩は猫である 上", "吾輩は猫である（下）"},
        {"紅樓夢第一卷", "紅樓夢第二卷"},
        {"吾輩は猫である上巻", "吾輩は猫である下巻"},
        {"坊っちゃん", "草枕"}};
    expect(pairs, BL_COUNT(pairs), BL_TITLES_CONFLICT);
}

TEST(some_pairs_have_no_verdict) {
    static const char *const pairs[][2] = {{"", ""},
                                           {"Emma", "---"},
                                           {"Emma", "[Untitled]"},
                                           {"Emma", "n/a"},
                                           {"Emma", "Sans titre"},
                                           {"Война и мир", "Voina i mir"},
                                           {"草枕", "Kusamakura"},
                                           {"Oz: The Road", "Oz: Lost Princess"}};
    expect(pairs, BL_COUNT(pairs), BL_TITLES_NO_VERDICT);
    bl_title_print missing = print_of("", 'x'), zeros = {0};
    assert_memory_equal(&missing, &zeros, sizeof zeros);
}

TEST(prints_depend_on_the_title_alone_and_verdicts_are_symmetric) {
    static const char *const pieces[] = {"the ", "sea ", "Wolf", " vol. ", "2", " II ", "(",
                                         ")",    ": ",   ", ",   " ed. ",  "é", "'",    "上",
                                         "猫",   "巻",   "二",   "мир",    " ", "ﬃ"};
    uint64_t seed = 1;
    bl_title_print previous = {0};
    for (int round = 0; round < 20000; round++) {
        char title[ROOM / 2] = "";
        size_t size = 0;
        for (uint32_t left = random_below(&seed, 40); left > 0; left--)
            size += (size_t)snprintf(title + size, sizeof title - size, "%s",
                                     pieces[random_below(&seed, BL_COUNT(pieces))]);
        bl_title_print print = print_of(title, 'x'), again = print_of(title, ' ');
        assert_memory_equal(&print, &again, sizeof print);
        assert_int_equal(bl_titles_compare(&print, &again),
                         print.words ? BL_TITLES_AGREE : BL_TITLES_NO_VERDICT);
        assert_int_equal(bl_titles_compare(&print, &previous),
                         bl_titles_compare(&previous, &print));
        previous = print;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_work_written_two_ways_agrees),
        cmocka_unit_test(different_works_conflict),
        cmocka_unit_test(some_pairs_have_no_verdict),
        cmocka_unit_test(prints_depend_on_the_title_alone_and_verdicts_are_symmetric),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
