#include "export/gzip.h"

#include <assert.h>
#include <zlib.h>

#include "base/memory.h"

struct Gzip {
    z_stream stream;
    Buffer compressed;
};

static void *allocate(void *context, unsigned count, unsigned size) {
    (void)context;
    return memory_zeroed(count, size);
}

static void release(void *context, void *memory) {
    (void)context;
    free(memory);
}

Gzip *gzip_create(void) {
    enum { WITH_GZIP_HEADER = 16, USUAL_MEMORY_LEVEL = 8 }; // zlib's own ways to say these
    Gzip *gzip = NEW(Gzip, 1);
    gzip->stream = (z_stream){.zalloc = allocate, .zfree = release};
    // The fastest level, since a study's telemetry can be a gigabyte.
    int result = deflateInit2(&gzip->stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + WITH_GZIP_HEADER,
                              USUAL_MEMORY_LEVEL, Z_DEFAULT_STRATEGY);
    assert(result == Z_OK); // only a lack of memory could fail it
    return gzip;
}

void gzip_destroy(Gzip *gzip) {
    if (!gzip) return;
    deflateEnd(&gzip->stream);
    buffer_release(&gzip->compressed);
    free(gzip);
}

void gzip_compress(Gzip *gzip, Buffer *bytes, bool last) {
    z_stream *stream = &gzip->stream;
    stream->next_in = (Bytef *)bytes->bytes;
    stream->avail_in = (uInt)bytes->length;
    buffer_clear(&gzip->compressed);
    do {
        Bytef part[1 << 14];
        stream->next_out = part;
        stream->avail_out = sizeof part;
        deflate(stream, last ? Z_FINISH : Z_NO_FLUSH);
        buffer_add_bytes(&gzip->compressed, part, sizeof part - stream->avail_out);
    } while (stream->avail_out == 0);
    buffer_clear(bytes);
    buffer_add_bytes(bytes, gzip->compressed.bytes, gzip->compressed.length);
}
