/* Leaps from one name that passes a sieve to the next, and over comments and CDATA sections. */
#ifndef BL_FORMATS_XML_FINDER_H
#define BL_FORMATS_XML_FINDER_H

#include "engine/formats/xml/markup.h"

/* Start it with `chunk` and `sieve` alone. It moves only forward, and uses the chunk's scratch. */
typedef struct bl_finder {
    const bl_chunk *chunk;
    const bl_sieve *sieve;
    bl_span window;
    uint32_t next, count; /* among the window's names */
} bl_finder;

/* A name that may be wanted. Its tag has not been read, and may turn out to be none. */
typedef struct bl_sighting {
    uint32_t tag, name; /* where each starts */
} bl_sighting;

/* The name has BL_SIEVE_BYTES bytes or more. */
static inline void bl_sieve_add(bl_sieve *sieve, const char *name) {
    sieve->passes[bl_sieve_slot(name)] = true;
}

/* The first in a tag that starts at `at` or later. False if none is in sight. */
bool bl_finder_next(bl_finder *finder, uint32_t at, bl_sighting *found);

static inline bool bl_sighting_is(const bl_chunk *chunk, bl_sighting sighting, const char *name) {
    const char *here = chunk->data + sighting.name;
    size_t size = strlen(name);
    return chunk->size - sighting.name > size && memcmp(here, name, size) == 0 &&
           bl_xml_ends_name[(unsigned char)here[size]] && here[size] != ':';
}

#endif
