/* Books as MARCXML and as ONIX 3, for the table of writers. */
#ifndef BL_BENCH_XML_H
#define BL_BENCH_XML_H

#include "bench/generate/writers.h"

#define BL_XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define BL_MARCXML_OPENING                                                                         \
    BL_XML_DECLARATION "<collection xmlns=\"http://www.loc.gov/MARC21/slim\">\n"
#define BL_ONIX_OPENING                                                                            \
    BL_XML_DECLARATION                                                                             \
    "<ONIXMessage release=\"3.0\" xmlns=\"http://ns.editeur.org/onix/3.0/reference\">\n"           \
    "<Header><Sender><SenderName>Example Books</SenderName></Sender>"                              \
    "<SentDateTime>20200101</SentDateTime></Header>\n"

void bl_write_marcxml(const bl_book *book, bl_buffer *out);
void bl_write_onix(const bl_book *book, bl_buffer *out);

#endif
