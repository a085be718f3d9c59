// The top-level keys of a protocol, described once for the reader and the JSON Schema.
#pragma once

#include <stddef.h>

typedef enum { KEY_SECTION, KEY_INTEGER, KEY_NUMBER, KEY_SWITCH } KeyType;

// A section has a reader of its own. The rest are read into the Protocol at `offset`.
typedef struct {
    const char *name, *sentence;
    KeyType type;
    size_t offset;
    double low, high, fallback; // a fallback outside the range stands for "not set"
} ProtocolKey;

const ProtocolKey *protocol_keys(void); // ended by {0}
