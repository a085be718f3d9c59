// Keeps a showing's time: which instant each frame shows, and when each action came. Times called
// `clock_s` are on the clock that stamps frames and keys.
#pragma once

#include "task/showing.h"

// Starts as {0}, and may be begun again and again.
typedef struct {
    Showing *showing;
    // When the first, the onset and the latest frame reached the screen; NAN until then.
    double first_clock_s, onset_clock_s, latest_clock_s;
    // The first frame of the latest part that began by the onset, from which time is counted.
    double anchor_clock_s, anchor_s;
    float *frame_times_s;
    size_t frame_time_capacity;
    double levels[TASK_ROLE_LIMIT]; // of each control, kept from one attempt to the next
} Attempt;

// `showing` has been begun. `number` counts the trial's attempts from 1.
void attempt_begin(Attempt *attempt, Showing *showing, int number, double elapsed_s);
void attempt_release(Attempt *attempt);
// For every action, between attempts too.
void attempt_note_level(Attempt *attempt, const Action *action);

// The time from the onset to draw in a frame that is expected on screen at `clock_s`. The first
// one that is not negative is the onset frame.
double attempt_scene_time_s(const Attempt *attempt, double clock_s);
void attempt_frame_shown(Attempt *attempt, double scene_s, double clock_s, bool lamps_clipped);
double attempt_deadline_s(const Attempt *attempt); // on the clock; INFINITY before the onset

// Each of these may end the showing, and does nothing once it is over.
void attempt_act(Attempt *attempt, Action action, double clock_s); // which gives it its time
// Hand over every action up to `clock_s` first, or one made in time could count as a timeout.
void attempt_tick(Attempt *attempt, double clock_s);
void attempt_interrupt(Attempt *attempt, const char *reason, double clock_s);
