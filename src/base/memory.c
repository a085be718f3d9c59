#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static void *required(void *memory) {
    if (memory) return memory;
    fputs("plowlab: out of memory. Every finished trial is saved.\n", stderr);
    abort();
}

void *memory_zeroed(size_t count, size_t size) {
    return required(calloc(count ? count : 1, size ? size : 1));
}

void *memory_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    size_t grown = *capacity * 2 + 16;
    *capacity = grown > needed ? grown : needed;
    return required(*capacity <= SIZE_MAX / size ? realloc(items, *capacity * size) : NULL);
}

char *memory_copy_text(const char *text) {
    return required(strdup(text));
}
