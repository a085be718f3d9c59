// The lamps' levels through time, and the counting of flashes in them.
#pragma once

#include "base/arena.h"
#include "protocol/lights.h"

// Lamps that rise and fall together share a channel. Only the moments of change are kept.
typedef struct {
    size_t channel_count, moment_count;
    size_t channel_of[LIMIT_LAMPS];
    double swing[LIMIT_LAMPS]; // each channel's highest level less its lowest
    double *times_s;
    double *levels; // 0-1: moment_count for the first channel, then for the next
} Rhythm;

bool rhythm_lamp_changes(const Lamp *lamp);
// Lamps of unlike rates line up differently from trial to trial, and beacons from place to place.
// This many line-ups stand for them all.
int rhythm_line_up_count(const Lights *lights);
Rhythm rhythm_of(Arena *arena, const Lights *lights, int line_up);
const double *rhythm_levels(const Rhythm *rhythm, size_t channel);
// The most flashes in any second of a signal that has a value at each moment. A flash is a rise and
// a fall, each of `threshold` or more. The signal is overwritten.
double rhythm_flashes_per_s(const Rhythm *rhythm, double *signal, double threshold);
