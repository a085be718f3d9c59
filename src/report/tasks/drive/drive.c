#include "report/tasks/drive/drive.h"

typedef struct {
    double values[DRIVE_MEASURE_COUNT];
} DriveDetail;

static void read_detail(const Protocol *protocol, const TrialRecord *record, void *detail) {
    bool collided = record->outcome == OUTCOME_COLLISION;
    *(DriveDetail *)detail = (DriveDetail){{
        [DRIVE_COLLISIONS] = collided ? 100 : 0,
        [DRIVE_IMPACT_OR_ZERO] = collided ? record->impact_speed_mps : 0,
        [DRIVE_IMPACT] = record->impact_speed_mps,
        [DRIVE_BRAKED] = isnan(record->brake_rt_ms) ? 0 : 100,
        [DRIVE_BRAKE_TIME] = record->brake_rt_ms / 1000,
        [DRIVE_RELEASE_TIME] = record->release_rt_ms / 1000,
        [DRIVE_LEAST_TTC] = record->min_ttc_s,
        [DRIVE_LEAST_GAP] = record->min_gap_m,
        [DRIVE_HEADWAY] = record->mean_headway_s,
        [DRIVE_SPEED] = record->mean_speed_mps,
        [DRIVE_OUT_OF_SIGHT] = record->out_of_sight_s,
        [DRIVE_LANE_SD] = protocol->task.steering ? record->lane_sd_m : NAN,
        [DRIVE_PROBE_TIME] = record->probe_rt_ms / 1000,
        [DRIVE_PROBE_HITS] = 100 * record->probe_hit_share,
        [DRIVE_COHERENCE] = record->coherence,
        [DRIVE_GAIN] = record->gain,
        [DRIVE_DELAY] = record->delay_s,
    }};
    // What happened before the onset is not the condition's doing.
    for (size_t i = 0; i < DRIVE_MEASURE_COUNT && record->ended_s < 0; i++)
        ((DriveDetail *)detail)->values[i] = NAN;
}

bool drive_reached_onset(const Observation *drive) {
    return !isnan(((const DriveDetail *)drive->detail)->values[DRIVE_COLLISIONS]);
}

size_t drive_count_ends(TrialSet set, Outcome outcome, size_t *drives) {
    size_t count = *drives = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (!drive_reached_onset(set.trials[i])) continue;
        ++*drives;
        count += set.trials[i]->attempt.outcome == outcome;
    }
    return count;
}

Estimate drive_collision_rate(TrialSet set) {
    size_t drives = 0, collisions = drive_count_ends(set, OUTCOME_COLLISION, &drives);
    return stats_proportion(collisions, drives);
}

static const Measure MEASURES[DRIVE_MEASURE_COUNT] = {
    [DRIVE_COLLISIONS] = {"collisions", "collisions", MEASURE_IN_PERCENT,
                          .in_r = "ifelse(ended_s < 0, NA, as.numeric(outcome == \"collision\"))"},
    [DRIVE_IMPACT_OR_ZERO] =
        {"impact_or_zero_mps", "impact speed over all drives", "m/s", 2, .high = INFINITY,
         .in_r = "ifelse(ended_s < 0, NA, ifelse(outcome == \"collision\", impact_speed_mps, 0))"},
    [DRIVE_IMPACT] = {"impact_speed_mps", "impact speed in collisions", "m/s", 2, .high = INFINITY},
    [DRIVE_BRAKED] = {"braked", "drives with a brake time", MEASURE_IN_PERCENT},
    [DRIVE_BRAKE_TIME] = {"brake_rt_s", "time to the brake", "s", 2, .high = INFINITY},
    [DRIVE_RELEASE_TIME] = {"release_rt_s", "time to lifting off", "s", 2, .high = INFINITY},
    [DRIVE_LEAST_TTC] = {"min_ttc_s", "smallest time to collision", "s", 2, .high = INFINITY,
                         .in_r = "min_ttc_s"},
    [DRIVE_LEAST_GAP] = {"min_gap_m", "smallest gap", "m", 1, .high = INFINITY},
    [DRIVE_HEADWAY] = {"mean_headway_s", "time headway", "s", 2, .high = INFINITY,
                       .in_r = "mean_headway_s"},
    [DRIVE_SPEED] = {"mean_speed_mps", "mean speed", "m/s", 2, .high = INFINITY},
    [DRIVE_OUT_OF_SIGHT] = {"out_of_sight_s", "time out of sight", "s", 1, .high = INFINITY},
    [DRIVE_LANE_SD] = {"lane_sd_m", "spread of the place in the lane", "m", 3, .high = INFINITY},
    [DRIVE_PROBE_TIME] = {"probe_rt_s", "time to answer a probe", "s", 3, .high = INFINITY},
    [DRIVE_PROBE_HITS] = {"probe_hits_percent", "probes answered", "%", 1, .high = 100},
    [DRIVE_COHERENCE] = {"coherence", "coherence", "", 3, .high = 1},
    [DRIVE_GAIN] = {"gain", "gain", "", 2, .high = INFINITY},
    [DRIVE_DELAY] = {"delay_s", "delay", "s", 2, MEASURE_UNBOUNDED},
};

