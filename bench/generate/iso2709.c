/* Writes a book as an ISO 2709 record of about 800 bytes, with the fields of a full MARC 21 one. */
#include "bench/generate/iso2709.h"

#include <stdarg.h>
#include <stdio.h>

#define SUB "\x1F"
#define PHRASE(phrase) (int)(phrase).size, (phrase).text

enum { LEADER_SIZE = 24, ENTRY_SIZE = 12, MOST_FIELDS = 24, LONGEST_FIELD = 4 * BL_PHRASE_SIZE };

typedef struct record {
    char directory[MOST_FIELDS * ENTRY_SIZE];
    char fields[MOST_FIELDS * LONGEST_FIELD];
    size_t directory_size, fields_size;
} record;

static void put_number(char *out, int digits, size_t number) {
    for (; digits > 0; number /= 10)
        out[--digits] = (char)('0' + number % 10);
}

__attribute__((format(printf, 3, 4))) static void add_field(record *self, const char tag[3],
                                                            const char *format, ...) {
    char *field = self->fields + self->fields_size, *entry = self->directory + self->directory_size;
    va_list values;
    va_start(values, format);
    (void)vsnprintf(field, LONGEST_FIELD, format, values);
    va_end(values);
    size_t size = strlen(field);
    field[size++] = '\x1E';
    memcpy(entry, tag, 3);
    put_number(entry + 3, 4, size);
    put_number(entry + 7, 5, self->fields_size);
    self->directory_size += ENTRY_SIZE;
    self->fields_size += size;
}

/* Decides what a book does not say, alike in all its rows. */
static bl_dice dice_of(const bl_book *book) {
    bl_dice dice = {0};
    for (size_t i = 0; i < book->title.size; i++)
        dice.state = dice.state * 31 + (unsigned char)book->title.text[i];
    return dice;
}

/* The LCCN and the OCLC number have as many digits as an ISBN-10. */
static void add_numbers(record *self, const bl_book *book, bl_dice *dice) {
    static const char *const bindings[] = {"", "", SUB "q(hardcover)", SUB "q(paperback)",
                                           " (pbk. : alk. paper)"};
    add_field(self, "001", "%.*s", PHRASE(book->id));
    add_field(self, "005", "20240115093000.0");
    add_field(self, "008", "240115s%.*s    xx            000 0 %.*s d", PHRASE(book->year),
              PHRASE(book->language));
    add_field(self, "010", "  " SUB "a  20%08u", bl_dice_below(dice, 25000000));
    add_field(self, "020", "  " SUB "a%.*s%s", PHRASE(book->isbn),
              bindings[bl_dice_below(dice, sizeof bindings / sizeof *bindings)]);
    add_field(self, "035", "  " SUB "a(OCoLC)1%09u", bl_dice_below(dice, 400000000));
    add_field(self, "040", "  " SUB "aXX" SUB "beng" SUB "erda" SUB "cXX");
    add_field(self, "082", "04" SUB "a%03u" SUB "223", bl_dice_below(dice, 1000));
}

static void add_description(record *self, const bl_book *book, bl_dice *dice) {
    add_field(self, "100", "1 " SUB "a%.*s," SUB "eauthor.", PHRASE(book->author));
    add_field(self, "245", "10" SUB "a%.*s /" SUB "c%.*s.", PHRASE(book->title),
              PHRASE(book->author));
    add_field(self, "264", " 1" SUB "a[S.l.] :" SUB "b%.*s," SUB "c%.*s.", PHRASE(book->publisher),
              PHRASE(book->year));
    add_field(self, "300", "  " SUB "a%u pages ;" SUB "c24 cm", 48 + bl_dice_below(dice, 700));
    add_field(self, "336", "  " SUB "atext" SUB "btxt" SUB "2rdacontent");
    add_field(self, "337", "  " SUB "aunmediated" SUB "bn" SUB "2rdamedia");
    add_field(self, "338", "  " SUB "avolume" SUB "bnc" SUB "2rdacarrier");
    if (bl_dice_chance(dice, 2, 3))
        add_field(self, "504", "  " SUB "aIncludes bibliographical references and index.");
    add_field(self, "650", " 0" SUB "a%.*s.", PHRASE(book->subject));
    add_field(self, "710", "2 " SUB "a%.*s," SUB "epublisher." SUB "4pbl", PHRASE(book->publisher));
}

void bl_write_iso2709(const bl_book *book, bl_buffer *out) {
    record self;
    self.directory_size = self.fields_size = 0;
    bl_dice dice = dice_of(book);
    add_numbers(&self, book, &dice);
    add_description(&self, book, &dice);
    char leader[] = "00000nam a2200000 i 4500";
    size_t base = LEADER_SIZE + self.directory_size + 1;
    put_number(leader, 5, base + self.fields_size + 1);
    put_number(leader + 12, 5, base);
    bl_buffer_add(out, leader, LEADER_SIZE);
    bl_buffer_add(out, self.directory, self.directory_size);
    bl_buffer_add_char(out, '\x1E');
    bl_buffer_add(out, self.fields, self.fields_size);
    bl_buffer_add_char(out, '\x1D');
}
