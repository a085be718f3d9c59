// One showing of one trial: which instant each frame shows, and how the response is scored.
// Times called `clock_s` are on the clock that stamps frames and keys.
#pragma once

#include "session/record.h"
#include "world/stage.h"

typedef struct {
    const Plan *plan;
    const Trial *trial;
    const Stage *stage; // the trial, staged
    int number;         // of the attempt, from 1
    double frame_s;     // the display's period; 0 with no display, when no frames are counted
    double origin_s;    // the clock's reading at which elapsed_s is 0
} AttemptDef;

// Starts as {0}, and may be begun again and again.
typedef struct {
    AttemptDef def;
    bool over;
    TrialRecord record; // whole once it is over
    // When the first, the onset and the latest frame reached the screen; NAN until then.
    double first_clock_s, onset_clock_s, latest_clock_s;
    double first_scene_s, latest_scene_s;
    float *frame_times_s;
    size_t frame_time_capacity;
} Attempt;

void attempt_begin(Attempt *attempt, const AttemptDef *def, double clock_s);
void attempt_release(Attempt *attempt);

// The time from the onset to draw in a frame that is expected on screen at `clock_s`. The first
// one that is not negative is the onset frame.
double attempt_scene_time_s(const Attempt *attempt, double clock_s);
void attempt_frame_shown(Attempt *attempt, double scene_s, double clock_s, bool lamps_clipped);

// Each of these may end the attempt, and does nothing once it is over.
void attempt_respond(Attempt *attempt, Direction response, double clock_s);
// Hand over every response up to `clock_s` first, or one made in time could count as a timeout.
void attempt_tick(Attempt *attempt, double clock_s);
void attempt_interrupt(Attempt *attempt, const char *reason, double clock_s);
