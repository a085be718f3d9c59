#include "report/tasks/speeded/speeded.h"

#include <math.h>

#include "protocol/adaptive.h"

// Answers that came in time, but after another condition's timeout.
static size_t count_cut(const Breakdown *breakdown, TrialSet set) {
    size_t count = 0;
    for (size_t i = 0; i < set.count; i++)
        count += set.trials[i]->attempt.outcome != OUTCOME_TIMEOUT &&
                 set.trials[i]->time_s > breakdown->limit_s;
    return count;
}

static double censored_share(const Breakdown *breakdown, size_t row, Side side) {
    TrialSet set = breakdown_trials(breakdown, row, side);
    size_t count = trial_set_count_of(set, OUTCOME_TIMEOUT) + count_cut(breakdown, set);
    return set.count ? (double)count / (double)set.count : 0;
}

static const double MUCH_CENSORED = 0.1; // by judgement

const char *speeded_doubt(const Chapter *chapter, Side side, size_t row) {
    const Breakdown *breakdown = chapter->conditions;
    size_t reference = breakdown->grouping->rows[row].reference;
    if (censored_share(breakdown, row, side) < MUCH_CENSORED &&
        censored_share(breakdown, reference, side) < MUCH_CENSORED)
        return NULL;
    return arena_printf(chapter->arena,
                        "Many trials had no answer by %s s, and count only up to then.",
                        wording_brief(chapter->arena, breakdown->limit_s, 3));
}

static void warn_of_timeouts(Chapter *chapter, Side side) {
    const Breakdown *breakdown = chapter->conditions;
    size_t worst = 0;
    for (size_t row = 1; row < breakdown->grouping->count; row++)
        if (censored_share(breakdown, row, side) > censored_share(breakdown, worst, side))
            worst = row;
    if (censored_share(breakdown, worst, side) < MUCH_CENSORED) return;
    chapter_caution(chapter, NULL,
                    "%s: trials with no answer by %s s reach %s (%s). A mean with many of them is "
                    "a lower bound.",
                    side_name(side), wording_brief(chapter->arena, breakdown->limit_s, 3),
                    wording_percent(chapter->arena, censored_share(breakdown, worst, side)),
                    chapter_row_label(chapter, worst));
}

static void warn_of_unequal_timeouts(Chapter *chapter) {
    const Breakdown *breakdown = chapter->conditions;
    size_t cut = 0;
    for (size_t row = 0; row < breakdown->grouping->count; row++)
        cut += count_cut(breakdown, breakdown_trials(breakdown, row, SIDE_BOTH));
    if (cut == 0) return;
    const char *limit = wording_brief(chapter->arena, breakdown->limit_s, 3);
    chapter_caution(chapter, "unequal timeouts",
                    "The conditions had different timeouts. Trials timed out at %s s, so to "
                    "compare like with like, %s that came later elsewhere %s cut to %s s.",
                    limit, wording_count(chapter->arena, cut, "answer"), cut == 1 ? "is" : "are",
                    limit);
}

static double level_of_track(const Observation *trial) {
    return trial->level;
}

// Against the adaptive level, or else each factor with three or more numbers. A track evens out
// accuracy over the factors, so only its own level is fitted.
static void fit_curves(Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    if (adaptive) {
        CurveDef def = {.parameter = adaptive->param->name,
                        .level_of = level_of_track,
                        .timeout_score = adaptive->timeout_is_guess ? 0.5 : 0,
                        .first = adaptive->by_direction ? SIDE_APPROACH : SIDE_BOTH,
                        .last = adaptive->by_direction ? SIDE_WITHDRAW : SIDE_BOTH};
        if (curve_def_measure(&def, chapter->cohort, adaptive->log_scale))
            chapter_fit_curves(chapter, &def);
        return;
    }
    for (size_t i = 0; i < chapter->layout->count; i++) {
        const Dimension *dimension = &chapter->layout->dimensions[i];
        // The speed that both vehicles share does nothing to the plow's image.
        if (!dimension->param || dimension_sets(dimension, PARAM_AT(plow_speed_mph))) continue;
        CurveDef def = {.parameter = chapter->cohort->study->factors[i].name,
                        .dimension = dimension,
                        .first = SIDE_APPROACH,
                        .last = SIDE_WITHDRAW};
        if (curve_def_measure(&def, chapter->cohort, true)) chapter_fit_curves(chapter, &def);
    }
}

