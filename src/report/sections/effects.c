// The sections that compare one measure across conditions.
#include "report/sections/sections.h"

#include "protocol/adaptive.h"

static void add_adaptive_caution(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    if (!adaptive) return;
    html_element(chapter->html, "p class=caution",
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
    html_element(chapter->html, "p", "The %sreference is %s.%s", *why ? "" : "protocol's ",
                 buffer_text(&levels), why);
    buffer_release(&levels);
}

static void add_censoring_note(const Chapter *chapter, Side side) {
    size_t worst_row = 0, worst_timeouts = 0, worst_count = 1;
    for (size_t row = 0; row < chapter->conditions->grouping->count; row++) {
        TrialSet trials = breakdown_trials(chapter->conditions, row, side);
        size_t timeouts = trial_set_count_of(trials, OUTCOME_TIMEOUT);
        if (!trial_set_is_much_censored(trials) ||
            timeouts * worst_count <= worst_timeouts * trials.count)
            continue;
        worst_row = row;
        worst_timeouts = timeouts;
        worst_count = trials.count;
    }
    if (worst_timeouts == 0) return;
    html_element(chapter->html, "p class=caution",
                 "%s: timeouts reach %s (%s). Nobody was watched past the timeout, so a mean with "
                 "many of them is a lower bound.",
                 side_name(side), wording_share(chapter->arena, worst_timeouts, worst_count),
                 chapter->conditions->grouping->rows[worst_row].label);
}

void section_distance_closed(const Chapter *chapter) {
    Html *html = chapter->html;
    if (chapter->closed.panel_count == 0) return;
    bool compares = chapter->closed.has_differences;
    html_section_begin(html, compares ? "Extra metres closed" : "Metres closed");
    html_element(html, "p",
                 "On approach trials the gap shrinks until the subject notices. This is the "
                 "distance lost from the onset to a right answer. A trial that timed out counts "
                 "with all that had closed by %s s. Braking distance is not included.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3));
    add_reference_note(chapter);
    add_adaptive_caution(chapter);
    add_censoring_note(chapter, SIDE_APPROACH);
    comparison_plot(html, &chapter->closed,
                    compares ? "Metres closed before a right answer. The dashed line is the "
                               "reference, and the extra metres are in colour"
                             : "Metres closed before a right answer");
    if (chapter->cohort->subject_count > 1)
        comparison_plot_differences(html, &chapter->closed,
                                    "Extra metres closed, against the reference");
    comparison_table(html, &chapter->closed, "Metres closed before a right answer");
    comparison_subject_table(html, &chapter->closed, "Metres closed by each subject");
    html_section_end(html);
}

void section_reaction_time(const Chapter *chapter) {
    Html *html = chapter->html;
    if (chapter->time.panel_count == 0) return;
    html_section_begin(html, "Reaction time");
    html_element(html, "p",
                 "This is the time from the onset to a right answer. Each subject's value is a "
                 "Kaplan–Meier mean, restricted to %s s. A timeout or a wrong answer shows only "
                 "that the right one had not come yet, so it is kept as a censored time: it counts "
                 "as the mean of that subject's longer times, or as the limit if there are none.",
                 wording_brief(chapter->arena, chapter->conditions->limit_s, 3));
    FactorSet pooled = chapter->layout->varied & ~chapter->layout->conditions;
    if (pooled)
        html_element(html, "p", "Trials are pooled over %s.",
                     layout_names(chapter->arena, chapter->layout, pooled));
    add_adaptive_caution(chapter);
    add_censoring_note(chapter, SIDE_APPROACH);
    add_censoring_note(chapter, SIDE_WITHDRAW);
    comparison_plot(html, &chapter->time, "Reaction time by condition");
    if (chapter->cohort->subject_count > 1)
        comparison_plot_differences(html, &chapter->time,
                                    "Extra reaction time, against the reference");
    comparison_table(html, &chapter->time, "Reaction time");
    comparison_subject_table(html, &chapter->time, "Reaction times of each subject");
    html_section_end(html);
}

void section_accuracy(const Chapter *chapter) {
    Html *html = chapter->html;
    if (chapter->cohort->completed_count == 0) return;
    html_section_begin(html, "Accuracy");
    if (chapter->accuracy.panel_count > 0)
        html_element(html, "p",
                     "This is the share of speed changes that got the right answer in time. Wrong "
                     "answers and timeouts both count against it.");
    comparison_plot(html, &chapter->accuracy, "Right answers by condition");
    comparison_table(html, &chapter->accuracy, "Right answers");

    Comparison false_alarms = comparison_create(chapter->arena, chapter->conditions,
                                                &MEASURE_FALSE_ALARMS, SIDE_CATCH, SIDE_CATCH);
    if (false_alarms.panel_count > 0)
        html_element(html, "p",
                     "On catch trials the speed never changed, so any answer is a false alarm. "
                     "Where there are many, short reaction times owe something to guessing.");
    comparison_plot(html, &false_alarms, "False alarms by condition");
    comparison_table(html, &false_alarms, "False alarms");
    html_section_end(html);
}

static void add_factor(const Chapter *chapter, size_t factor) {
    Arena *arena = chapter->arena;
    const Dimension *dimension = &chapter->layout->dimensions[factor];
    html_element(chapter->html, "h3", "By %s", dimension->name);
    if (dimension->count > GROUPING_ROW_LIMIT) {
        html_element(chapter->html, "p",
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
    comparison_plot(chapter->html, &time,
                    arena_printf(arena, "Reaction time by %s", dimension->name));
    buffer_add(chapter->html->out, "<details>");
    html_element(chapter->html, "summary", "Reaction time, accuracy and metres by %s",
                 dimension->name);
    comparison_table(chapter->html, &time, "Reaction time");
    comparison_table(chapter->html, &accuracy, "Right answers");
    comparison_table(chapter->html, &closed, "Metres closed before a right answer");
    buffer_add(chapter->html->out, "</details>");
}

void section_other_factors(const Chapter *chapter) {
    const Layout *layout = chapter->layout;
    // A factor that makes the conditions by itself has been shown already.
    bool one_makes_conditions = __builtin_popcount(layout->conditions) == 1;
    FactorSet others = layout->varied & ~(one_makes_conditions ? layout->conditions : 0);
    if (!others || chapter->time.panel_count == 0) return;
    html_section_begin(chapter->html, "One factor at a time");
    html_element(chapter->html, "p", "Each of these pools the trials over every other factor.");
    add_adaptive_caution(chapter);
    for (size_t i = 0; i < layout->count; i++)
        if (others & factor_set_of(i)) add_factor(chapter, i);
    html_section_end(chapter->html);
}

void section_looming(const Chapter *chapter) {
    Html *html = chapter->html;
    Comparison looming = comparison_create(chapter->arena, chapter->conditions, &MEASURE_LOOMING,
                                           SIDE_APPROACH, SIDE_WITHDRAW);
    if (!comparison_has_values(&looming)) return;
    html_section_begin(html, "Looming at detection");
    html_element(html, "p",
                 "This is how fast the plow's body was growing or shrinking in the subject's view "
                 "when the right key went down, in milliradians a second. Only right answers have "
                 "such a moment, so read it beside the accuracy. The speed change and the gap set "
                 "most of it: it is no threshold.");
    comparison_plot(html, &looming, "Size of the looming rate at a right answer, on a log scale");
    comparison_table(html, &looming, "Looming rate");
    html_section_end(html);
}
