// Adaptive tracks, which choose each trial's level from the answers so far.
#pragma once

#include "plan/plan.h"
#include "task/record.h"

typedef enum { ANSWER_RIGHT, ANSWER_WRONG, ANSWER_NONE } TrackAnswer;

// All the tracks of one session. Their state follows from the answers alone, so a resumed session
// rebuilds it by calling tracks_learn on each completed trial, in the order shown.
typedef struct Tracks Tracks;

// Any protocol will do: trials with no track pass through the calls below untouched.
Tracks *tracks_create(const Protocol *protocol);
void tracks_destroy(Tracks *tracks);

// Puts its track's next level into a trial that is about to be staged.
void tracks_set_level(Tracks *tracks, Trial *trial);
TrackAnswer track_answer(const Protocol *protocol, const TrialRecord *completed);
// `trial` is as it was shown. Leave out attempts that come back: early and interrupted ones.
void tracks_learn(Tracks *tracks, const Trial *trial, TrackAnswer answer);
// The track's estimate so far, in the parameter's unit; NAN while it has none. Where timeouts are
// guesses, a coin steers the track, but the estimate takes each as half a right answer.
double tracks_threshold(const Tracks *tracks, int number);
// The share of right answers that a threshold stands for.
double tracks_target(const struct Adaptive *rule);
// False where timeouts are wrong answers, or where the target is no better than guessing.
bool tracks_fit_timeouts(const struct Adaptive *rule);
