#include "protocol/waves.h"

#include <assert.h>

#include "base/buffer.h"
#include "base/text.h"

static bool read_wave(const Json *item, SpeedWaves *waves, Error *error) {
    static const char *const KEYS[] = {"hz", "mph", NULL};
    double hz = 0, mph = 0;
    if (!json_only_keys(item, KEYS, error) || !json_required(item, "hz", error) ||
        !json_required(item, "mph", error) ||
        !json_number(json_member(item, "hz"), WAVE_LOWEST_HZ, WAVE_HIGHEST_HZ, &hz, error) ||
        !json_number(json_member(item, "mph"), 0, WAVE_LARGEST_MPH, &mph, error))
        return false;
    for (size_t i = 0; i < waves->count; i++)
        if (waves->items[i].hz == hz)
            return JSON_FAIL(error, item,
                             "speed_waves has %g Hz twice, and the two could cancel. Keep one.",
                             hz);
    if (mph == 0) return true;
    waves->items[waves->count].hz = hz;
    waves->items[waves->count++].mph = mph;
    return true;
}

static bool read_list(const Json *list, SpeedWaves *waves, Error *error) {
    if (list->type != JSON_ARRAY)
        return JSON_FAIL(error, list,
                         "speed_waves is \"none\" or a list such as [{\"hz\": 0.05, \"mph\": 5}].");
    if (list->count > WAVE_LIMIT)
        return JSON_FAIL(error, list, "speed_waves has %zu waves, past the limit of %d.",
                         list->count, WAVE_LIMIT);
    for (const Json *item = list->first; item; item = item->next)
        if (!read_wave(item, waves, error)) return false;
    return true;
}

bool waves_read(Arena *arena, const Json *value, const char **text, Error *error) {
    SpeedWaves waves = {0};
    bool none = value->type == JSON_NULL || (value->text && text_same_word(value->text, "none"));
    if (!none && !read_list(value, &waves, error)) return false;
    Buffer json = {0};
    for (size_t i = 0; i < waves.count; i++) {
        buffer_printf(&json, "%c{\"hz\":", i ? ',' : '[');
        buffer_add_number(&json, waves.items[i].hz);
        buffer_add(&json, ",\"mph\":");
        buffer_add_number(&json, waves.items[i].mph);
        buffer_add_char(&json, '}');
    }
    buffer_add(&json, waves.count ? "]" : "none");
    *text = arena_text(arena, buffer_text(&json));
    buffer_release(&json);
    return true;
}

SpeedWaves waves_of(const char *text) {
    SpeedWaves waves = {0};
    if (!text || *text != '[') return waves;
    Arena arena = {0};
    Error error;
    const Json *list = json_parse(&arena, "speed_waves", text, &error);
    bool reads = list && read_list(list, &waves, &error);
    assert(reads); // waves_read wrote it
    arena_release(&arena);
    return waves;
}
