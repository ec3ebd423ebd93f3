/* Loads libyaz once, for the life of the process: what it links would slow every start. */
#include "engine/text/yaz.h"

#include "engine/text/charset.h"

#include <dlfcn.h>
#include <pthread.h>
#include <yaz/yaz-iconv.h>

static struct {
    __typeof__(yaz_iconv_open) *open;
    __typeof__(yaz_iconv) *convert;
    __typeof__(yaz_iconv_close) *close;
    bool loaded;
} yaz;

static void load(void) {
    void *library = dlopen("libyaz.so.5", RTLD_LAZY | RTLD_LOCAL);
    yaz.loaded = library && (yaz.open = dlsym(library, "yaz_iconv_open")) &&
                 (yaz.convert = dlsym(library, "yaz_iconv")) &&
                 (yaz.close = dlsym(library, "yaz_iconv_close"));
}

static void keep_ascii(const char *data, size_t size, bl_buffer *out) {
    for (size_t i = 0; i < size; i++)
        if ((unsigned char)data[i] < 0x80)
            bl_buffer_add_char(out, data[i]);
        else
            bl_buffer_add_string(out, "\uFFFD");
}

bool bl_yaz_decode(const char *charset, const char *data, size_t size, bl_buffer *out) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, load);
    yaz_iconv_t decoder = yaz.loaded ? yaz.open("UTF-8", charset) : NULL;
    if (!decoder) {
        keep_ascii(data, size, out);
        return true;
    }
    size_t left = BL_MOST_GROWTH * (size + 2);
    char *from = (char *)data, *to = bl_buffer_room(out, left);
    bool valid = to && yaz.convert(decoder, &from, &size, &to, &left) != (size_t)-1 &&
                 yaz.convert(decoder, NULL, NULL, &to, &left) != (size_t)-1;
    if (valid)
        out->size = (size_t)(to - out->data);
    (void)yaz.close(decoder);
    return valid;
}
