/* Fuzzes workbooks: the kernel and the block size must change nothing. The input is a list of
 * members, each a name, a line end, the content and a zero byte, and is zipped here so that no
 * checksum stands in the way. An input that is a zip already is read as it is. */
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/whole_job.h"

enum { ZIP_VERSION = 20, MOST_NAME = 255 };

static void put(bl_buffer *out, uint64_t number, int bytes) {
    for (; bytes > 0; bytes--, number >>= 8)
        bl_buffer_add_char(out, (char)number);
}

static uint32_t checksum_of(const char *bytes, size_t size) {
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        sum ^= (uint8_t)bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (sum & 1) * 0xEDB88320U;
    }
    return ~sum;
}

static void add_member(bl_buffer *zip, bl_buffer *directory, const char *name, size_t name_size,
                       size_t size) {
    const char *content = name + name_size + 1;
    bl_buffer facts = {0};
    put(&facts, ZIP_VERSION, 10); /* and no flags, compression or time */
    put(&facts, checksum_of(content, size), 4);
    put(&facts, size, 4);
    put(&facts, size, 4);
    put(&facts, name_size, 4); /* and no extra field */

    bl_buffer_add_string(directory, "PK\1\2");
    put(directory, ZIP_VERSION, 2);
    bl_buffer_add(directory, facts.data, facts.size);
    put(directory, 0, 10); /* comment, disk and attributes */
    put(directory, zip->size, 4);
    bl_buffer_add(directory, name, name_size);

    bl_buffer_add_string(zip, "PK\3\4");
    bl_buffer_add(zip, facts.data, facts.size);
    bl_buffer_add(zip, name, name_size);
    bl_buffer_add(zip, content, size);
    bl_buffer_free(&facts);
}

static void write_zipped(const char *at, const char *end) {
    bl_buffer zip = {0}, directory = {0};
    size_t members = 0;
    for (const char *stop; (stop = memchr(at, '\0', (size_t)(end - at))); at = stop + 1) {
        const char *name_end = memchr(at, '\n', (size_t)(stop - at));
        if (!name_end || name_end - at > MOST_NAME)
            continue;
        add_member(&zip, &directory, at, (size_t)(name_end - at), (size_t)(stop - name_end) - 1);
        members++;
    }
    size_t start = zip.size;
    bl_buffer_add(&zip, directory.data, directory.size);
    bl_buffer_add_string(&zip, "PK\5\6");
    put(&zip, 0, 4); /* disks */
    put(&zip, members, 2);
    put(&zip, members, 2);
    put(&zip, directory.size, 4);
    put(&zip, start, 6); /* and no comment */
    REQUIRE(!zip.failed && !directory.failed);
    write_scratch(FIRST_INPUT, zip.data, zip.size);
    bl_buffer_free(&zip);
    bl_buffer_free(&directory);
}

static bl_error extract(const char *kernel, const char *block_size, scratch_file output) {
    const char *const options[] = {
        "columns", "file,record,raw,isbn13,status", "kernel", kernel, "block-size", block_size,
        NULL};
    return finish_job(job_on(BL_JOB_EXTRACT, FIRST_INPUT, output, options));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size >= 2 && memcmp(data, "PK", 2) == 0)
        write_scratch(FIRST_INPUT, data, size);
    else
        write_zipped((const char *)data, (const char *)data + size);
    bl_error error = extract("scalar", "64K", ROWS);
    REQUIRE(extract(bl_best_kernel(), "256", OTHER_ROWS) == error);
    if (error == BL_OK)
        require_same_bytes(ROWS, OTHER_ROWS);
    return 0;
}
