// The top of a chapter: its size, its headline numbers and what should temper them.
#include "report/sections/sections.h"

#include "protocol/adaptive.h"

enum { FINDING_LIMIT = 6 };
static const double METRES_PER_FOOT = 0.3048;

const char *subject_noun(const Cohort *cohort) {
    static const char *const NOUNS[] = {"subject", "pilot subject", "simulated subject"};
    return NOUNS[cohort->source];
}

static void add_fact(Html *html, const char *value, const char *name) {
    buffer_add(html->out, "<div>");
    html_element(html, "b", "%s", value);
    html_element(html, "span", " %s", name);
    buffer_add(html->out, "</div>");
}

static void add_facts(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    const size_t *outcomes = cohort->outcomes;
    size_t changes =
        outcomes[OUTCOME_CORRECT] + outcomes[OUTCOME_WRONG] + outcomes[OUTCOME_TIMEOUT];
    buffer_add(chapter->html->out, "\n<div class=facts>");
    add_fact(
        chapter->html, wording_whole(arena, cohort->subject_count),
        arena_printf(arena, "%s%s", subject_noun(cohort), cohort->subject_count == 1 ? "" : "s"));
    add_fact(chapter->html, wording_whole(arena, cohort->completed_count),
             cohort->completed_count == 1 ? "completed trial" : "completed trials");
    add_fact(chapter->html, wording_share(arena, outcomes[OUTCOME_CORRECT], changes),
             "right answers");
    add_fact(chapter->html, wording_share(arena, outcomes[OUTCOME_TIMEOUT], changes), "timed out");
    buffer_add(chapter->html->out, "</div>");
}

static const char *value_with_unit(Arena *arena, const Panel *panel, size_t row) {
    const char *value = measure_text(arena, panel->measure, panel->estimates[row].mean);
    return wording_with_unit(arena, value, panel->measure->unit);
}

// Opens a card, which end_finding closes.
static void begin_finding(const Chapter *chapter, const Panel *panel, size_t row, bool unsure) {
    buffer_add(chapter->html->out, unsure ? "<div class=unsure>" : "<div>");
    html_element(chapter->html, "strong", "%s ", panel->breakdown->grouping->rows[row].label);
}

static void end_finding(const Chapter *chapter, const Panel *panel, size_t row,
                        const char *interval, bool spans_zero) {
    const char *of = panel->measure->logarithmic ? " of the ratio" : " of the difference";
    if (interval)
        html_element(chapter->html, "small", " 95%% interval%s: %s%s.",
                     isnan(panel->differences[row].mean) ? "" : of, interval,
                     spans_zero ? ", so the two may not differ" : "");
    else
        html_element(chapter->html, "small", " These data give no interval.");
    if (panel->measure == &MEASURE_CLOSED) {
        size_t reference = panel->breakdown->grouping->rows[row].reference;
        if (trial_set_is_much_censored(breakdown_trials(panel->breakdown, row, panel->side)) ||
            trial_set_is_much_censored(breakdown_trials(panel->breakdown, reference, panel->side)))
            html_element(chapter->html, "small",
                         " Many trials timed out, and count only up to the timeout.");
    }
    buffer_add(chapter->html->out, "</div>");
}

static void add_difference(const Chapter *chapter, const Panel *panel, size_t row) {
    Arena *arena = chapter->arena;
    const GroupingRow *own = &panel->breakdown->grouping->rows[row];
    const Measure *measure = panel->measure;
    const Difference *difference = &panel->differences[row];
    const char *size = measure_difference_text(arena, measure, difference->mean);
    bool spans_zero = difference->low <= 0 && difference->high >= 0;
    begin_finding(chapter, panel, row, spans_zero || isnan(difference->low));
    html_element(chapter->html, "b", "%s",
                 wording_with_unit(arena, size, measure->logarithmic ? "" : measure->unit));
    if (measure == &MEASURE_CLOSED)
        html_element(chapter->html, "span", " %s ft, %s s",
                     wording_signed(arena, difference->mean / METRES_PER_FOOT, 1),
                     wording_signed(arena, chapter->time.panels[0].differences[row].mean, 2));
    html_element(chapter->html, "p", " %s, against %s for %s.", value_with_unit(arena, panel, row),
                 value_with_unit(arena, panel, own->reference), own->reference_label);
    end_finding(chapter, panel, row, difference_interval_text(arena, measure, difference),
                spans_zero);
}

