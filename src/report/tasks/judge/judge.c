// Approach or withdrawal: the result is the distance that closes before the right answer.
#include "report/tasks/speeded/speeded.h"

#include <math.h>

#include "stats/signal.h"

static const double METRES_PER_FOOT = 0.3048;

// The signal is an approach. A timeout is half of each answer, as it is for thresholds.
static Sensitivity discrimination(const SubjectTrials *own) {
    double said_approach[2] = {0}, shown[2] = {0};
    for (size_t i = 0; i < own->trials.count; i++) {
        const Observation *trial = own->trials.trials[i];
        bool is_approach = trial->direction == DIRECTION_APPROACH;
        Outcome outcome = trial->attempt.outcome;
        shown[is_approach]++;
        said_approach[is_approach] +=
            outcome == OUTCOME_TIMEOUT ? 0.5 : (outcome == OUTCOME_CORRECT) == is_approach;
    }
    return signal_sensitivity(said_approach[1], shown[1], said_approach[0], shown[0]);
}

static double d_prime(const SubjectTrials *own) {
    return discrimination(own).d_prime;
}

static double criterion(const SubjectTrials *own) {
    return discrimination(own).criterion;
}

static const Measure D_PRIME = {"d_prime", "d′ for the direction", "",
                                2,         MEASURE_UNBOUNDED,      .of_subject = d_prime};
static const Measure CRITERION = {"criterion",       "criterion for the direction", "", 2,
                                  MEASURE_UNBOUNDED, .of_subject = criterion};

static const char *feet_and_seconds(const Chapter *chapter, Side side, size_t row) {
    (void)side;
    const SpeededResults *own = chapter->own;
    Arena *arena = chapter->arena;
    const ComparisonPanel *closed = &own->closed->panels[0], *time = &own->time->panels[0];
    if (own->closed->has_differences)
        return arena_printf(
            arena, "%s ft, %s s",
            wording_signed(arena, closed->differences[row].mean / METRES_PER_FOOT, 1),
            wording_signed(arena, time->differences[row].mean, 2));
    return arena_printf(arena, "%s ft, %s s",
                        wording_fixed(arena, closed->estimates[row].mean / METRES_PER_FOOT, 1),
                        wording_fixed(arena, time->estimates[row].mean, 2));
}

static void analyse(Chapter *chapter) {
    SpeededResults *own = speeded_analyse(chapter, &MEASURE_ACCURACY);
    own->time_without_wrong =
        chapter_compare(chapter, &MEASURE_TIME_WITHOUT_WRONG, SIDE_APPROACH, SIDE_WITHDRAW);
    own->closed_without_wrong =
        chapter_compare(chapter, &MEASURE_CLOSED_WITHOUT_WRONG, SIDE_APPROACH, SIDE_APPROACH);
    own->d_prime = chapter_compare(chapter, &D_PRIME, SIDE_BOTH, SIDE_BOTH);
    own->criterion = chapter_compare(chapter, &CRITERION, SIDE_BOTH, SIDE_BOTH);
    if (own->thresholds) return;
    chapter->timed.comparison = own->time;
    bool any_wrong = chapter->cohort->tally.outcomes[OUTCOME_WRONG] > 0;
    chapter_add_headline(
        chapter,
        (Headline){
            .comparison = own->closed,
            .question = arena_printf(chapter->arena,
                                     "%s closed before the driver responds, when %s slows %s",
                                     own->closed->has_differences ? "Extra distance" : "Distance",
                                     vehicle_text(chapter), speeded_changes_text(chapter, true)),
            .note = "This includes the time to press the key, and no braking.",
            .second_way = any_wrong ? own->closed_without_wrong : NULL,
            .second_way_name = "Without the wrong answers",
            .disagreement = "A wrong answer counts as a slow detection in the large number, and is "
                            "left out of the other. So these conditions may differ in errors "
                            "rather than in speed: see “Accuracy”.",
            .aside = feet_and_seconds,
            .doubt = speeded_doubt});
}

static void write_sections(const Chapter *chapter) {
    const SpeededResults *own = chapter->own;
    if (own->thresholds) section_tracks(chapter, own->thresholds);
    section_distance_closed(chapter, !own->thresholds);
    section_reaction_time(chapter, chapter->headline_count == 0);
    section_distributions(chapter);
    section_accuracy(chapter, "Accuracy",
                     "This is the share of speed changes that got the right answer in time. Wrong "
                     "answers and timeouts both count against it.");
    section_sensitivity(chapter);
    section_psychometric(chapter);
    section_looming(chapter);
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    speeded_describe_change(chapter, text);
    Shown keys = {0};
    for (size_t i = 0; i < cohort->session_count; i++)
        shown_note_text(&keys, chapter->arena,
                        arena_printf(chapter->arena, "“%s” for approach and “%s” for withdrawal",
                                     cohort->sessions[i]->keys[0], cohort->sessions[i]->keys[1]));
    buffer_printf(text, "The subject had %s to press %s%s. ", parameter_text(chapter, "timeout_s"),
                  shown_texts_text(chapter->arena, &keys),
                  keys.count > 1 ? ", counterbalanced over subjects" : "");
}

// The vehicles' speeds are seldom what such a study is about.
static bool pools(const Protocol *protocol, const Dimension *dimension) {
    (void)protocol;
    return dimension->is_change || dimension_sets(dimension, PARAM_AT(plow_speed_mph));
}

const ReportTask REPORT_JUDGE = {
    .name = "judge",
    .details = {sizeof(SpeededDetail), speeded_read},
    .layout = {.parts_directions = true, .pools = pools},
    .right_answers = "right answers",
    .analyse = analyse,
    .write_sections = write_sections,
    .describe_trial = describe_trial,
    .describe_measures = speeded_describe_measures,
};
