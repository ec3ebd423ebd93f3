/* Writes a book as open dumps do: about 400 bytes, with nested objects, arrays and escapes. */
#include "bench/generate/json.h"

static void add_after(bl_buffer *out, const char *lead, const bl_phrase *phrase) {
    bl_buffer_add_string(out, lead);
    for (size_t i = 0; i < phrase->size; i++) {
        if (phrase->text[i] == '"' || phrase->text[i] == '\\')
            bl_buffer_add_char(out, '\\');
        bl_buffer_add_char(out, phrase->text[i]);
    }
}

void bl_write_json_line(const bl_book *book, bl_buffer *out) {
    static const char *const formats[] = {"Paperback", "Hardcover", "E-book"};
    unsigned variety = book->title.size * 31U + book->author.size;
    add_after(out, "{\"id\": ", &book->id);
    add_after(out, ", \"type\": \"edition\", \"title\": \"", &book->title);
    add_after(out, "\", \"authors\": [{\"name\": \"", &book->author);
    add_after(out, "\", \"role\": \"author\"}], \"isbn\": [\"", &book->isbn);
    add_after(out, "\"], \"publisher\": \"", &book->publisher);
    add_after(out, "\", \"year\": ", &book->year);
    add_after(out, ", \"language\": \"", &book->language);
    add_after(out, "\", \"subjects\": [\"", &book->subject);
    bl_buffer_printf(out,
                     "\"], \"physical_format\": \"%s\", \"number_of_pages\": %u, \"revision\": %u, "
                     "\"last_modified\": \"2024-%02u-%02uT09:30:00Z\"}\n",
                     formats[variety % 3], 48 + variety % 700, 1 + variety % 9, 1 + variety % 12,
                     1 + variety % 28);
}
