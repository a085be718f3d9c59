// The sections that compare one measure across conditions.
#include "report/sections/sections.h"

#include "protocol/adaptive.h"

static void add_adaptive_caution(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    if (!adaptive) return;
    page_element(chapter->page, "p class=caution",
                 "The tracks set the %s separately in each condition, so these are not comparisons "
                 "of like with like. The thresholds are the result of this study.",
                 wording_name(chapter->arena, adaptive->param->name));
}

static void add_reference_note(const Chapter *chapter) {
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
    page_element(chapter->page, "p", "The %sreference is %s.%s", *why ? "" : "protocol's ",
                 buffer_text(&levels), why);
    buffer_release(&levels);
}

static void add_censoring_note(const Chapter *chapter, Side side) {
    size_t worst_row = 0, worst_timeouts = 0, worst_count = 1;
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++) {
        Cell cell = breakdown_cell(chapter->conditions, row, side);
        size_t timeouts = cell_count_of(cell, OUTCOME_TIMEOUT);
        if (!cell_is_much_censored(cell) || timeouts * worst_count <= worst_timeouts * cell.count)
            continue;
        worst_row = row;
        worst_timeouts = timeouts;
        worst_count = cell.count;
    }
    if (worst_timeouts == 0) return;
    page_element(chapter->page, "p class=caution",
                 "%s: timeouts reach %s (%s). Nobody was watched past the timeout, so a mean with "
                 "many of them is a lower bound.",
                 side_name(side), wording_share(chapter->arena, worst_timeouts, worst_count),
                 chapter->conditions->grouping->rows[worst_row].label);
}

