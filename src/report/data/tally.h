// Counts over some attempts of the main phase, and the protocol's rules for leaving a subject out.
#pragma once

#include "protocol/protocol.h"
#include "task/record.h"

// What a tally needs of one attempt.
typedef struct {
    Outcome outcome;
    int frames, dropped_frames;
    bool lamps_clipped;
} TalliedAttempt;

typedef struct {
    size_t attempts, completed, outcomes[OUTCOME_TOTAL];
    size_t frames, dropped_frames;
    size_t with_dropped_frames, with_clipped_lamps;
} Tally;

TalliedAttempt tallied_attempt(const TrialRecord *record);
void tally_add(Tally *tally, TalliedAttempt attempt);

// Each is NAN where there is nothing to take a share of.
double tally_accuracy(const Tally *tally);      // of the trials that had a right answer
double tally_wrong_share(const Tally *tally);   // of the answers
double tally_early_share(const Tally *tally);   // of the attempts
double tally_false_alarms(const Tally *tally);  // of the catch trials
double tally_dropped_share(const Tally *tally); // of the frames that were due
size_t tally_scored(const Tally *tally);        // right, wrong or timed out
size_t tally_catches(const Tally *tally);
bool tally_is_mostly_wrong(const Tally *tally);

// The share that an exclusion rule is about, and whether it lies beyond the protocol's limit.
double tally_share_for(const Tally *tally, ExclusionRule rule);
bool tally_breaks(const Tally *tally, const Protocol *protocol, ExclusionRule rule);
