#include "analysis/sections/sections.h"

#include "protocol/adaptive.h"

enum { FINDING_LIMIT = 6 };

const char *subject_noun(const Cohort *cohort) {
    static const char *const NOUNS[] = {"subject", "pilot subject", "simulated subject"};
    return NOUNS[cohort->source];
}

static void add_fact(Page *page, const char *value, const char *name) {
    buffer_add(page->out, "<div>");
    page_element(page, "b", "%s", value);
    page_element(page, "span", " %s", name);
    buffer_add(page->out, "</div>");
}

static void add_facts(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    const size_t *outcomes = cohort->outcomes;
    size_t changes =
        outcomes[OUTCOME_CORRECT] + outcomes[OUTCOME_WRONG] + outcomes[OUTCOME_TIMEOUT];
    buffer_add(chapter->page->out, "\n<div class=facts>");
    add_fact(
        chapter->page, wording_whole(arena, cohort->subject_count),
        arena_printf(arena, "%s%s", subject_noun(cohort), cohort->subject_count == 1 ? "" : "s"));
    add_fact(chapter->page, wording_whole(arena, cohort->completed_count),
             cohort->completed_count == 1 ? "completed trial" : "completed trials");
    add_fact(chapter->page, wording_share(arena, outcomes[OUTCOME_CORRECT], changes),
             "answered rightly");
    add_fact(chapter->page, wording_share(arena, outcomes[OUTCOME_TIMEOUT], changes), "timed out");
    buffer_add(chapter->page->out, "</div>");
}

// The headline of a measure: how one row differs from its reference.
static void add_finding(const Chapter *chapter, const Panel *panel, size_t row, const char *what) {
    Arena *arena = chapter->arena;
    const Row *rows = chapter->conditions->grouping->rows;
    const Measure *measure = panel->measure;
    const Difference *difference = &panel->differences[row];
    const char *interval = difference_interval_text(arena, measure, difference);
    const char *size = measure_difference_text(arena, measure, difference->mean);
    buffer_add(chapter->page->out, "<div>");
    page_element(chapter->page, "b", "%s",
                 wording_with_unit(arena, size, measure->logarithmic ? "" : measure->unit));
    page_element(chapter->page, "span", " %s: %s against %s", what, rows[row].label,
                 rows[rows[row].reference].label);
    if (interval)
        page_element(chapter->page, "small", " 95%% interval %s%s", interval,
                     difference->low <= 0 && difference->high >= 0
                         ? ", which does not rule out no difference"
                         : "");
    else
        page_element(chapter->page, "small", " These data give no interval.");
    buffer_add(chapter->page->out, "</div>");
}

static void add_findings(const Chapter *chapter, const Comparison *comparison, const char *what) {
    if (!comparison->has_differences) return;
    const Panel *panel = &comparison->panels[0];
    size_t count = 0;
    buffer_add(chapter->page->out, "\n<div class=findings>");
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++)
        if (!isnan(panel->differences[row].mean) && ++count <= FINDING_LIMIT)
            add_finding(chapter, panel, row, what);
    buffer_add(chapter->page->out, "</div>");
    if (count > FINDING_LIMIT)
        page_element(chapter->page, "p class=note",
                     "These are the first %d of %zu comparisons. All are in the tables below.",
                     FINDING_LIMIT, count);
}

static void add_caution(const Chapter *chapter, size_t sessions, const char *fault) {
    if (sessions == 0) return;
    size_t total = chapter->cohort->session_count;
    const char *which = total == 1 ? "The session"
                                   : arena_printf(chapter->arena, "%s of %s",
                                                  wording_whole(chapter->arena, sessions),
                                                  wording_count(chapter->arena, total, "session"));
    page_element(chapter->page, "p class=caution", "%s %s", which, fault);
}

static void add_cautions(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    SessionFaults faults = session_faults(cohort);
    if (cohort->completed_count == 0)
        page_element(chapter->page, "p class=caution",
                     "No trial of the main phase was completed, so there is nothing to analyse.");
    else if (cohort->subject_count == 1)
        page_element(chapter->page, "p class=caution",
                     "With one subject, intervals and tests are over trials. They describe that "
                     "subject and nobody else.");
    add_caution(chapter, faults.unfinished,
                "stopped early, so conditions may not have had the same mix of trials.");
    if (cohort->source == SOURCE_SIMULATED) return;
    add_caution(chapter, faults.unsynced,
                "ran without vertical sync, so reaction times are less certain.");
    add_caution(chapter, faults.uncalibrated,
                "ran on an uncalibrated display, so contrasts and visual angles are nominal.");
}

void section_summary(const Chapter *chapter) {
    add_facts(chapter);
    const Adaptive *adaptive = chapter->cohort->protocol->adaptive;
    if (adaptive) {
        Measure measure = measure_threshold(chapter->arena, adaptive);
        Side side = adaptive->by_direction ? SIDE_APPROACH : SIDE_BOTH;
        Comparison thresholds =
            comparison_create(chapter->arena, chapter->conditions, &measure, side, side);
        add_findings(chapter, &thresholds,
                     arena_printf(chapter->arena, "%s%s", measure.name,
                                  adaptive->by_direction ? " for approach" : ""));
    } else {
        add_findings(chapter, &chapter->closed, "closed before an approach is seen");
    }
    add_cautions(chapter);
}
