/* Builds titles, names and subjects from short word lists. */
#include "bench/generate/words.h"

#include "engine/base/array.h"

#include <string.h>

static const char *const openings[] = {
    "The",           "A Short History of the", "Notes on the", "Beyond the",   "Letters from the",
    "Return to the", "An Atlas of the",        "Inside the",   "Tales of the", "Rethinking the",
    "A Year in the", "The Last Days of the"};
static const char *const adjectives[] = {
    "Silent", "Northern", "Forgotten", "Modern",   "Burning", "Invisible", "Medieval", "Restless",
    "Golden", "Divided",  "Electric",  "Imperial", "Hidden",  "Coastal",   "Second",   "Wandering"};
static const char *const nouns[] = {
    "Garden",   "Republic", "River",       "Machine", "Harbour",    "Library",
    "Frontier", "Orchard",  "Monastery",   "Economy", "Kitchen",    "Island",
    "Railway",  "Theatre",  "Mountain",    "Archive", "Workshop",   "Forest",
    "Café",     "Empire",   "Observatory", "Market",  "Lighthouse", "Valley"};
static const char *const themes[] = {
    "Memory", "Trade", "Power",   "Language", "Faith",   "Science", "Migration", "Design",
    "Labour", "Music", "Climate", "Justice",  "Farming", "Exile",   "Medicine",  "Friendship"};
static const char *const places[] = {
    "Europe",  "the Andes", "Japan",      "West Africa", "Scotland",    "the Pacific", "India",
    "Canada",  "Egypt",     "the Baltic", "Mexico",      "New England", "Australia",   "Italy",
    "Ireland", "Texas",     "São Paulo",  "Kraków",      "Москва",      "東京"};
static const char *const endings[] = {", 1789-1914", ", Volume 2", ", 3rd Edition", ", a Reader"};
static const char *const given_names[] = {"Anna",   "James", "Maria", "Wei",   "Olga",   "David",
                                          "Fatima", "Peter", "Chloé", "Kenji", "Ingrid", "Samuel",
                                          "Priya",  "Tomas", "Helen", "Kwame"};
static const char *const family_names[] = {"Ashdown", "Brennan",     "Castellano", "Dubois",
                                           "Eriksen", "Fairweather", "Grünwald",   "Hayashi",
                                           "Ivanova", "Jansen",      "Kowalczyk",  "Lindqvist",
                                           "Moreau",  "Novak",       "Okafor",     "O'Rourke"};
static const char *const imprints[] = {" Press",  " Books",     " & Sons", " University Press",
                                       " Verlag", " Publishing"};
static const char *const subjects[] = {
    "History", "Fiction",   "Social Science", "Travel",           "Biography", "Philosophy",
    "Art",     "Reference", "Business",       "Juvenile Fiction", "Education", "Poetry"};
static const char *const periods[] = {"18th Century", "19th Century", "20th Century",
                                      "Early Modern"};

#define PICK(dice, words) ((words)[bl_dice_below(dice, BL_COUNT(words))])

static void add(bl_phrase *phrase, const char *text) {
    size_t size = strlen(text);
    if (size <= (size_t)BL_PHRASE_SIZE - phrase->size) {
        memcpy(phrase->text + phrase->size, text, size);
        phrase->size = (uint8_t)(phrase->size + size);
    }
}

static void add_after(bl_phrase *phrase, const char *joint, const char *text) {
    add(phrase, joint);
    add(phrase, text);
}

void bl_phrase_set(bl_phrase *phrase, const char *text) {
    phrase->size = 0;
    add(phrase, text);
}

void bl_phrase_set_number(bl_phrase *phrase, uint32_t number) {
    char digits[sizeof "4294967295"] = "";
    char *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    bl_phrase_set(phrase, first);
}

static void add_punctuated_ending(bl_dice *dice, bl_phrase *title) {
    if (bl_dice_chance(dice, 1, 5)) {
        add_after(title, " (with \"The ", PICK(dice, nouns));
        add(title, "\")");
    } else {
        add(title, PICK(dice, endings));
    }
}

static void make_title(bl_dice *dice, bl_phrase *title) {
    bl_phrase_set(title, PICK(dice, openings));
    add_after(title, " ", PICK(dice, adjectives));
    add_after(title, " ", PICK(dice, nouns));
    if (bl_dice_chance(dice, 1, 2))
        add_after(title, " of ", PICK(dice, places));
    if (bl_dice_chance(dice, 87, 100)) {
        add_after(title, ": ", PICK(dice, themes));
        add_after(title, " and ", PICK(dice, themes));
        add_after(title, " in ", PICK(dice, places));
    }
    if (bl_dice_chance(dice, 1, 4))
        add_punctuated_ending(dice, title);
}

static void make_author(bl_dice *dice, bl_phrase *author) {
    bl_phrase_set(author, PICK(dice, given_names));
    add_after(author, " ", PICK(dice, family_names));
    if (bl_dice_chance(dice, 1, 4)) {
        add_after(author, "; ", PICK(dice, given_names));
        add_after(author, " ", PICK(dice, family_names));
    }
}

void bl_describe_book(bl_dice dice, bl_book *book) {
    make_title(&dice, &book->title);
    make_author(&dice, &book->author);
    bl_phrase_set(&book->publisher, PICK(&dice, nouns));
    add(&book->publisher, PICK(&dice, imprints));
    bl_phrase_set_number(&book->year, 1970 + bl_dice_below(&dice, 55));
    bl_phrase_set(&book->subject, PICK(&dice, subjects));
    add_after(&book->subject, " / ", PICK(&dice, themes));
    add_after(&book->subject, " / ", PICK(&dice, places));
    if (bl_dice_chance(&dice, 3, 4))
        add_after(&book->subject, " / ", PICK(&dice, periods));
}
