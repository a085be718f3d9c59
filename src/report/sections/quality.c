#include "report/sections/sections.h"

#include <string.h>

#include "base/memory.h"

typedef struct {
    size_t shown, outcomes[OUTCOME_COUNT];
    size_t with_dropped_frames, with_clipped_lamps;
} Counts;

static void count(Counts *counts, const Observation *observation) {
    counts->shown++;
    counts->outcomes[observation->outcome]++;
    counts->with_dropped_frames += observation->dropped_frames;
    counts->with_clipped_lamps += observation->lamps_clipped;
}

static void add_counts(const Chapter *chapter, const char *label, const Counts *counts) {
    const size_t parts[] = {counts->outcomes[OUTCOME_TIMEOUT], counts->outcomes[OUTCOME_EARLY],
                            counts->outcomes[OUTCOME_INTERRUPTED], counts->with_dropped_frames,
                            counts->with_clipped_lamps};
    html_row(chapter->html, label, NULL);
    html_cell(chapter->html, wording_whole(chapter->arena, counts->shown), NULL);
    size_t of_display = chapter->cohort->source == SOURCE_SIMULATED ? 2 : 0;
    for (size_t i = 0; i < COUNT_OF(parts) - of_display; i++)
        html_cell(chapter->html, wording_whole(chapter->arena, parts[i]),
                  parts[i] ? wording_share(chapter->arena, parts[i], counts->shown) : NULL);
}

static void add_condition_table(const Chapter *chapter) {
    const Grouping *grouping = chapter->conditions->grouping;
    Counts all = {0}, *rows = ARENA_NEW(chapter->arena, Counts, grouping->count);
    for (size_t i = 0; i < chapter->cohort->count; i++) {
        const Observation *observation = &chapter->cohort->observations[i];
        count(&rows[grouping_row_of(grouping, observation)], observation);
        count(&all, observation);
    }
    html_table_begin(
        chapter->html, "Every attempt of the main phase",
        (const char *[]){"Condition", "Shown", "Timeouts", "Early", "Interrupted",
                         chapter->cohort->source == SOURCE_SIMULATED ? NULL : "With dropped frames",
                         "With a lamp clipped", NULL});
    for (size_t row = 0; row < grouping->count; row++)
        add_counts(chapter, grouping->rows[row].label, &rows[row]);
    if (grouping->count > 1) add_counts(chapter, "all trials", &all);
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
        html_cell(chapter->html, wording_whole(arena, cohort->dropped_frames),
                  arena_printf(arena, "beside %s shown", wording_whole(arena, cohort->frames)));
    }
    html_table_end(chapter->html);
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

static void add_exclusions(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    size_t given_up = 0, unreached = 0;
    for (size_t i = 0; i < cohort->session_count; i++) {
        const DatasetSession *session = cohort->sessions[i];
        int missing = session->planned_trials - session->completed_trials;
        if (missing > 0 && cohort->source != SOURCE_PILOT)
            *(session->finished ? &given_up : &unreached) += (size_t)missing;
    }
    html_element(chapter->html, "h3", "Exclusions");
    buffer_add(chapter->html->out, "<ul>");
    add_exclusion(chapter, cohort->practice_count, "practice trial", "practice is never analysed.");
    add_exclusion(chapter, cohort->outcomes[OUTCOME_EARLY], "early response",
                  arena_printf(chapter->arena, "before the onset, or within %g s of it.",
                               cohort->protocol->min_rt_s));
    add_exclusion(chapter, cohort->outcomes[OUTCOME_INTERRUPTED], "interrupted attempt",
                  "spoilt by a stop, a loss of focus or of the device, or dropped frames.");
    add_exclusion(chapter, given_up, "planned trial",
                  "every allowed repeat was early or interrupted.");
    add_exclusion(chapter, unreached, "planned trial", "the session stopped first.");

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
    html_element(chapter->html, "li",
                 "Every completed trial of the main phase counts, whether it was right, wrong, "
                 "slow or timed out.");
    buffer_add(chapter->html->out, "</ul>");
}

void section_quality(const Chapter *chapter) {
    html_section_begin(chapter->html, "Data quality");
    add_condition_table(chapter);
    add_sessions(chapter);
    add_exclusions(chapter);
    html_section_end(chapter->html);
}
