/* Compresses an output with the fast settings of each library. */
#include "engine/output/compressor.h"

#include "engine/base/array.h"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <stdlib.h>
#include <strings.h>
#include <zstd.h>

enum { STEP = 256 << 10, GZIP_LEVEL = 2, XZ_PRESET = 1, BZIP2_BLOCKS = 9 };

typedef struct {
    char *in, *out;
    size_t in_size, out_size; /* what is left of each */
    bool last, ended;
} flow;

typedef struct {
    const char *name, *ending;
    bool (*begin)(bl_compressor *self);
    bool (*step)(bl_compressor *self, flow *bytes);
    void (*end)(bl_compressor *self);
} method;

struct bl_compressor {
    const method *method;
    bl_buffer pending, out;
    union {
        struct isal_zstream gzip;
        ZSTD_CCtx *zstd;
        lzma_stream xz;
        bz_stream bzip2;
    };
};

static bool begin_gzip(bl_compressor *self) {
    isal_deflate_init(&self->gzip);
    self->gzip.gzip_flag = IGZIP_GZIP;
    self->gzip.level = GZIP_LEVEL;
    self->gzip.level_buf_size = ISAL_DEF_LVL2_DEFAULT;
    return (self->gzip.level_buf = malloc(ISAL_DEF_LVL2_DEFAULT)) != NULL;
}

static bool step_gzip(bl_compressor *self, flow *bytes) {
    struct isal_zstream *gzip = &self->gzip;
    gzip->next_in = (uint8_t *)bytes->in;
    gzip->avail_in = (uint32_t)bytes->in_size;
    gzip->next_out = (uint8_t *)bytes->out;
    gzip->avail_out = (uint32_t)bytes->out_size;
    gzip->end_of_stream = bytes->last;
    int result = isal_deflate(gzip);
    bytes->in_size = gzip->avail_in;
    bytes->out_size = gzip->avail_out;
    bytes->ended = gzip->internal_state.state == ZSTATE_END;
    return result == COMP_OK;
}

static void end_gzip(bl_compressor *self) {
    free(self->gzip.level_buf);
}

static bool begin_zstd(bl_compressor *self) {
    self->zstd = ZSTD_createCCtx();
    return self->zstd && !ZSTD_isError(ZSTD_CCtx_setParameter(self->zstd, ZSTD_c_checksumFlag, 1));
}

static bool step_zstd(bl_compressor *self, flow *bytes) {
    ZSTD_inBuffer in = {bytes->in, bytes->in_size, 0};
    ZSTD_outBuffer out = {bytes->out, bytes->out_size, 0};
    size_t left =
        ZSTD_compressStream2(self->zstd, &out, &in, bytes->last ? ZSTD_e_end : ZSTD_e_continue);
    bytes->in_size -= in.pos;
    bytes->out_size -= out.pos;
    bytes->ended = left == 0;
    return !ZSTD_isError(left);
}

static void end_zstd(bl_compressor *self) {
    (void)ZSTD_freeCCtx(self->zstd);
}

static bool begin_xz(bl_compressor *self) {
    return lzma_easy_encoder(&self->xz, XZ_PRESET, LZMA_CHECK_CRC64) == LZMA_OK;
}

static bool step_xz(bl_compressor *self, flow *bytes) {
    self->xz.next_in = (uint8_t *)bytes->in;
    self->xz.avail_in = bytes->in_size;
    self->xz.next_out = (uint8_t *)bytes->out;
    self->xz.avail_out = bytes->out_size;
    lzma_ret result = lzma_code(&self->xz, bytes->last ? LZMA_FINISH : LZMA_RUN);
    bytes->in_size = self->xz.avail_in;
    bytes->out_size = self->xz.avail_out;
    bytes->ended = result == LZMA_STREAM_END;
    return bytes->ended || result == LZMA_OK;
}

static void end_xz(bl_compressor *self) {
    lzma_end(&self->xz);
}

static bool begin_bzip2(bl_compressor *self) {
    return BZ2_bzCompressInit(&self->bzip2, BZIP2_BLOCKS, 0, 0) == BZ_OK;
}

static bool step_bzip2(bl_compressor *self, flow *bytes) {
    self->bzip2.next_in = bytes->in;
    self->bzip2.avail_in = (unsigned)bytes->in_size;
    self->bzip2.next_out = bytes->out;
    self->bzip2.avail_out = (unsigned)bytes->out_size;
    int result = BZ2_bzCompress(&self->bzip2, bytes->last ? BZ_FINISH : BZ_RUN);
    bytes->in_size = self->bzip2.avail_in;
    bytes->out_size = self->bzip2.avail_out;
    bytes->ended = result == BZ_STREAM_END;
    return result >= 0;
}

static void end_bzip2(bl_compressor *self) {
    (void)BZ2_bzCompressEnd(&self->bzip2);
}

static const method methods[] = {{"gzip", ".gz", begin_gzip, step_gzip, end_gzip},
                                 {"zstd", ".zst", begin_zstd, step_zstd, end_zstd},
                                 {"xz", ".xz", begin_xz, step_xz, end_xz},
                                 {"bzip2", ".bz2", begin_bzip2, step_bzip2, end_bzip2}};

const char *bl_compression_of(const char *path) {
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < BL_COUNT(methods); i++)
        if (strcasecmp(ending, methods[i].ending) == 0)
            return methods[i].name;
    return NULL;
}

bool bl_path_ends_with(const char *path, const char *ending) {
    size_t stem = (size_t)(strrchr(path, bl_compression_of(path) ? '.' : '\0') - path);
    size_t size = strlen(ending);
    return stem >= size && strncasecmp(path + stem - size, ending, size) == 0;
}

bl_compressor *bl_compressor_open(const char *compression) {
    bl_compressor *self = calloc(1, sizeof *self);
    for (size_t i = 0; self && i < BL_COUNT(methods); i++)
        if (strcmp(methods[i].name, compression) == 0)
            self->method = &methods[i];
    if (self && self->method && self->method->begin(self))
        return self;
    bl_compressor_close(self);
    return NULL;
}

void bl_compressor_close(bl_compressor *compressor) {
    if (!compressor)
        return;
    if (compressor->method)
        compressor->method->end(compressor);
    bl_buffer_free(&compressor->pending);
    bl_buffer_free(&compressor->out);
    free(compressor);
}

static bool compress_pending(bl_compressor *self, bool last) {
    flow step = {.in_size = self->pending.size, .last = last};
    while (step.in_size > 0 || (last && !step.ended)) {
        step.in = self->pending.data + (self->pending.size - step.in_size);
        step.out = bl_buffer_room(&self->out, STEP);
        step.out_size = STEP;
        if (!step.out || !self->method->step(self, &step))
            return false;
        self->out.size += STEP - step.out_size;
    }
    self->pending.size = 0;
    return true;
}

/* The libraries are fed in steps of one size, so their output depends on the bytes alone. */
const bl_buffer *bl_compress(bl_compressor *compressor, const void *bytes, size_t size, bool last) {
    bl_buffer *pending = &compressor->pending;
    compressor->out.size = 0;
    if (!bl_buffer_room(pending, STEP - pending->size))
        return NULL;
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = BL_MIN(size - done, STEP - pending->size);
        bl_buffer_add(pending, (const char *)bytes + done, piece);
        if (pending->size == STEP && !compress_pending(compressor, false))
            return NULL;
    }
    return !last || compress_pending(compressor, true) ? &compressor->out : NULL;
}