// A measure's context is its own row of MEASURES.
static void values_of(const SubjectTrials *own, double *values) {
    ptrdiff_t index = (const Measure *)own->measure->context - MEASURES;
    for (size_t i = 0; i < own->trials.count; i++)
        values[i] = ((const DriveDetail *)own->trials.trials[i]->detail)->values[index];
}

static const char *count_text(const Chapter *chapter, Side side, size_t row) {
    Estimate rate = drive_collision_rate(breakdown_trials(chapter->conditions, row, side));
    return arena_printf(chapter->arena, "%.0f of %s (%.0f to %.0f%%)", rate.mean * (double)rate.n,
                        wording_count(chapter->arena, rate.n, "drive"), fabs(100 * rate.low),
                        100 * rate.high);
}

static const char *impact_text(const Chapter *chapter, Side side, size_t row) {
    (void)side;
    const Comparison *impact = ((const DriveResults *)chapter->own)->of[DRIVE_IMPACT];
    if (isnan(impact->panels[0].estimates[row].mean)) return NULL;
    return arena_printf(chapter->arena, "%s in its collisions",
                        comparison_mean_text(chapter->arena, impact, 0, row));
}

static void warn_of_other_ends(Chapter *chapter) {
    const Tally *tally = &chapter->cohort->tally;
    size_t count = 0, before_onset = 0;
    for (size_t i = 0; i < chapter->cohort->count; i++) {
        const Observation *drive = &chapter->cohort->observations[i];
        Outcome outcome = drive->attempt.outcome;
        if (drive_reached_onset(drive))
            count += outcome == OUTCOME_LEFT_ROAD || outcome == OUTCOME_PASSED;
        else
            before_onset += outcome_completes(outcome);
    }
    if (before_onset > 0)
        chapter_caution(chapter, "lost drives",
                        "%zu of %s ended before the onset, and count in no measure.", before_onset,
                        wording_count(chapter->arena, tally->completed, "drive"));
    if (count > 0)
        chapter_caution(chapter, "drives cut short",
                        "%zu of %s ended off the road or beside the plow. They count as no "
                        "collision, though they were not safe.",
                        count, wording_count(chapter->arena, tally->completed, "drive"));
}

// With no collision there is nothing to compare, so the margin that was left leads.
static void add_safe_headline(Chapter *chapter, const DriveResults *own, const char *when) {
    Arena *arena = chapter->arena;
    size_t drives = 0;
    double highest = 0;
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++) {
        Estimate rate = drive_collision_rate(breakdown_trials(chapter->conditions, row, own->side));
        drives += rate.n;
        highest = fmax(highest, rate.high);
    }
    chapter->opening =
        arena_printf(arena,
                     "No collisions%s, in %s. Each condition's rate has a 95%% "
                     "interval within 0 to %s.",
                     when, wording_count(arena, drives, "drive"), wording_percent(arena, highest));
    const Comparison *margin =
        own->of[own->side == SIDE_APPROACH ? DRIVE_LEAST_TTC : DRIVE_HEADWAY];
    chapter_add_headline(
        chapter, (Headline){.comparison = margin,
                            .question = arena_printf(
                                arena, "%s %s", margin->has_differences ? "Change in the" : "The",
                                margin->measure->name)});
}

