// For this layer, which lies below base/memory.h and likewise aborts when memory runs out. Release
// both with free().
#pragma once

#include <stdlib.h>
#include <string.h>

static inline void *os_allocate(size_t count, size_t size) { // zeroed
    void *memory = calloc(count ? count : 1, size);
    if (!memory) abort();
    return memory;
}

static inline char *os_copy_text(const char *text) {
    return memcpy(os_allocate(strlen(text) + 1, 1), text, strlen(text) + 1);
}
