// SHA-256, which names stored files and checks exported ones.
#pragma once

#include <stddef.h>

typedef struct {
    char hex[65];
} Digest;

Digest digest_of(const void *bytes, size_t size);

// For bytes that come in parts.
typedef struct Digester Digester;

Digester *digester_create(void);
void digester_add(Digester *digester, const void *bytes, size_t size);
Digest digester_finish(Digester *digester); // and destroys it
