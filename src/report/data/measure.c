#include "report/data/measure.h"

#include <string.h>

#include "base/maths.h"
#include "protocol/adaptive.h"
#include "report/prose/wording.h"

static double threshold(const Observation *trial) {
    return trial->threshold;
}

static double log_threshold(const Observation *trial) {
    return log10(trial->threshold);
}

int measure_decimals_for(double range) {
    return (int)clamp(3 - ceil(log10(range)), 0, 9);
}

const char *measure_key(Arena *arena, const Measure *measure) {
    return measure->logarithmic ? arena_printf(arena, "log10_%s", measure->key) : measure->key;
}

const char *measure_column_in_r(Arena *arena, const char *column, const Setting *named) {
    if (!named->alias) return column;
    return arena_printf(arena, "(%s / %.15g)", column, setting_converted(named, 1));
}

Measure measure_threshold(Arena *arena, const Cohort *cohort) {
    const Adaptive *adaptive = cohort->adaptive, *written = cohort->protocol->adaptive;
    const char *column = measure_column_in_r(arena, "track_threshold",
                                             &(Setting){written->param, .alias = written->alias});
    const char *parameter = adaptive->param->name;
    bool logarithmic = adaptive->log_scale;
    return (Measure){
        .key = "threshold",
        .name = arena_printf(arena, "%s at %s", wording_name(arena, parameter),
                             adaptive->seeks_equality ? "equality" : "threshold"),
        .unit = wording_unit(parameter),
        .decimals = measure_decimals_for(adaptive->high - adaptive->low),
        .low = logarithmic ? -INFINITY : adaptive->param->low,
        .high = logarithmic ? INFINITY : adaptive->param->high,
        .logarithmic = logarithmic,
        .is_per_track = true,
        .of_trial = logarithmic ? log_threshold : threshold,
        .in_r = arena_printf(arena, "by_cell(function(rows) mean(%s%s%s[rows], na.rm = TRUE))",
                             logarithmic ? "log10(" : "", column, logarithmic ? ")" : ""),
    };
}

bool measure_varies_over_trials(const Measure *measure) {
    return !measure->of_subject && !measure->is_per_track;
}

const char *measure_difference_unit(const Measure *measure) {
    return measure->logarithmic ? "" : strcmp(measure->unit, "%") == 0 ? "points" : measure->unit;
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
    return wording_unit_after(arena, measure->name, measure->unit);
}
