#include "session/record.h"

const char *data_source_name(DataSource source) {
    static const char *const names[] = {"subject", "pilot", "simulated"};
    return names[source];
}

const char *outcome_name(Outcome outcome) {
    static const char *const names[] = {
        "correct", "wrong", "timeout", "false_alarm", "correct_rejection", "early", "interrupted",
    };
    return names[outcome];
}

const char *direction_name(Direction direction) {
    static const char *const names[] = {"none", "approach", "withdraw"};
    return names[direction];
}

const char *phase_name(Phase phase) {
    return phase == PHASE_PRACTICE ? "practice" : "main";
}

bool outcome_completes(Outcome outcome) {
    return outcome != OUTCOME_EARLY && outcome != OUTCOME_INTERRUPTED;
}

bool outcome_is_right(Outcome outcome) {
    return outcome == OUTCOME_CORRECT || outcome == OUTCOME_CORRECT_REJECTION;
}
