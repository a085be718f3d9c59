// Numbers the distinct items of a sequence as they first appear, in a time that is linear in it.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *items; // the distinct ones, in the caller's memory
    size_t item_size, count;
    uint32_t *slots; // a hash table of their numbers, from 1
    size_t slot_count;
} Weld;

// Items are structs of 32-bit numbers. `items` has room for `most` of them.
Weld weld_create(void *items, size_t item_size, size_t most);
uint32_t weld_add(Weld *weld, const void *item);
uint32_t weld_add_place(Weld *weld, float x, float y, float z); // for items of three floats
void weld_destroy(Weld *weld);
