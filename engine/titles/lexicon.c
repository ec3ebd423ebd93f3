/* Folds characters, and lists the words that titles are read with. */
#include "engine/titles/lexicon.h"

#include "engine/base/array.h"
#include "engine/text/text.h"

#include <pthread.h>
#include <string.h>
#include <utf8proc.h>

/* Every word ends with a space. The numbers of a list count from one. */
static const struct {
    bl_word_kind kind;
    const char *words;
} lists[] = {
    {BL_WORD_SMALL, "a an the and or of in on to for with from at by s "
                    "der die das des dem den ein eine einer eines und oder von vom zu zur zum im "
                    "fur mit le la les l un une du de d et ou au aux en sur pour dans qu "
                    "el los las una y e o del al con para por il lo gli uno di da della dell "
                    "delle dei nel nell os as um uma do dos em het een van och og ett av ja "
                    "w z na ve и в во о об на с і та και ο η το "},
    {BL_WORD_GENRE, "novel novella roman romanzo novela romance memoir stories poems essays "
                    "thriller mystery biography erzahlungen gedichte recit nouvelles роман "
                    "unabridged abridged illustrated paperback hardcover ebook "},
    {BL_WORD_EDITION, "edition ed edn auflage aufl ausgabe edicion edizione edicao editie druk "
                      "upplaga wydanie wyd издание изд "},
    {BL_WORD_VOLUME, "volume vol book bk part pt no nr band bd teil heft buch tome t livre partie "
                     "tomo volumen libro livro parte deel bind osa tom cz czesc dil svazek sv "
                     "kotet cilt том т часть ч книга кн выпуск вып τομος جلد כרך "},
    {BL_WORD_NUMBER, "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi "
                     "xxii xxiii xxiv xxv xxvi xxvii xxviii xxix xxx "},
    {BL_WORD_NUMBER, "one two three four five six seven eight nine ten eleven twelve "},
    {BL_WORD_NUMBER, "first second third fourth fifth sixth seventh eighth ninth tenth "},
    {BL_WORD_NUMBER, "1st 2nd 3rd 4th 5th 6th 7th 8th 9th 10th "},
    {BL_WORD_NUMBER, "erster zweiter dritter vierter "},
    {BL_WORD_NUMBER, "premier deuxieme troisieme quatrieme "},
    {BL_WORD_PLACEHOLDER, "untitled notitle unknown unknowntitle titleunknown none null nan tba "
                          "tbd tbc notavailable titlenotavailable ohnetitel keintitel sanstitre "
                          "sintitulo semtitulo senzatitolo zondertitel безназвания 無題 无题 "},
};

static bl_word lexicon[1U << BL_LEXICON_BITS];

/* What Unicode's decompositions leave undone. */
static const char *ascii_for(int32_t code) {
    static const struct {
        int32_t code;
        char ascii[3];
    } spellings[] = {{0xB4, "'"},   {0xE6, "ae"},  {0xF0, "d"},   {0xF8, "o"},   {0xFE, "th"},
                     {0x111, "d"},  {0x127, "h"},  {0x131, "i"},  {0x142, "l"},  {0x153, "oe"},
                     {0x2B9, "'"},  {0x2BA, "'"},  {0x2BB, "'"},  {0x2BC, "'"},  {0x2014, ":"},
                     {0x2013, "-"}, {0x2015, ":"}, {0x2018, "'"}, {0x2019, "'"}, {0x3008, "("},
                     {0x3009, ")"}, {0x3010, "("}, {0x3011, ")"}, {0x3014, "("}, {0x3015, ")"}};
    for (size_t i = 0; i < BL_COUNT(spellings) && code <= 0x3015; i++)
        if (spellings[i].code == code)
            return spellings[i].ascii;
    utf8proc_category_t category = utf8proc_category(code);
    bool is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
    return code < 0x80 || is_letter ? NULL : " ";
}

size_t bl_fold(uint32_t code, int32_t out[BL_MOST_FOLDED]) {
    int32_t parts[BL_MOST_FOLDED / 2] = {(int32_t)code};
    utf8proc_ssize_t count = 1;
    /* An acute accent alone is typed for an apostrophe, but would decompose to a space. */
    if (code != 0xB4)
        count = utf8proc_decompose_char((int32_t)code, parts, BL_COUNT(parts),
                                        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                            UTF8PROC_STRIPMARK | UTF8PROC_IGNORE,
                                        NULL);
    size_t size = 0;
    for (utf8proc_ssize_t i = 0; i < count && count <= (utf8proc_ssize_t)BL_COUNT(parts); i++) {
        const char *ascii = ascii_for(parts[i]);
        if (!ascii)
            out[size++] = parts[i];
        for (; ascii && *ascii; ascii++)
            out[size++] = (unsigned char)*ascii;
    }
    return size;
}

static void add_list(bl_word_kind kind, const char *words) {
    uint64_t key = 0;
    uint32_t value = 0;
    for (const char *end = words + strlen(words); words < end;) {
        uint32_t code = 0;
        words += bl_utf8_decode(words, (size_t)(end - words), &code);
        if (code == ' ') {
            lexicon[bl_lexicon_slot(lexicon, key)] = (bl_word){key, kind, ++value};
            key = 0;
            continue;
        }
        int32_t folded[BL_MOST_FOLDED];
        size_t count = bl_fold(code, folded);
        for (size_t i = 0; i < count; i++)
            key = bl_key_append(key, bl_letter_key((uint32_t)folded[i]), 1);
    }
}

static void fill_lexicon(void) {
    for (size_t i = 0; i < BL_COUNT(lists); i++)
        add_list(lists[i].kind, lists[i].words);
}

const bl_word *bl_lexicon(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, fill_lexicon);
    return lexicon;
}
