// A temporary folder for a test's files.
#pragma once

#include <stddef.h>

#include "base/arena.h"

typedef struct {
    Arena arena;
    const char *folder;
} Scratch;

Scratch scratch_create(void);
void scratch_destroy(Scratch *scratch); // removes the folder and all in it
// Each returns the file's path, which lives as long as the Scratch.
const char *scratch_path(Scratch *scratch, const char *name);
const char *scratch_write(Scratch *scratch, const char *name, const char *text);
const char *scratch_write_bytes(Scratch *scratch, const char *name, const void *bytes, size_t size);

#define SAMPLE_FILE(name) PROJECT_FOLDER "/tests/samples/" name
// The path of a third-party file in ../shared. Skips the test, and says so, without it.
#define SHARED_FILE(name) shared_file_or_skip(PROJECT_FOLDER "/../shared/" name)
const char *shared_file_or_skip(const char *path);