static void add_level(const Chapter *chapter, const Panel *panel, size_t row) {
    Arena *arena = chapter->arena;
    const Estimate *estimate = &panel->estimates[row];
    begin_finding(chapter, panel, row, false);
    html_element(chapter->html, "b", "%s", value_with_unit(arena, panel, row));
    if (panel->measure == &MEASURE_CLOSED)
        html_element(chapter->html, "span", " %s ft, %s",
                     wording_fixed(arena, estimate->mean / METRES_PER_FOOT, 1),
                     value_with_unit(arena, &chapter->time.panels[0], row));
    end_finding(chapter, panel, row, estimate_interval_text(arena, panel->measure, estimate),
                false);
}

// Each condition's difference from its reference, or with nothing to compare, its own value.
static void add_findings(const Chapter *chapter, const Comparison *comparison, const char *what) {
    if (!comparison_has_values(comparison)) return;
    const Panel *panel = &comparison->panels[0];
    bool compares = comparison->has_differences;
    size_t count = 0;
    html_element(chapter->html, "p class=question", "%s", what);
    buffer_add(chapter->html->out, "\n<div class=findings>");
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++) {
        double value = compares ? panel->differences[row].mean : panel->estimates[row].mean;
        if (!isnan(value) && ++count <= FINDING_LIMIT)
            (compares ? add_difference : add_level)(chapter, panel, row);
    }
    buffer_add(chapter->html->out, "</div>");
    if (count > FINDING_LIMIT)
        html_element(chapter->html, "p class=note",
                     "These are the first %d of %zu. All are in the tables below.", FINDING_LIMIT,
                     count);
}

static void add_threshold_findings(const Chapter *chapter, const Adaptive *adaptive) {
    Arena *arena = chapter->arena;
    Measure measure = measure_threshold(arena, adaptive);
    Side first = adaptive->by_direction ? SIDE_APPROACH : SIDE_BOTH;
    for (Side side = first; side <= (adaptive->by_direction ? SIDE_WITHDRAW : first); side++) {
        Comparison thresholds = comparison_create(arena, chapter->conditions, &measure, side, side);
        add_findings(chapter, &thresholds,
                     arena_printf(arena, "%s: %s", side_name(side), measure.name));
    }
}

static void add_caution(const Chapter *chapter, size_t sessions, const char *fault) {
    if (sessions == 0) return;
    size_t total = chapter->cohort->session_count;
    const char *which = total == 1 ? "The session"
                                   : arena_printf(chapter->arena, "%s of %s",
                                                  wording_whole(chapter->arena, sessions),
                                                  wording_count(chapter->arena, total, "session"));
    html_element(chapter->html, "p class=caution", "%s %s", which, fault);
}

static void add_cautions(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    if (cohort->completed_count == 0)
        html_element(chapter->html, "p class=caution",
                     "No trial of the main phase was completed, so there is nothing to analyse.");
    else if (cohort->subject_count == 1)
        html_element(chapter->html, "p class=caution",
                     "With one subject, intervals and tests are over trials. They describe that "
                     "subject and nobody else.");
    size_t mostly_wrong = 0;
    for (size_t s = 0; s < cohort->subject_count; s++)
        mostly_wrong += subject_is_mostly_wrong(&cohort->subjects[s]);
    if (mostly_wrong > 0)
        html_element(chapter->html, "p class=caution",
                     "%s gave more wrong answers than right ones, and may have mixed up the keys. "
                     "Their trials are still counted.",
                     wording_count(chapter->arena, mostly_wrong, "subject"));
    add_caution(chapter, cohort->faults.unfinished,
                "stopped early, so conditions may not have had the same mix of trials.");
    add_caution(chapter, cohort->faults.unsynced,
                "ran without vertical sync, so reaction times are less certain.");
    add_caution(chapter, cohort->faults.uncalibrated,
                "ran on an uncalibrated display, so contrasts and visual angles are nominal.");
    if (cohort->dropped_frames * 100 > cohort->frames)
        html_element(chapter->html, "p class=caution",
                     "The display dropped %s of its frames, so motion was not smooth.",
                     wording_share(chapter->arena, cohort->dropped_frames,
                                   cohort->frames + cohort->dropped_frames));
}

void section_summary(const Chapter *chapter) {
    add_facts(chapter);
    if (chapter->cohort->adaptive)
        add_threshold_findings(chapter, chapter->cohort->adaptive);
    else
        add_findings(chapter, &chapter->closed,
                     arena_printf(chapter->arena,
                                  "%s closed before the driver sees the plow slow by %s",
                                  chapter->closed.has_differences ? "Extra distance" : "Distance",
                                  speed_changes_text(chapter, true)));
    add_cautions(chapter);
}
