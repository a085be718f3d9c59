#include "report/data/tally.h"

#include <math.h>

TalliedAttempt tallied_attempt(const TrialRecord *record) {
    return (TalliedAttempt){record->outcome, record->frames, record->dropped_frames,
                            record->lamps_clipped};
}

void tally_add(Tally *tally, TalliedAttempt attempt) {
    tally->attempts++;
    tally->completed += outcome_completes(attempt.outcome);
    tally->outcomes[attempt.outcome]++;
    tally->frames += (size_t)attempt.frames;
    tally->dropped_frames += (size_t)attempt.dropped_frames;
    tally->with_dropped_frames += attempt.dropped_frames > 0;
    tally->with_clipped_lamps += attempt.lamps_clipped;
}

static double share(size_t part, size_t whole) {
    return whole ? (double)part / (double)whole : NAN;
}

size_t tally_scored(const Tally *tally) {
    const size_t *outcomes = tally->outcomes;
    return outcomes[OUTCOME_CORRECT] + outcomes[OUTCOME_WRONG] + outcomes[OUTCOME_TIMEOUT];
}

size_t tally_catches(const Tally *tally) {
    return tally->outcomes[OUTCOME_FALSE_ALARM] + tally->outcomes[OUTCOME_CORRECT_REJECTION];
}

double tally_accuracy(const Tally *tally) {
    return share(tally->outcomes[OUTCOME_CORRECT], tally_scored(tally));
}

double tally_wrong_share(const Tally *tally) {
    size_t wrong = tally->outcomes[OUTCOME_WRONG];
    return share(wrong, wrong + tally->outcomes[OUTCOME_CORRECT]);
}

double tally_early_share(const Tally *tally) {
    return share(tally->outcomes[OUTCOME_EARLY], tally->attempts);
}

double tally_false_alarms(const Tally *tally) {
    return share(tally->outcomes[OUTCOME_FALSE_ALARM], tally_catches(tally));
}

double tally_dropped_share(const Tally *tally) {
    return share(tally->dropped_frames, tally->frames + tally->dropped_frames);
}

bool tally_is_mostly_wrong(const Tally *tally) {
    const size_t fewest = 4; // that are more than a slip or two
    return tally->outcomes[OUTCOME_WRONG] >= fewest && tally_wrong_share(tally) > 0.5;
}

double tally_share_for(const Tally *tally, ExclusionRule rule) {
    static double (*const SHARES[EXCLUSION_RULE_COUNT])(const Tally *) = {
        [EXCLUDE_MIN_ACCURACY] = tally_accuracy,
        [EXCLUDE_MAX_EARLY_SHARE] = tally_early_share,
        [EXCLUDE_MAX_FALSE_ALARMS] = tally_false_alarms,
        [EXCLUDE_MAX_DROPPED_SHARE] = tally_dropped_share};
    return SHARES[rule](tally);
}

bool tally_breaks(const Tally *tally, const Protocol *protocol, ExclusionRule rule) {
    double found = tally_share_for(tally, rule), limit = protocol->exclude[rule];
    return rule == EXCLUDE_MIN_ACCURACY ? found < limit : found > limit;
}
