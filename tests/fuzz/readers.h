// Every reader of users' files behind one call, for the fuzzer and for the tests that replay it.
#pragma once

#include "assets/assets.h"
#include "protocol/params.h"

// What readers may open besides their input. They never reach the disk.
typedef struct {
    FileSet *files;
    Assets *assets;
    Params defaults;
} Sandbox;

typedef struct {
    const char *name; // also its folder under samples/
    bool (*read)(Sandbox *sandbox, const char *bytes, size_t size, Error *error);
} Reader;

extern const Reader READERS[]; // ended by {0}

Sandbox sandbox_create(void);
void sandbox_destroy(Sandbox *sandbox);
// Whether the bytes were accepted. Aborts when they are refused without a message, or accepted
// with a result that cannot be used.
bool reader_try(const Reader *reader, Sandbox *sandbox, const void *bytes, size_t size,
                Error *error);