static void add_headlines(Chapter *chapter, const DriveResults *own) {
    bool compares = own->of[DRIVE_COLLISIONS]->has_differences;
    const char *when = own->side == SIDE_APPROACH
                           ? arena_printf(chapter->arena, " when %s slows", vehicle_text(chapter))
                           : "";
    if (!own->of[DRIVE_COLLISIONS]->has_values) return;
    if (!own->of[DRIVE_IMPACT]->has_values) {
        add_safe_headline(chapter, own, when);
        return;
    }
    chapter_add_headline(
        chapter,
        (Headline){.comparison = own->of[DRIVE_COLLISIONS],
                   .question = arena_printf(chapter->arena, "%s%s",
                                            compares ? "Extra collisions" : "Collisions", when),
                   .note = "In brackets is Wilson's 95% interval for the pooled drives.",
                   .aside = count_text});
    chapter_add_headline(chapter,
                         (Headline){.comparison = own->of[DRIVE_IMPACT_OR_ZERO],
                                    .question = compares ? "Extra impact speed" : "Impact speed",
                                    .note = "Impact speed is the closing speed, and counts as 0 in "
                                            "a drive without a collision.",
                                    .aside = impact_text});
}

static void analyse(Chapter *chapter) {
    DriveResults *own = ARENA_NEW(chapter->arena, DriveResults, 1);
    chapter->own = own;
    own->side = SIDE_ALL;
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++)
        if (breakdown_trials(chapter->conditions, row, SIDE_APPROACH).count > 0)
            own->side = SIDE_APPROACH;
    for (size_t i = 0; i < DRIVE_MEASURE_COUNT; i++) {
        Measure measure = MEASURES[i];
        measure.context = &MEASURES[i];
        measure.of_trials = values_of;
        own->of[i] = chapter_compare(chapter, &measure, own->side, own->side);
    }
    chapter_add_overview(chapter, own->of[DRIVE_COLLISIONS]);
    chapter_add_overview(chapter,
                         own->of[own->side == SIDE_ALL ? DRIVE_HEADWAY : DRIVE_BRAKE_TIME]);
    chapter->planned.comparison = own->of[DRIVE_HEADWAY];
    if (own->side == SIDE_APPROACH) {
        chapter->planned = (PowerTarget){own->of[DRIVE_COLLISIONS], .companions = 1};
        chapter->timed.comparison = own->of[DRIVE_BRAKE_TIME];
    }
    warn_of_other_ends(chapter);
    add_headlines(chapter, own);
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    const TaskOptions *task = &cohort->protocol->task;
    const Shown *accel = cohort_shown(cohort, "accel_mps2"),
                *step = cohort_shown(cohort, "speed_delta_mph");
    describe_following(chapter, text);
    buffer_printf(
        text, "The subject worked the throttle and the brake%s, on a road with a friction of %s. ",
        task->steering ? " and steered" : ", while the car kept its lane",
        parameter_text(chapter, "friction"));
    buffer_printf(text, "The onset came after %s. ", parameter_drawn_text(chapter, "foreperiod_s"));
    if (accel->low < 0 || accel->high > 0)
        buffer_printf(text, "From then the plow's acceleration was %s. ",
                      parameter_text(chapter, "accel_mps2"));
    if (step->low < 0 || step->high > 0)
        buffer_printf(text, "The plow's speed then changed by %s. ",
                      parameter_text(chapter, "speed_delta_mph"));
    if (((const DriveResults *)chapter->own)->of[DRIVE_GAIN]->has_values)
        buffer_add(text, "From then the plow's speed varied as a sum of sines with drawn phases. ");
    if (task->probe)
        buffer_printf(text, "A probe appeared every %g to %g s, to be answered with a key. ",
                      task->probe->low, task->probe->high);
    buffer_printf(text, "A drive lasted %s from the onset, or until a collision. ",
                  parameter_text(chapter, "timeout_s"));
}

static void describe_measures(const Chapter *chapter, Buffer *text) {
    const DriveResults *own = chapter->own;
    buffer_printf(text,
                  "Each measure was averaged for each subject and condition, over the drives that "
                  "reached the onset%s. Impact speed was the closing speed at contact, taken as 0 "
                  "without a collision. ",
                  own->side == SIDE_APPROACH ? " and in which the plow slowed" : "");
    if (own->of[DRIVE_GAIN]->has_values)
        buffer_add(text, "Coherence, gain and delay between the two speeds were found by Welch's "
                         "method at the sines' frequencies, and weighted by their power. ");
}

const ReportTask REPORT_DRIVE = {
    .name = "drive",
    .details = {sizeof(DriveDetail), read_detail},
    .layout = {.parts_directions = true},
    .analyse = analyse,
    .write_sections = drive_write_sections,
    .describe_trial = describe_trial,
    .describe_measures = describe_measures,
};
