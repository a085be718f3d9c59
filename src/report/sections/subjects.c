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
    for (size_t s = 0; s < cohort->subject_count; s++)
        scores[s] = (Score){s, fmax(tally_accuracy(&cohort->subjects[s].tally), 0)};
    qsort(scores, cohort->subject_count, sizeof *scores, least_accurate_first);
    return scores;
}

// A subject's value in each condition, and their mean.
static Mark subject_mark(Arena *arena, const Comparison *c, size_t p, size_t subject) {
    Series dots = {c->row_count, ARENA_NEW(arena, double, c->row_count)};
    for (size_t i = 0; i < dots.count; i++)
        dots.values[i] = comparison_subject_value(c, p, c->rows[i], subject);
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
                    .logarithmic = comparison->measure->logarithmic,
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
                                               "through the list.",
                                               count, wording_whole(arena, total)));
}

// What is amiss with a subject's data, or NULL.
static const char *faults_text(Arena *arena, const CohortSubject *subject) {
    const char *faults[] = {subject->faults.unfinished ? "unfinished" : NULL,
                            subject->faults.unsynced ? "unsynced" : NULL,
                            subject->faults.uncalibrated ? "uncalibrated" : NULL,
                            tally_is_mostly_wrong(&subject->tally) ? "mostly wrong" : NULL};
    Buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        if (faults[i]) buffer_printf(&text, "%s%s", text.length ? ", " : "", faults[i]);
    return text.length ? wording_keep(arena, &text) : NULL;
}

static void list_subject(const Chapter *chapter, size_t index) {
    Arena *arena = chapter->arena;
    const CohortSubject *subject = &chapter->cohort->subjects[index];
    html_row(chapter->html, subject->code, faults_text(arena, subject));
    html_cell(chapter->html, wording_whole(arena, subject->tally.completed), NULL);
    for (size_t i = 0; i < chapter->overview_count; i++) {
        const Comparison *c = chapter->overview[i];
        for (size_t p = 0; p < c->panel_count; p++)
            html_cell(chapter->html,
                      measure_text(arena, c->measure, subject_mark(arena, c, p, index).mean), NULL);
    }
    html_cell(chapter->html, wording_whole(arena, subject->tally.outcomes[OUTCOME_TIMEOUT]), NULL);
    html_cell(chapter->html, wording_whole(arena, subject->tally.outcomes[OUTCOME_EARLY]), NULL);
}

static void list_subjects(const Chapter *chapter, const Score *scores) {
    Arena *arena = chapter->arena;
    size_t total = chapter->cohort->subject_count,
           count = total < LISTED_LIMIT ? total : LISTED_LIMIT;
    const char *headings[5 + OVERVIEW_LIMIT * COMPARISON_PANEL_LIMIT] = {"Subject", "Trials"};
    size_t column = 2;
    for (size_t i = 0; i < chapter->overview_count; i++) {
        const Comparison *c = chapter->overview[i];
        for (size_t p = 0; p < c->panel_count; p++)
            headings[column++] = wording_capitalised(
                arena, side_label(arena, c->panels[p].side, measure_title(arena, c->measure)));
    }
    headings[column++] = "Timeouts";
    headings[column] = "Early";
    html_table_begin(chapter->html,
                     count == total ? "Each subject's means over the conditions"
                                    : arena_printf(arena, "The first %zu subjects", count),
                     headings);
    for (size_t i = 0; i < count; i++) list_subject(chapter, scores[i].subject);
    html_table_end(chapter->html);
}

void section_subjects(const Chapter *chapter) {
    if (chapter->overview_count == 0) return;
    Arena *arena = chapter->arena;
    const Score *scores = rank_subjects(chapter);
    html_section_begin(chapter->html, "By subject", "each one's means and faults");
    html_element(chapter->html, "p", "Subjects appear under the export's random codes%s. %s",
                 chapter->task->right_answers ? ", with the least accurate first" : "",
                 cohort_has_exclusion_rules(chapter->cohort)
                     ? "Those whom the protocol's rules removed are under “Data quality”."
                     : "Nobody is left out for their performance.");
    for (size_t i = 0; i < chapter->overview_count && chapter->cohort->subject_count > 1; i++) {
        const char *name = wording_capitalised(arena, chapter->overview[i]->measure->name);
        plot_subjects(chapter, chapter->overview[i], scores,
                      arena_printf(arena, "%s by subject", name));
    }
    list_subjects(chapter, scores);
    html_section_end(chapter->html);
}
