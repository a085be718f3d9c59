#include "store/database/digest.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>

#include "base/memory.h"

struct Digester {
    struct sha256_ctx context;
};

Digester *digester_create(void) {
    Digester *digester = NEW(Digester, 1);
    sha256_init(&digester->context);
    return digester;
}

void digester_add(Digester *digester, const void *bytes, size_t size) {
    if (size) sha256_update(&digester->context, size, bytes);
}

Digest digester_finish(Digester *digester) {
    uint8_t bytes[SHA256_DIGEST_SIZE];
    sha256_digest(&digester->context, sizeof bytes, bytes);
    free(digester);
    Digest digest = {0};
    base16_encode_update(digest.hex, sizeof bytes, bytes);
    return digest;
}

Digest digest_of(const void *bytes, size_t size) {
    Digester *digester = digester_create();
    digester_add(digester, bytes, size);
    return digester_finish(digester);
}