SpeededResults *speeded_analyse(Chapter *chapter, const Measure *accuracy) {
    SpeededResults *own = ARENA_NEW(chapter->arena, SpeededResults, 1);
    chapter->own = own;
    own->time = chapter_compare(chapter, &MEASURE_TIME, SIDE_APPROACH, SIDE_WITHDRAW);
    own->closed = chapter_compare(chapter, &MEASURE_CLOSED, SIDE_APPROACH, SIDE_APPROACH);
    own->accuracy = chapter_compare(chapter, accuracy, SIDE_APPROACH, SIDE_WITHDRAW);
    own->false_alarms = chapter_compare(chapter, &MEASURE_FALSE_ALARMS, SIDE_CATCH, SIDE_CATCH);
    own->looming = chapter_compare(chapter, &MEASURE_LOOMING, SIDE_APPROACH, SIDE_WITHDRAW);
    own->detection_d_prime =
        chapter_compare(chapter, &MEASURE_DETECTION_D_PRIME, SIDE_APPROACH, SIDE_WITHDRAW);
    own->detection_criterion =
        chapter_compare(chapter, &MEASURE_DETECTION_CRITERION, SIDE_APPROACH, SIDE_WITHDRAW);
    chapter_add_overview(chapter, own->time);
    chapter_add_overview(chapter, own->accuracy);
    if (own->time->has_values) fit_curves(chapter);
    if (chapter->cohort->adaptive) {
        own->thresholds = tracks_compare_thresholds(chapter);
        tracks_add_headline(chapter, own->thresholds);
        return own;
    }
    warn_of_timeouts(chapter, SIDE_APPROACH);
    warn_of_timeouts(chapter, SIDE_WITHDRAW);
    warn_of_unequal_timeouts(chapter);
    return own;
}

const char *speeded_changes_text(const Chapter *chapter, bool approach_only) {
    Shown steps = {0}, rates = {0};
    for (size_t i = 0; i < chapter->cohort->count; i++) {
        const Observation *trial = &chapter->cohort->observations[i];
        const SpeededDetail *detail = trial->detail;
        if (approach_only && trial->direction != DIRECTION_APPROACH) continue;
        if (detail->speed_delta_mph != 0) shown_note_number(&steps, fabs(detail->speed_delta_mph));
        if (detail->accel_mps2 != 0) shown_note_number(&rates, fabs(detail->accel_mps2));
    }
    return arena_printf(chapter->arena, "%s%s%s%s%s", steps.count ? "by " : "",
                        steps.count ? parameter_numbers_text(chapter, "speed_delta_mph", steps)
                                    : "",
                        steps.count && rates.count ? " or " : "", rates.count ? "at " : "",
                        rates.count ? parameter_numbers_text(chapter, "accel_mps2", rates) : "");
}

void speeded_describe_change(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    size_t catches = tally_catches(&cohort->tally);
    describe_following(chapter, text);
    if (catches == cohort->tally.completed) return;
    const Shown *steps = cohort_shown(cohort, "speed_delta_mph");
    buffer_printf(text, "After a wait of %s, its speed changed %s",
                  parameter_drawn_text(chapter, "foreperiod_s"),
                  speeded_changes_text(chapter, false));
    if (cohort_shown(cohort, "ramp_s")->high > 0)
        buffer_printf(text, " over %s", parameter_text(chapter, "ramp_s"));
    else if (steps->low < 0 || steps->high > 0)
        buffer_add(text, " in one step");
    if (catches > 0)
        buffer_printf(text, ", except on catch trials (%s)",
                      wording_share(chapter->arena, catches, cohort->tally.completed));
    buffer_add(text, ". ");
    if (cohort_shown(cohort, "visible_s")->count > 0)
        buffer_printf(text, "The scene went blank %s after that. ",
                      parameter_text(chapter, "visible_s"));
}

void speeded_describe_measures(const Chapter *chapter, Buffer *text) {
    const SpeededResults *own = chapter->own;
    Arena *arena = chapter->arena;
    const size_t *outcomes = chapter->cohort->tally.outcomes;
    if (!own->time->has_values) return;
    buffer_printf(text,
                  "Reaction time was estimated for each subject, condition and direction as a "
                  "Kaplan–Meier mean restricted to %s s, with %s",
                  wording_brief(arena, chapter->conditions->limit_s, 3),
                  wording_count(arena, outcomes[OUTCOME_TIMEOUT], "timeout"));
    if (own->time_without_wrong)
        buffer_printf(text, " and %s as censored times, and again without the wrong answers. ",
                      wording_count(arena, outcomes[OUTCOME_WRONG], "wrong answer"));
    else
        buffer_add(text, " as censored times. ");
    if (own->closed->has_values)
        buffer_add(text, "Distance closed is what the slowing took off the gap over those times. ");
    if (own->detection_d_prime->has_values || (own->d_prime && own->d_prime->has_values))
        buffer_add(text, "For d′ and the criterion, half a trial was added to each count. ");
    if (chapter->curves_count > 0)
        buffer_add(text, "Psychometric functions were fitted to each subject by maximum "
                         "likelihood, with a lapse rate of 2% and profile-likelihood intervals. ");
}
