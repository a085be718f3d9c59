// The sines that speed_waves adds to the plow's speed.
#pragma once

#include "base/json.h"

enum { WAVE_LIMIT = 8 };
// From one cycle in 17 minutes to far faster than any driver can follow.
#define WAVE_LOWEST_HZ 0.001
#define WAVE_HIGHEST_HZ 2.0
#define WAVE_LARGEST_MPH 50.0

typedef struct {
    size_t count;
    struct {
        double hz, mph;
    } items[WAVE_LIMIT];
} SpeedWaves;

// Checks a list, or "none", and gives the one spelling of it that Params holds.
bool waves_read(Arena *arena, const Json *value, const char **text, Error *error);
// `text` is Params.speed_waves.
SpeedWaves waves_of(const char *text);
