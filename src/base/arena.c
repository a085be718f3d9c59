#include "base/arena.h"

#include <stdint.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

enum { BLOCK_UNITS = 512 };

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    size_t used, capacity;
    max_align_t units[];
} ArenaBlock;

static ArenaBlock *block_create(size_t capacity, ArenaBlock *older) {
    size_t header_units = (sizeof(ArenaBlock) + sizeof(max_align_t) - 1) / sizeof(max_align_t);
    ArenaBlock *block = memory_zeroed(capacity + header_units, sizeof(max_align_t));
    block->older = older;
    block->capacity = capacity;
    return block;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size) {
    size_t bytes = size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
    size_t units = bytes / sizeof(max_align_t) + (bytes % sizeof(max_align_t) != 0);
    ArenaBlock *block = arena->newest;
    if (!block || block->capacity - block->used < units)
        block = arena->newest = block_create(units > BLOCK_UNITS ? units : BLOCK_UNITS, block);
    block->used += units;
    return block->units + block->used - units;
}

char *arena_text(Arena *arena, const char *text) {
    return arena_text_part(arena, text, strlen(text));
}

char *arena_text_part(Arena *arena, const char *text, size_t length) {
    char *copy = arena_zeroed(arena, length + 1, 1);
    if (length) memcpy(copy, text, length);
    return copy;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    Buffer text = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&text, format, values);
    va_end(values);
    char *copy = arena_text_part(arena, text.bytes, text.length);
    buffer_release(&text);
    return copy;
}

void arena_release(Arena *arena) {
    while (arena->newest) {
        ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
}
