#include "review/flash/rhythm.h"

#include <string.h>

#include "base/maths.h"
#include "world/light/lamps.h"

// Shorter than a frame of any display, which can only blur flashes together.
#define STEP_S (1 / 400.0)
#define LONGEST_S 102.0
// Changes smaller than this share of a lamp's light are rounding.
#define LEAST_CHANGE 1e-7

enum { LINE_UPS = 5 };

static bool turns(const Lamp *lamp) {
    return lamp->source == SOURCE_BEACON && lamp->rotate_hz != 0;
}

static bool flashes(const Lamp *lamp) {
    return lamp->flash.shape != FLASH_STEADY && lamp->flash.low < 1;
}

bool rhythm_lamp_changes(const Lamp *lamp) {
    return lamp->candela > 0 && (turns(lamp) || flashes(lamp));
}

// Negative for a beacon that turns the other way.
static double period_s(const Lamp *lamp) {
    return turns(lamp) ? 1 / lamp->rotate_hz : lamp->flash.period_s;
}

int rhythm_line_up_count(const Lights *lights) {
    const Lamp *first = NULL;
    for (const Lamp *lamp = lights->lamps; lamp < lights->lamps + lights->count; lamp++) {
        if (!rhythm_lamp_changes(lamp)) continue;
        if (!first) first = lamp;
        if (fabs(period_s(lamp) - period_s(first)) > 1e-9 || turns(lamp) != turns(first) ||
            (turns(lamp) && flashes(lamp)))
            return LINE_UPS;
    }
    return 1;
}

// A second from every part of the slowest cycle, and time for unlike rates to drift past each
// other.
static double duration_s(const Lights *lights) {
    double longest_s = rhythm_line_up_count(lights) > 1 ? 3 : 0;
    for (const Lamp *lamp = lights->lamps; lamp < lights->lamps + lights->count; lamp++)
        if (rhythm_lamp_changes(lamp)) longest_s = fmax(longest_s, fabs(period_s(lamp)));
    return fmin(longest_s + 2, LONGEST_S);
}

// A brake lamp counts as if the plow never stopped braking.
static double level_of(const Lamp *lamp, int line_up, double time_s) {
    double phase = (double)line_up / LINE_UPS;
    double level = flash_mean_level(&lamp->flash, phase, time_s, time_s + STEP_S);
    if (!turns(lamp)) return level;
    // Seen from a bearing that differs with the line-up, at the beam's nearest during the step.
    double bearing_deg = 37.0 * line_up;
    double aim_deg =
        lamp->aim_right_deg + 360 * (lamp->rotate_hz * time_s + phase + lamp->flash.phase);
    double off_deg =
        fabs(remainder(aim_deg - bearing_deg, 360)) - 180 * fabs(lamp->rotate_hz) * STEP_S;
    return level * exp2(-pow(2 * fmax(off_deg, 0) / lamp->beam_deg, 2));
}

static void keep_changes(Rhythm *rhythm, size_t steps) {
    for (size_t step = 0; step < steps; step++) {
        bool changes = step == 0;
        for (size_t i = 0; i < rhythm->channel_count && !changes; i++) {
            const double *level = &rhythm->levels[i * steps + step];
            changes = fabs(level[0] - level[-1]) > LEAST_CHANGE;
        }
        if (changes) rhythm->times_s[rhythm->moment_count++] = (double)step * STEP_S;
    }
    double *kept = rhythm->levels;
    for (size_t i = 0; i < rhythm->channel_count; i++) {
        double lowest = 1, highest = 0;
        for (size_t moment = 0; moment < rhythm->moment_count; moment++, kept++) {
            *kept = rhythm->levels[i * steps + (size_t)lround(rhythm->times_s[moment] / STEP_S)];
            lowest = fmin(lowest, *kept);
            highest = fmax(highest, *kept);
        }
        rhythm->swing[i] = highest - lowest;
    }
}

Rhythm rhythm_of(Arena *arena, const Lights *lights, int line_up) {
    size_t steps = (size_t)(duration_s(lights) / STEP_S);
    Rhythm rhythm = {.times_s = ARENA_NEW(arena, double, steps),
                     .levels = ARENA_NEW(arena, double, steps * lights->count)};
    for (size_t i = 0; i < lights->count; i++) {
        double *levels = rhythm.levels + rhythm.channel_count * steps;
        const Lamp *lamp = &lights->lamps[i];
        for (size_t step = 0; step < steps; step++)
            levels[step] =
                rhythm_lamp_changes(lamp) ? level_of(lamp, line_up, (double)step * STEP_S) : 1;
        size_t channel = 0;
        while (memcmp((char *)(rhythm.levels + channel * steps), (char *)levels,
                      steps * sizeof *levels) != 0)
            channel++;
        rhythm.channel_of[i] = channel;
        if (channel == rhythm.channel_count) rhythm.channel_count++;
    }
    keep_changes(&rhythm, steps);
    return rhythm;
}

const double *rhythm_levels(const Rhythm *rhythm, size_t channel) {
    return rhythm->levels + channel * rhythm->moment_count;
}

double rhythm_flashes_per_s(const Rhythm *rhythm, double *signal, double threshold) {
    // The transitions' times take the place of the values that have been read.
    double *transitions_s = signal, valley = signal[0], peak = signal[0];
    size_t count = 0, first = 0, most = 0;
    int direction = 0;
    for (size_t i = 1; i < rhythm->moment_count; i++) {
        double value = signal[i];
        if (value < valley) valley = value;
        if (value > peak) peak = value;
        bool rises = direction <= 0 && value - valley >= threshold;
        if (!rises && !(direction >= 0 && peak - value >= threshold)) continue;
        // The very first is timed from wherever the signal began, which is no peak or valley.
        if (direction != 0) transitions_s[count++] = rhythm->times_s[i];
        direction = rises ? 1 : -1;
        valley = peak = value;
        // The margin keeps the seventh transition of exactly 3 Hz out of the second.
        while (first < count && rhythm->times_s[i] - transitions_s[first] > 1 - 1.5 * STEP_S)
            first++;
        if (count - first > most) most = count - first;
    }
    return (double)most / 2;
}
