#include "report/data/measure.h"

#include <math.h>

#include "protocol/adaptive.h"
#include "report/prose/wording.h"

static double time_of(const ScoredTrial *entry) {
    return entry->completed_s;
}

static double percent_right(const ScoredTrial *entry) {
    return entry->observation->outcome == OUTCOME_CORRECT ? 100 : 0;
}

static double percent_false_alarm(const ScoredTrial *entry) {
    return entry->observation->outcome == OUTCOME_FALSE_ALARM ? 100 : 0;
}

static double closed_m(const ScoredTrial *entry) {
    return -entry->observation->speed_delta_mph * entry->closed_m_per_mph;
}

static double log_looming(const ScoredTrial *entry) {
    double size_mrad_s = fabs(entry->observation->looming_rad_s) * 1000;
    bool detected = entry->observation->outcome == OUTCOME_CORRECT && size_mrad_s > 0;
    return detected ? log10(size_mrad_s) : NAN;
}

static double threshold(const ScoredTrial *entry) {
    return entry->observation->threshold;
}

static double log_threshold(const ScoredTrial *entry) {
    return log10(entry->observation->threshold);
}

const Measure MEASURE_TIME = {
    .name = "reaction time", .unit = "s", .decimals = 2, .high = INFINITY, .of = time_of};
const Measure MEASURE_ACCURACY = {.name = "right answers",
                                  .unit = "%",
                                  .decimals = 1,
                                  .high = 100,
                                  .is_percent = true,
                                  .of = percent_right};
const Measure MEASURE_FALSE_ALARMS = {.name = "false alarms",
                                      .unit = "%",
                                      .decimals = 1,
                                      .high = 100,
                                      .is_percent = true,
                                      .of = percent_false_alarm};
const Measure MEASURE_CLOSED = {.name = "distance closed",
                                .unit = "m",
                                .decimals = 2,
                                .high = INFINITY,
                                .has_bars = true,
                                .of = closed_m};
const Measure MEASURE_LOOMING = {.name = "looming rate",
                                 .unit = "mrad/s",
                                 .low = -INFINITY,
                                 .high = INFINITY,
                                 .logarithmic = true,
                                 .of = log_looming};

Measure measure_threshold(Arena *arena, const Adaptive *adaptive) {
    const char *parameter = adaptive->param->name;
    bool logarithmic = adaptive->log_scale;
    return (Measure){
        .name = arena_printf(arena, "%s at threshold", wording_name(arena, parameter)),
        .unit = wording_unit(parameter),
        .decimals = (int)fmax(0, 3 - ceil(log10(adaptive->high - adaptive->low))),
        .low = logarithmic ? -INFINITY : adaptive->param->low,
        .high = logarithmic ? INFINITY : adaptive->param->high,
        .logarithmic = logarithmic,
        .is_per_track = true,
        .of = logarithmic ? log_threshold : threshold,
    };
}

const char *measure_text(Arena *arena, const Measure *measure, double value) {
    if (measure->logarithmic) return wording_rounded(arena, pow(10, value));
    return wording_fixed(arena, value, measure->decimals);
}

const char *measure_difference_text(Arena *arena, const Measure *measure, double difference) {
    if (!measure->logarithmic || isnan(difference))
        return wording_signed(arena, difference, measure->decimals);
    return arena_printf(arena, "×%s", wording_fixed(arena, pow(10, difference), 2));
}

const char *measure_title(Arena *arena, const Measure *measure) {
    if (!*measure->unit) return measure->name;
    return arena_printf(arena, "%s (%s)", measure->name, measure->unit);
}
