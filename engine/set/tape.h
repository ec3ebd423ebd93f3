/* Tapes: byte sequences kept in small chunks from a common pool. The first touch of fresh memory is
 * slow, so what one tape gives up the next one takes, and nothing is ever copied to grow. */
#ifndef BL_SET_TAPE_H
#define BL_SET_TAPE_H

#include "engine/base/array.h"

#include <pthread.h>

typedef struct bl_chunk_pool {
    pthread_mutex_t lock;
    BL_ARRAY(char *) spare;
    bool small_pages;
} bl_chunk_pool;

/* One thread's way to the pool. Fresh memory is its own, or two threads would fault on one huge
 * page and each clear a copy. */
typedef struct bl_chunk_supply {
    bl_chunk_pool *pool;
    BL_ARRAY(char *) slabs;
    char *fresh;
    size_t fresh_size;
} bl_chunk_supply;

typedef struct bl_tape {
    BL_ARRAY(char *) chunks;
    size_t size;
} bl_tape;

bool bl_tape_append(bl_tape *tape, bl_chunk_supply *supply, const void *bytes, size_t size);
void bl_tape_read(const bl_tape *tape, size_t offset, void *bytes, size_t size);
/* Tells the processor that this part is soon to be read. */
void bl_tape_prefetch(const bl_tape *tape, size_t offset, size_t size);
bool bl_tape_empty(bl_tape *tape, bl_chunk_pool *pool);
/* Copies all of the tape to `bytes`, and empties it into the pool. */
bool bl_tape_take(bl_tape *tape, bl_chunk_pool *pool, void *bytes);

/* Frees every chunk that this supply has made, whoever holds it. */
void bl_chunk_supply_free(bl_chunk_supply *supply);

#endif
