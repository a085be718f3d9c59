#include "assets/vehicles/weld.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

Weld weld_create(void *items, size_t item_size, size_t most) {
    assert(item_size % sizeof(uint32_t) == 0);
    size_t slot_count = most + most / 2 + 1;
    return (Weld){items, item_size, 0, NEW(uint32_t, slot_count), slot_count};
}

uint32_t weld_add(Weld *weld, const void *item) {
    const uint64_t GOLDEN = 0x9E3779B97F4A7C15; // 2^64 over the golden ratio
    uint64_t hash = 0;
    for (size_t at = 0; at < weld->item_size; at += sizeof(uint32_t)) {
        uint32_t bits;
        memcpy(&bits, (const char *)item + at, sizeof bits);
        hash = (hash ^ (hash >> 32) ^ bits) * GOLDEN;
    }
    size_t slot = (size_t)((hash >> 32) * weld->slot_count >> 32);
    for (; weld->slots[slot]; slot = slot + 1 < weld->slot_count ? slot + 1 : 0) {
        uint32_t number = weld->slots[slot] - 1;
        if (memcmp(weld->items + number * weld->item_size, item, weld->item_size) == 0)
            return number;
    }
    memcpy(weld->items + weld->count * weld->item_size, item, weld->item_size);
    weld->slots[slot] = (uint32_t)++weld->count;
    return weld->slots[slot] - 1;
}

// Adding 0 makes -0 the same as 0.
uint32_t weld_add_place(Weld *weld, float x, float y, float z) {
    const float place[] = {x + 0.0F, y + 0.0F, z + 0.0F};
    assert(weld->item_size == sizeof place);
    return weld_add(weld, place);
}

void weld_destroy(Weld *weld) {
    free(weld->slots);
}
