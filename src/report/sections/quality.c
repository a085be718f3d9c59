#include "report/sections/sections.h"

#include <string.h>

#include "base/memory.h"

static void add_counts(const Chapter *chapter, const char *label, const Tally *counts) {
    const size_t parts[] = {counts->outcomes[OUTCOME_TIMEOUT], counts->outcomes[OUTCOME_EARLY],
                            counts->outcomes[OUTCOME_INTERRUPTED], counts->with_dropped_frames,
                            counts->with_clipped_lamps};
    html_row(chapter->html, label, NULL);
    html_cell(chapter->html, wording_whole(chapter->arena, counts->attempts), NULL);
    size_t of_display = chapter->cohort->source == SOURCE_SIMULATED ? 2 : 0;
    for (size_t i = 0; i < COUNT_OF(parts) - of_display; i++)
        html_cell(chapter->html, wording_whole(chapter->arena, parts[i]),
                  parts[i] ? wording_share(chapter->arena, parts[i], counts->attempts) : NULL);
}

static void add_condition_table(const Chapter *chapter) {
    const Grouping *grouping = chapter->conditions->grouping;
    const Tally *rows = grouping_tallies(chapter->arena, grouping, chapter->cohort);
    html_table_begin(
        chapter->html, "Every attempt of the main phase",
        (const char *[]){"Condition", "Shown", "Timeouts", "Early", "Interrupted",
                         chapter->cohort->source == SOURCE_SIMULATED ? NULL : "With dropped frames",
                         "With a lamp clipped", NULL});
    for (size_t row = 0; row < grouping->count; row++)
        add_counts(chapter, grouping->rows[row].label, &rows[row]);
    if (grouping->count > 1) add_counts(chapter, "all trials", &chapter->cohort->tally);
    html_table_end(chapter->html);
}

static void add_sessions(const Chapter *chapter) {
    Arena *arena = chapter->arena;
    const Cohort *cohort = chapter->cohort;
    bool displayed = cohort->source != SOURCE_SIMULATED;
    html_table_begin(chapter->html, "Sessions",
                     (const char *[]){"", "Unfinished", "Resumed", displayed ? "Unsynced" : NULL,
                                      "Uncalibrated", "Frames dropped", NULL});
    html_row(chapter->html, wording_count(arena, cohort->session_count, "session"), NULL);
    html_cell(chapter->html, wording_whole(arena, cohort->faults.unfinished), NULL);
    html_cell(chapter->html, wording_whole(arena, cohort->faults.resumed), NULL);
    if (displayed) {
        html_cell(chapter->html, wording_whole(arena, cohort->faults.unsynced), NULL);
        html_cell(chapter->html, wording_whole(arena, cohort->faults.uncalibrated), NULL);
        html_cell(
            chapter->html, wording_whole(arena, cohort->tally.dropped_frames),
            arena_printf(arena, "beside %s shown", wording_whole(arena, cohort->tally.frames)));
    }
    html_table_end(chapter->html);
    size_t untold = cohort->faults.onsets[ONSET_QUALITY_COUNT];
    if (untold)
        html_element(chapter->html, "p class=note",

                     "%s did not record whether onsets were true flips. “plowlab "
                     "doctor” tells that of a rig.",
                     wording_count(arena, untold, "session"));
    if (!displayed)
        html_element(chapter->html, "p class=note",
                     "Simulated sessions have no display, so dropped frames, sync and calibration "
                     "do not apply.");
}

static void add_exclusion(const Chapter *chapter, size_t number, const char *noun,
                          const char *why) {
    if (number > 0)
        html_element(chapter->html, "li", "%s: %s", wording_count(chapter->arena, number, noun),
                     why);
}

static const struct {
    const char *beyond, *of;
} RULE_WORDS[EXCLUSION_RULE_COUNT] = {
    [EXCLUDE_MIN_ACCURACY] = {"under", "right answers"},
    [EXCLUDE_MAX_EARLY_SHARE] = {"over", "early responses"},
    [EXCLUDE_MAX_FALSE_ALARMS] = {"over", "false alarms"},
    [EXCLUDE_MAX_DROPPED_SHARE] = {"over", "dropped frames"},
};

