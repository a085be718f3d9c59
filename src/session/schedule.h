// Which trial comes next. It follows from the plan and the outcomes so far and from nothing else,
// so going through the stored outcomes again finds the place at which to resume.
#pragma once

#include "session/record.h"

typedef struct Schedule Schedule;

// What lies between a trial and the one before it.
typedef enum {
    BOUNDARY_NONE,
    BOUNDARY_PRACTICE,
    BOUNDARY_PRACTICE_AGAIN,
    BOUNDARY_MAIN, // after practice
    BOUNDARY_BLOCK,
} Boundary;

// Main trials only, but for the two fields that say practice.
typedef struct {
    size_t planned, completed, given_up; // given up: it used all its repeats
    size_t outcomes[OUTCOME_TOTAL];
    double correct_rt_sum_ms;
    double setting_sum;       // of the answered trials, in a task that has settings
    size_t settings_at_limit; // of the range
    long frames, dropped_frames;
    int block_count;
    int practice_rounds;  // begun so far
    bool practice_failed; // the last round allowed was still below the criterion
} Tally;

Schedule *schedule_create(const Plan *plan);
void schedule_destroy(Schedule *schedule);

const Trial *schedule_trial(const Schedule *schedule); // NULL after the last
int schedule_attempt(const Schedule *schedule);
Boundary schedule_boundary(const Schedule *schedule);
// Moves past the current trial. An early or interrupted one goes to the end of its block.
void schedule_advance(Schedule *schedule, const TrialRecord *record);

const Tally *schedule_tally(const Schedule *schedule);
bool schedule_gave_up(const Schedule *schedule, size_t plan_index);
