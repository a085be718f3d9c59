// Allocation that cannot fail. Every size is bounded by base/limits.h and every finished trial is
// already on disk, so running out of memory ends the program rather than burden each caller.
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define NEW(Type, count) ((Type *)memory_zeroed(count, sizeof(Type)))
// Makes room for `needed` items in an array that has room for `capacity` (a size_t variable).
#define RESERVE(items, capacity, needed)                                                           \
    ((items) = memory_reserve(items, &(capacity), needed, sizeof(__typeof__(*(items)))))

// Release all of these with free().
__attribute__((returns_nonnull)) void *memory_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *memory_reserve(void *items, size_t *capacity, size_t needed,
                                                      size_t size);
__attribute__((returns_nonnull)) char *memory_copy_text(const char *text);
