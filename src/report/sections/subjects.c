#include "report/sections/sections.h"

#include "base/memory.h"

enum { PLOTTED_LIMIT = 30, LISTED_LIMIT = 200 };

typedef struct {
    size_t subject;
    double share_right;
} Score;

static int least_accurate_first(const void *a, const void *b) {
    const Score *x = a, *y = b;
    if (x->share_right != y->share_right) return x->share_right < y->share_right ? -1 : 1;
    return x->subject < y->subject ? -1 : x->subject > y->subject;
}

static Score *rank_subjects(const Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    Score *scores = ARENA_NEW(chapter->arena, Score, cohort->subject_count);
    for (size_t s = 0; s < cohort->subject_count; s++) {
        const size_t *outcomes = cohort->subjects[s].outcomes;
        size_t changes =
            outcomes[OUTCOME_CORRECT] + outcomes[OUTCOME_WRONG] + outcomes[OUTCOME_TIMEOUT];
        scores[s] = (Score){s, (double)outcomes[OUTCOME_CORRECT] / fmax((double)changes, 1)};
    }
    qsort(scores, cohort->subject_count, sizeof *scores, least_accurate_first);
    return scores;
}

// A subject's value in each condition, and their mean.
static Mark subject_mark(Arena *arena, const Comparison *c, size_t p, size_t subject) {
    const Panel *panel = &c->panels[p];
    Series dots = {c->row_count, ARENA_NEW(arena, double, c->row_count)};
    for (size_t i = 0; i < dots.count; i++)
        dots.values[i] = comparison_is_over_trials(c) ? panel->estimates[c->rows[i]].mean
                                                      : panel->series[c->rows[i]].values[subject];
    return (Mark){
        .mean = stats_mean(dots.values, dots.count).mean, .low = NAN, .high = NAN, .dots = dots};
}

static void plot_subjects(const Chapter *chapter, const Comparison *comparison, const Score *scores,
                          const char *title) {
    Arena *arena = chapter->arena;
    size_t total = chapter->cohort->subject_count;
    size_t count = total < PLOTTED_LIMIT ? total : PLOTTED_LIMIT;
    RowPlot plot = {.description = title,
                    .axis_title = measure_title(arena, comparison->measure),
                    .row_count = count,
                    .panel_count = comparison->panel_count,
                    .labels = ARENA_NEW(arena, const char *, count),
                    .is_percent = comparison->measure->is_percent,
                    .legend = comparison_legend(arena, comparison),
                    .compact = true};
    for (size_t p = 0; p < plot.panel_count; p++) {
        plot.sides[p] = comparison->panels[p].side;
        plot.marks[p] = ARENA_NEW(arena, Mark, count);
        for (size_t i = 0; i < count; i++) {
            size_t rank = count == total ? i : i * (total - 1) / (PLOTTED_LIMIT - 1);
            plot.labels[i] = chapter->cohort->subjects[scores[rank].subject].code;
            plot.marks[p][i] = subject_mark(arena, comparison, p, scores[rank].subject);
        }
    }
    row_plot_draw(chapter->html, &plot);
    html_caption(chapter->html, "%s.%s%s", title,
                 comparison->row_count > CONDITION_TONE_COUNT
                     ? " Small dots are conditions and large ones their means."
                     : "",
                 count == total ? ""
                                : arena_printf(arena,
                                               " These are %zu of the %s subjects, at even steps "
                                               "from the least accurate to the most.",
                                               count, wording_whole(arena, total)));
}

// What is amiss with a subject's data, or NULL.
static const char *faults_text(Arena *arena, const CohortSubject *subject) {
    const char *faults[] = {subject->faults.unfinished ? "unfinished" : NULL,
                            subject->faults.unsynced ? "unsynced" : NULL,
                            subject->faults.uncalibrated ? "uncalibrated" : NULL,
                            subject_is_mostly_wrong(subject) ? "mostly wrong" : NULL};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        if (faults[i]) buffer_printf(&text, "%s%s", text.length ? ", " : "", faults[i]);
    return text.length ? wording_keep(arena, &text) : NULL;
}

static void add_mean(const Chapter *chapter, const Comparison *c, size_t panel, size_t subject) {
    double mean = subject_mark(chapter->arena, c, panel, subject).mean;
    html_cell(chapter->html, measure_text(chapter->arena, c->measure, mean), NULL);
}

static void list_subject(const Chapter *chapter, size_t index) {
    Arena *arena = chapter->arena;
    const CohortSubject *subject = &chapter->cohort->subjects[index];
    html_row(chapter->html, subject->code, faults_text(arena, subject));
    html_cell(chapter->html, wording_whole(arena, subject->completed_count), NULL);
    for (size_t p = 0; p < chapter->time.panel_count; p++) {
        add_mean(chapter, &chapter->time, p, index);
        add_mean(chapter, &chapter->accuracy, p, index);
    }
    html_cell(chapter->html, wording_whole(arena, subject->outcomes[OUTCOME_TIMEOUT]), NULL);
    html_cell(chapter->html, wording_whole(arena, subject->outcomes[OUTCOME_EARLY]), NULL);
}

static void list_subjects(const Chapter *chapter, const Score *scores) {
    Arena *arena = chapter->arena;
    size_t total = chapter->cohort->subject_count,
           count = total < LISTED_LIMIT ? total : LISTED_LIMIT;
    const char *headings[5 + 2 * ROW_PLOT_PANEL_LIMIT] = {"Subject", "Trials"};
    size_t column = 2;
    for (size_t p = 0; p < chapter->time.panel_count; p++) {
        const char *side = side_name(chapter->time.panels[p].side);
        headings[column++] = arena_printf(arena, "%s time (s)", side);
        headings[column++] = arena_printf(arena, "%s right (%%)", side);
    }
    headings[column++] = "Timeouts";
    headings[column] = "Early";
    const char *caption = count == total
                              ? "Each subject's means over the conditions"
                              : arena_printf(arena, "The %zu least accurate subjects", count);
    buffer_add(chapter->html->out, total > PLOTTED_LIMIT ? "<details>" : "<details open>");
    html_element(chapter->html, "summary", "Subjects, in numbers");
    html_table_begin(chapter->html, caption, headings);
    for (size_t i = 0; i < count; i++) list_subject(chapter, scores[i].subject);
    html_table_end(chapter->html);
    buffer_add(chapter->html->out, "</details>");
}

void section_subjects(const Chapter *chapter) {
    if (chapter->time.panel_count == 0) return;
    const Score *scores = rank_subjects(chapter);
    html_section_begin(chapter->html, "By subject");
    html_element(chapter->html, "p",
                 "Subjects appear under the export's random codes, with the least accurate first. "
                 "Nobody is left out for their performance.");
    if (chapter->cohort->subject_count > 1) {
        plot_subjects(chapter, &chapter->time, scores, "Reaction time by subject");
        plot_subjects(chapter, &chapter->accuracy, scores, "Right answers by subject");
    }
    list_subjects(chapter, scores);
    html_section_end(chapter->html);
}
