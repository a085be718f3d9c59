#include "report/tasks/speeded/speeded.h"

#include <math.h>

#include "base/memory.h"
#include "stats/signal.h"
#include "stats/survival.h"
#include "world/motion/script.h"

void speeded_read(const Protocol *protocol, const TrialRecord *record, void *detail) {
    (void)protocol;
    const Params *params = &record->trial.params;
    MotionScript script = script_of(params, record->trial.seed);
    *(SpeededDetail *)detail =
        (SpeededDetail){params->speed_delta_mph, params->accel_mps2, script.change_mps,
                        script.ramp_s, record->looming_at_response_rad_s};
}

typedef struct {
    bool is_distance, leaves_out_wrong;
} Completion;

// What the change of speed has taken off the gap.
static double closed_m(const SpeededDetail *detail, double time_s) {
    MotionScript script = {.change_mps = detail->change_mps, .ramp_s = detail->ramp_s};
    return -script_at(&script, time_s).gap_m;
}

// Distances are completed for each unit of the change, so that a censored trial keeps its own size.
static double size_of(const Completion *how, const Observation *trial) {
    const SpeededDetail *detail = trial->detail;
    return how->is_distance ? fabs(detail->speed_delta_mph + detail->accel_mps2) : 1;
}

// The mean of these values is that of the subject's Kaplan-Meier curve. Distance is completed apart
// from time, since during a ramp it is not in proportion to it.
static void complete(const SubjectTrials *own, double *values) {
    const Completion *how = own->measure->context;
    Latency *latencies = NEW(Latency, own->trials.count);
    size_t count = 0;
    for (size_t i = 0; i < own->trials.count; i++) {
        const Observation *trial = own->trials.trials[i];
        values[i] = NAN;
        if (how->leaves_out_wrong && trial->attempt.outcome == OUTCOME_WRONG) continue;
        bool censored = trial->attempt.outcome != OUTCOME_CORRECT;
        double until_s =
            fmin(fmax(trial->time_s, censored ? own->breakdown->shortest_timeout_s : 0),
                 own->breakdown->limit_s);
        double value = how->is_distance ? closed_m(trial->detail, until_s) : until_s;
        latencies[count++] = (Latency){trial->time_s, censored, i, value / size_of(how, trial)};
    }
    survival_complete(latencies, count);
    for (const Latency *latency = latencies; latency < latencies + count; latency++)
        values[latency->tag] = latency->value * size_of(how, own->trials.trials[latency->tag]);
    free(latencies);
}

#define COMPLETED(table_key, words, in_unit, distance, without_wrong, r)                           \
    {                                                                                              \
        .key = (table_key), .name = (words), .unit = (in_unit), .decimals = 2, .high = INFINITY,   \
        .has_bars = (distance), .context = &(const Completion){distance, without_wrong},           \
        .of_trials = complete, .in_r = (r), .r_piece = "times"                                     \
    }

const Measure MEASURE_TIME = COMPLETED("rt_s", "reaction time", "s", false, false, "completed()");
const Measure MEASURE_CLOSED =
    COMPLETED("closed_m", "distance closed", "m", true, false, "closed()");
const Measure MEASURE_TIME_WITHOUT_WRONG =
    COMPLETED("rt_without_wrong_s", "time without wrong answers", "s", false, true, NULL);
const Measure MEASURE_CLOSED_WITHOUT_WRONG =
    COMPLETED("closed_without_wrong_m", "distance without wrong answers", "m", true, true,
              "closed(left_out = \"wrong\")");

static double percent_right(const Observation *trial) {
    return trial->attempt.outcome == OUTCOME_CORRECT ? 100 : 0;
}

static double percent_false_alarm(const Observation *trial) {
    return trial->attempt.outcome == OUTCOME_FALSE_ALARM ? 100 : 0;
}

static double log_looming(const Observation *trial) {
    const SpeededDetail *detail = trial->detail;
    double size_mrad_s = fabs(detail->looming_rad_s) * 1000;
    return trial->attempt.outcome == OUTCOME_CORRECT && size_mrad_s > 0 ? log10(size_mrad_s) : NAN;
}

const Measure MEASURE_ACCURACY = {"accuracy", "right answers", MEASURE_IN_PERCENT,
                                  .of_trial = percent_right};
const Measure MEASURE_FALSE_ALARMS = {"false_alarms", "false alarms", MEASURE_IN_PERCENT,
                                      .of_trial = percent_false_alarm};
const Measure MEASURE_LOOMING = {"looming_mrad_s",  "looming rate",      "mrad/s",
                                 MEASURE_UNBOUNDED, .logarithmic = true, .of_trial = log_looming};

// Any press counts as "yes". Catch trials have no size of change, so all sizes share them.
static Sensitivity detection(const SubjectTrials *own) {
    const Grouping *grouping = own->breakdown->grouping;
    size_t catches = 0, alarms = 0;
    for (size_t row = 0; row < grouping->count; row++) {
        if (grouping->rows[row].scene != grouping->rows[own->row].scene) continue;
        TrialSet set =
            breakdown_subject_trials(NULL, own->breakdown, row, SIDE_CATCH, own->subject);
        catches += set.count;
        alarms += trial_set_count_of(set, OUTCOME_FALSE_ALARM);
    }
    size_t presses = own->trials.count - trial_set_count_of(own->trials, OUTCOME_TIMEOUT);
    return signal_sensitivity((double)presses, (double)own->trials.count, (double)alarms,
                              (double)catches);
}

static double detection_d_prime(const SubjectTrials *own) {
    return detection(own).d_prime;
}

static double detection_criterion(const SubjectTrials *own) {
    return detection(own).criterion;
}

const Measure MEASURE_DETECTION_D_PRIME = {"detection_d_prime",
                                           "d′ for a change",
                                           "",
                                           2,
                                           MEASURE_UNBOUNDED,
                                           .of_subject = detection_d_prime};
const Measure MEASURE_DETECTION_CRITERION = {
    "detection_criterion", "criterion for a change",         "", 2,
    MEASURE_UNBOUNDED,     .of_subject = detection_criterion};