void section_distance_closed(const Chapter *chapter) {
    Page *page = chapter->page;
    if (chapter->closed.panel_count == 0) return;
    bool compares = chapter->closed.has_differences;
    page_section_begin(page, compares ? "Extra metres closed" : "Metres closed");
    page_element(page, "p",
                 "On approach trials the gap shrinks until the subject notices. This is the "
                 "distance lost from the onset to a right answer. A trial that timed out counts "
                 "with all that had closed by %s s. Braking distance is not included.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3));
    add_reference_note(chapter);
    add_adaptive_caution(chapter);
    add_censoring_note(chapter, SIDE_APPROACH);
    comparison_plot(page, &chapter->closed,
                    compares ? "Metres closed before a right answer. The dashed line is the "
                               "reference, and the extra metres are in colour"
                             : "Metres closed before a right answer");
    if (chapter->cohort->subject_count > 1)
        comparison_plot_differences(page, &chapter->closed,
                                    "Extra metres closed, against the reference");
    comparison_table(page, &chapter->closed, "Metres closed before a right answer");
    comparison_subject_table(page, &chapter->closed, "Metres closed by each subject");
    page_section_end(page);
}

void section_reaction_time(const Chapter *chapter) {
    Page *page = chapter->page;
    if (chapter->time.panel_count == 0) return;
    page_section_begin(page, "Reaction time");
    page_element(page, "p",
                 "This is the time from the onset to a right answer. Each subject's value is a "
                 "Kaplan–Meier mean, restricted to %s s. A timeout or a wrong answer shows only "
                 "that the right one had not come yet, so it is kept as a censored time: it counts "
                 "as the mean of that subject's longer times, or as the limit if there are none.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3));
    FactorSet pooled = chapter->layout->varied & ~chapter->layout->conditions;
    if (pooled)
        page_element(page, "p", "Trials are pooled over %s.",
                     layout_names(chapter->arena, chapter->layout, pooled));
    add_adaptive_caution(chapter);
    add_censoring_note(chapter, SIDE_APPROACH);
    add_censoring_note(chapter, SIDE_WITHDRAW);
    comparison_plot(page, &chapter->time, "Reaction time by condition");
    if (chapter->cohort->subject_count > 1)
        comparison_plot_differences(page, &chapter->time,
                                    "Extra reaction time, against the reference");
    comparison_table(page, &chapter->time, "Reaction time");
    comparison_subject_table(page, &chapter->time, "Reaction times of each subject");
    page_section_end(page);
}

void section_accuracy(const Chapter *chapter) {
    Page *page = chapter->page;
    if (chapter->cohort->completed_count == 0) return;
    page_section_begin(page, "Accuracy");
    if (chapter->accuracy.panel_count > 0)
        page_element(page, "p",
                     "This is the share of speed changes that got the right answer in time. Wrong "
                     "answers and timeouts both count against it.");
    comparison_plot(page, &chapter->accuracy, "Right answers by condition");
    comparison_table(page, &chapter->accuracy, "Right answers");

    Comparison false_alarms = comparison_create(chapter->arena, chapter->conditions,
                                                &MEASURE_FALSE_ALARMS, SIDE_CATCH, SIDE_CATCH);
    if (false_alarms.panel_count > 0)
        page_element(page, "p",
                     "On catch trials the speed never changed, so any answer is a false alarm. "
                     "Where there are many, short reaction times owe something to guessing.");
    comparison_plot(page, &false_alarms, "False alarms by condition");
    comparison_table(page, &false_alarms, "False alarms");
    page_section_end(page);
}

static void add_factor(const Chapter *chapter, size_t factor) {
    Arena *arena = chapter->arena;
    const Dimension *dimension = &chapter->layout->dimensions[factor];
    page_element(chapter->page, "h3", "By %s", dimension->name);
    if (dimension->count > GROUPING_ROW_LIMIT) {
        page_element(chapter->page, "p",
                     "Its %zu levels are more than a figure can hold. The export has them all.",
                     dimension->count);
        return;
    }
    FactorSet alone = factor_set_of(factor);
    const Breakdown *breakdown = breakdown_create(
        arena, chapter->cohort, grouping_create(arena, chapter->layout, alone, alone));
    Comparison time =
        comparison_create(arena, breakdown, &MEASURE_TIME, SIDE_APPROACH, SIDE_WITHDRAW);
    Comparison accuracy =
        comparison_create(arena, breakdown, &MEASURE_ACCURACY, SIDE_APPROACH, SIDE_WITHDRAW);
    Comparison closed =
        comparison_create(arena, breakdown, &MEASURE_CLOSED, SIDE_APPROACH, SIDE_APPROACH);
    comparison_plot(chapter->page, &time,
                    arena_printf(arena, "Reaction time by %s", dimension->name));
    buffer_add(chapter->page->out, "<details>");
    page_element(chapter->page, "summary", "Reaction time, accuracy and metres by %s",
                 dimension->name);
    comparison_table(chapter->page, &time, "Reaction time");
    comparison_table(chapter->page, &accuracy, "Right answers");
    comparison_table(chapter->page, &closed, "Metres closed before a right answer");
    buffer_add(chapter->page->out, "</details>");
}

void section_other_factors(const Chapter *chapter) {
    const Layout *layout = chapter->layout;
    // A factor that makes the conditions by itself has been shown already.
    bool one_makes_conditions = __builtin_popcount(layout->conditions) == 1;
    FactorSet others = layout->varied & ~(one_makes_conditions ? layout->conditions : 0);
    if (!others || chapter->time.panel_count == 0) return;
    page_section_begin(chapter->page, "One factor at a time");
    page_element(chapter->page, "p", "Each of these pools the trials over every other factor.");
    add_adaptive_caution(chapter);
    for (size_t i = 0; i < layout->count; i++)
        if (others & factor_set_of(i)) add_factor(chapter, i);
    page_section_end(chapter->page);
}

void section_looming(const Chapter *chapter) {
    Page *page = chapter->page;
    Comparison looming = comparison_create(chapter->arena, chapter->conditions, &MEASURE_LOOMING,
                                           SIDE_APPROACH, SIDE_WITHDRAW);
    if (!comparison_has_values(&looming)) return;
    page_section_begin(page, "Looming at detection");
    page_element(page, "p",
                 "This is how fast the plow's body was growing or shrinking in the subject's view "
                 "when the right key went down, in milliradians a second. Only right answers have "
                 "such a moment, so read it beside the accuracy. The speed change and the gap set "
                 "most of it: it is no threshold.");
    comparison_plot(page, &looming, "Size of the looming rate at a right answer, on a log scale");
    comparison_table(page, &looming, "Looming rate");
    page_section_end(page);
}
