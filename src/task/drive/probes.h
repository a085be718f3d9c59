// The detection-response task of ISO 17488: now and then a probe is lit, until it is answered or
// for a second. Times count from the onset.
#pragma once

#include "protocol/draw.h"
#include "task/telemetry.h"

#define PROBE_LATEST_HIT_S 2.5

// Starts as {0}, which has none.
typedef struct {
    double *due_s;
    Probe *items; // the first `begun` have been on the screen, and the first `closed` are final
    size_t count, begun, closed;
} Probes;

void probes_plan(Probes *probes, const Draw *every_s, uint32_t seed, double end_s);
void probes_release(Probes *probes);
bool probes_lit(const Probes *probes, double scene_s);
// The frame of `scene_s` reached the screen at `time_s`.
void probes_see_frame(Probes *probes, double scene_s, double time_s);
// With no screen, each is lit just when it is due.
void probes_pass_time(Probes *probes, double time_s);
void probes_press(Probes *probes, double time_s);
// Every press up to `time_s` has been handed over. If the trial ends there, a probe that is still
// waiting for its answer is cut short.
void probes_close(Probes *probes, double time_s, bool trial_ends);
