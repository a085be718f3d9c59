#include "platform/monitor_facts.h"

#include <math.h>
#include <stdio.h>

// The 32-bit FNV-1a hash.
void monitor_take_edid(Monitor *monitor, const unsigned char *bytes, size_t size) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 16777619u;
    if (size) snprintf(monitor->edid, sizeof monitor->edid, "%08x", (unsigned)hash);
}

// A virtual screen's ramp holds zeros, or anything at all, until somebody sets it.
static bool is_set(const uint16_t *ramp, int size) {
    for (int i = 1; i < size; i++)
        if (ramp[i] < ramp[i - 1]) return false;
    return ramp[size - 1] > 0;
}

static double sample(const uint16_t *ramp, int size, double share) {
    double place = share * (size - 1);
    int below = (int)fmin(place, size - 2);
    double value = ramp[below] + (place - below) * (ramp[below + 1] - ramp[below]);
    return round(value / UINT16_MAX * 1e4) / 1e4;
}

void monitor_take_ramp(Monitor *monitor, const uint16_t *const ramps[3], int size) {
    monitor->ramp_known = size >= 2;
    bool set = monitor->ramp_known && is_set(ramps[0], size);
    for (int primary = 0; primary < 3 && monitor->ramp_known; primary++)
        for (int i = 0; i < MONITOR_RAMP_POINTS; i++) {
            double share = i / (MONITOR_RAMP_POINTS - 1.0);
            monitor->ramp[primary][i] = set ? sample(ramps[primary], size, share) : share;
        }
}
