// How the conditions were made, and the trials sorted in other ways: by one factor, and by block.
#include "report/sections/sections.h"

#include <math.h>

#include "stats/line.h"

void note_reference(const Chapter *chapter) {
    const Layout *layout = chapter->layout;
    if (!layout->compared) return;
    Buffer levels = {0};
    bool named = true;
    for (size_t i = 0; i < layout->count; i++) {
        const Dimension *d = &layout->dimensions[i];
        if (!(layout->compared & factor_set_of(i))) continue;
        buffer_printf(&levels, "%s%s", levels.length ? LEVEL_SEPARATOR : "",
                      d->labels[d->reference]);
        named &= d->reference_named;
    }
    FactorSet matched = layout->conditions & ~layout->compared;
    if (matched)
        buffer_printf(&levels, ", at the same %s", layout_names(chapter->arena, layout, matched));
    const char *why = !named
                          ? " That is simply the first level: the protocol names no \"reference\"."
                      : layout->reference_requested ? " It was chosen when this report was written."
                                                    : "";
    html_element(chapter->html, "p", "The %sreference is %s.%s", *why ? "" : "protocol's ",
                 buffer_text(&levels), why);
    buffer_release(&levels);
}

void note_pooling(const Chapter *chapter) {
    FactorSet pooled = chapter->layout->varied & ~chapter->layout->conditions;
    if (pooled)
        html_element(chapter->html, "p", "Trials are pooled over %s.",
                     layout_names(chapter->arena, chapter->layout, pooled));
}

// The first of the overview as a figure, and then a table of each.
static void show_by(const Chapter *chapter, const Breakdown *breakdown, const char *by,
                    void (*add_more)(const Chapter *, const Comparison *)) {
    Arena *arena = chapter->arena;
    for (size_t i = 0; i < chapter->overview_count; i++) {
        const Comparison *c = comparison_over(arena, chapter->overview[i], breakdown);
        const char *name = wording_capitalised(arena, c->measure->name);
        if (i == 0) comparison_plot(chapter->html, c, arena_printf(arena, "%s by %s", name, by));
        if (add_more) add_more(chapter, c);
        html_fold_begin(chapter->html, arena_printf(arena, "%s by %s, in numbers", name, by));
        comparison_table(chapter->html, c, name);
        html_fold_end(chapter->html);
    }
}

static void add_factor(const Chapter *chapter, size_t factor) {
    const Dimension *dimension = &chapter->layout->dimensions[factor];
    html_element(chapter->html, "h3", "By %s", dimension->name);
    if (dimension->count > GROUPING_ROW_LIMIT) {
        html_element(chapter->html, "p",
                     "Its %zu levels are more than a figure can hold. The export has them all.",
                     dimension->count);
        return;
    }
    FactorSet alone = factor_set_of(factor);
    const Breakdown *breakdown = chapter_breakdown(chapter, alone, alone);
    show_by(chapter, breakdown, dimension->name, NULL);
    const Comparison *lead = chapter->headline_count ? chapter->headlines[0].comparison : NULL;
    if (!lead || lead == chapter->overview[0] || !measure_varies_over_trials(lead->measure)) return;
    const char *name = wording_capitalised(chapter->arena, lead->measure->name);
    html_fold_begin(chapter->html,
                    arena_printf(chapter->arena, "%s by %s, in numbers", name, dimension->name));
    comparison_table(chapter->html, comparison_over(chapter->arena, lead, breakdown), name);
    html_fold_end(chapter->html);
}

void section_other_factors(const Chapter *chapter) {
    const Layout *layout = chapter->layout;
    // A factor that makes the conditions by itself has been shown already.
    bool one_makes_conditions = __builtin_popcount(layout->conditions) == 1;
    FactorSet others = layout->varied & ~(one_makes_conditions ? layout->conditions : 0);
    if (!others || chapter->overview_count == 0) return;
    html_section_begin(chapter->html, "One factor at a time",
                       layout_names(chapter->arena, layout, others));
    html_element(chapter->html, "p", "Each of these pools the trials over every other factor.");
    tracks_warn_of_unlike_levels(chapter);
    for (size_t i = 0; i < layout->count; i++)
        if (others & factor_set_of(i)) add_factor(chapter, i);
    html_section_end(chapter->html);
}

// The mean of the subjects' own straight lines through their blocks.
static Difference trend_of(Arena *arena, const Comparison *c, size_t panel) {
    size_t subjects = c->breakdown->cohort->subject_count;
    const double *blocks = c->breakdown->grouping->layout->dimensions[0].numbers;
    double *slopes = ARENA_NEW(arena, double, subjects);
    for (size_t s = 0; s < subjects; s++) {
        LineFit line = {0};
        for (size_t row = 0; row < c->breakdown->grouping->count; row++)
            line_add(&line, blocks[row], comparison_subject_value(c, panel, row, s));
        slopes[s] = line_slope(&line);
    }
    return stats_against_zero(slopes, subjects);
}

static void add_trend(const Chapter *chapter, const Comparison *c) {
    Arena *arena = chapter->arena;
    Measure finer = *c->measure;
    finer.decimals++;
    html_table_begin(chapter->html,
                     arena_printf(arena, "Change in %s from one block to the next",
                                  measure_title(arena, c->measure)),
                     (const char *[]){"", "Subjects", "Change, with its 95% interval", "p", NULL});
    for (size_t p = 0; p < c->panel_count; p++) {
        Difference trend = trend_of(arena, c, p);
        const char *side = side_name(c->panels[p].side);
        html_row(chapter->html, *side ? side : "All trials", NULL);
        html_cell(chapter->html, wording_whole(arena, trend.n), NULL);
        html_cell(chapter->html, measure_difference_text(arena, &finer, trend.mean),
                  difference_interval_text(arena, &finer, &trend));
        html_cell(chapter->html, wording_p(arena, trend.p), NULL);
    }
    html_table_end(chapter->html);
    comparison_anova_table(chapter->html, c);
}

void section_blocks(const Chapter *chapter) {
    Arena *arena = chapter->arena;
    const Cohort *cohort = chapter->cohort;
    if (cohort->protocol->blocks < 2 || chapter->overview_count == 0) return;
    FactorSet block = factor_set_of(0);
    const Grouping *grouping =
        grouping_create(arena, layout_of_blocks(arena, cohort), block, block);
    html_section_begin(chapter->html, "Change over blocks", "learning or fatigue");
    html_element(chapter->html, "p",
                 "Each block pools every condition. The change is the mean slope of the subjects' "
                 "own straight lines through their blocks.%s",
                 cohort->adaptive ? " The tracks made the task harder as they went, so a change "
                                    "here need be no change in the subject."
                                  : "");
    for (size_t i = 0; i < chapter->layout->count; i++)
        if (cohort->protocol->factors[i].order == FACTOR_BLOCKED)
            html_element(chapter->html, "p class=caution",
                         "Blocks also differ in %s, which evens out only over a whole rotation of "
                         "subjects.",
                         chapter->layout->dimensions[i].name);
    show_by(chapter, breakdown_create(arena, cohort, grouping), "block", add_trend);
    html_section_end(chapter->html);
}
