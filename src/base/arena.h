// Many small allocations with one owner, released together. An Arena starts as {0}.
#pragma once

#include <stddef.h>

#include "base/error.h"

typedef struct {
    struct ArenaBlock *newest;
} Arena;

#define ARENA_NEW(arena, Type, count) ((Type *)arena_zeroed(arena, count, sizeof(Type)))

void *arena_zeroed(Arena *arena, size_t count, size_t size);
char *arena_text(Arena *arena, const char *text);
char *arena_text_part(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
void arena_release(Arena *arena);