const char *exclusion_rules_text(const Chapter *chapter) {
    Buffer text = {0};
    for (ExclusionRule rule = 0; rule < EXCLUSION_RULE_COUNT; rule++) {
        double limit = chapter->cohort->protocol->exclude[rule];
        if (!isnan(limit))
            buffer_printf(&text, "%s%s %g%% %s", text.length ? " or " : "", RULE_WORDS[rule].beyond,
                          100 * limit, RULE_WORDS[rule].of);
    }
    return wording_keep(chapter->arena, &text);
}

static const char *broken_rules_text(const Chapter *chapter, const Tally *tally) {
    Buffer text = {0};
    for (ExclusionRule rule = 0; rule < EXCLUSION_RULE_COUNT; rule++)
        if (tally_breaks(tally, chapter->cohort->protocol, rule))
            buffer_printf(&text, "%s%s %s (%s)", text.length ? ", " : "",
                          wording_percent(chapter->arena, tally_share_for(tally, rule)),
                          RULE_WORDS[rule].of, EXCLUSION_RULE_NAMES[rule]);
    return wording_keep(chapter->arena, &text);
}

static void add_removed_subjects(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    if (!cohort_has_exclusion_rules(cohort)) return;
    html_element(chapter->html, "p", "The protocol's rules remove any subject with %s.%s",
                 exclusion_rules_text(chapter),
                 cohort->removed_count ? "" : " They removed nobody.");
    if (cohort->removed_count == 0) return;
    html_table_begin(chapter->html, "Subjects whom the rules removed",
                     (const char *[]){"Subject", "Completed trials", "Why", NULL});
    for (size_t i = 0; i < cohort->removed_count; i++) {
        const CohortSubject *subject = &cohort->removed[i];
        html_row(chapter->html, subject->code, NULL);
        html_cell(chapter->html, wording_whole(chapter->arena, subject->tally.completed), NULL);
        html_cell(chapter->html, broken_rules_text(chapter, &subject->tally), NULL);
    }
    html_table_end(chapter->html);
}

static void add_exclusions(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    html_element(chapter->html, "h3", "Exclusions");
    buffer_add(chapter->html->out, "<ul>");
    add_exclusion(chapter, cohort->practice_count, "practice trial", "practice is never analysed.");
    add_exclusion(chapter, cohort->tally.outcomes[OUTCOME_EARLY], "early response",
                  arena_printf(chapter->arena, "before the onset, or within %g s of it.",
                               cohort->protocol->min_rt_s));
    add_exclusion(chapter, cohort->tally.outcomes[OUTCOME_INTERRUPTED], "interrupted attempt",
                  "spoilt by a stop, a loss of focus or of the device, or dropped frames.");
    add_exclusion(chapter, cohort->given_up_count, "planned trial",
                  "every allowed repeat was early or interrupted.");
    add_exclusion(chapter, cohort->unreached_count, "planned trial", "the session stopped first.");

    size_t empty = 0;
    for (size_t i = 0; i < chapter->dataset->session_count; i++) {
        const DatasetSession *session = &chapter->dataset->sessions[i];
        empty += session->study == cohort->study && session->source == cohort->source &&
                 session->row_count == 0;
    }
    add_exclusion(chapter, empty, "session", "stopped before the first trial.");

    Buffer left_out = {0};
    dataset_describe_left_out(chapter->dataset, &left_out);
    for (const char *line = buffer_text(&left_out); *line;) {
        size_t length = strcspn(line, "\n");
        html_element(chapter->html, "li", "From the whole report: %.*s.", (int)length, line);
        line += length + (line[length] == '\n');
    }
    buffer_release(&left_out);
    html_element(
        chapter->html, "li",
        "Every other completed trial of the main phase counts, whether it was right, wrong, "
        "slow or timed out.");
    buffer_add(chapter->html->out, "</ul>");
    add_removed_subjects(chapter);
}

void section_quality(const Chapter *chapter) {
    html_section_begin(chapter->html, "Data quality", "faults, and everything that was left out");
    add_condition_table(chapter);
    add_sessions(chapter);
    add_exclusions(chapter);
    html_section_end(chapter->html);
}
