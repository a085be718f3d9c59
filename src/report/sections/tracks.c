#include "report/sections/sections.h"

#include "plan/adaptive.h"
#include "protocol/adaptive.h"
#include "report/plots/chart_grid.h"

enum { SESSIONS_DRAWN = 8, STEPS_DRAWN = 200 };

static double on_scale(const Adaptive *adaptive, double level) {
    return adaptive->log_scale ? log10(level) : level;
}

static bool is_step_of(const Observation *observation, int track) {
    return observation->track == track && outcome_completes(observation->attempt.outcome);
}

static const Observation *first_step(const Cohort *cohort, int track) {
    for (size_t i = 0; i < cohort->count; i++)
        if (is_step_of(&cohort->observations[i], track)) return &cohort->observations[i];
    return NULL;
}

// Fills `steps` with one session's track, which begins at `from`. Returns where the next begins.
static const Observation *collect_steps(const Cohort *cohort, const Observation *from,
                                        const Observation **steps, size_t *count) {
    const Observation *end = cohort->observations + cohort->count;
    *count = 0;
    for (const Observation *step = from; step < end; step++) {
        if (!is_step_of(step, from->track)) continue;
        if (step->session != from->session) return step;
        if (*count < STEPS_DRAWN) steps[(*count)++] = step;
    }
    return NULL;
}

static Side side_of_track(const Adaptive *adaptive, const Observation *step) {
    if (!adaptive->by_direction) return SIDE_BOTH;
    return step->direction == DIRECTION_APPROACH ? SIDE_APPROACH : SIDE_WITHDRAW;
}

static void draw_track(const Chapter *chapter, const ChartGrid *grid, const Observation **steps,
                       size_t count, bool leading) {
    Html *html = chapter->html;
    const Adaptive *adaptive = chapter->cohort->adaptive;
    Side side = side_of_track(adaptive, steps[0]);
    svg_path_begin(html, side_classes(html, side, leading ? "curve" : "link"));
    for (size_t i = 0; i < count; i++)
        svg_path_point(html, axis_px(&grid->x, (double)i + 1),
                       axis_px(&grid->y, on_scale(adaptive, steps[i]->level)), i > 0);
    svg_path_end(html);
    for (size_t i = 0; i < count && leading; i++)
        svg_circle(html,
                   side_classes(html, side, steps[i]->answer == ANSWER_RIGHT ? "mean" : "hollow"),
                   axis_px(&grid->x, (double)i + 1),
                   axis_px(&grid->y, on_scale(adaptive, steps[i]->level)), 3);
    double threshold_px = axis_px(&grid->y, on_scale(adaptive, steps[0]->threshold));
    if (leading && !isnan(threshold_px))
        svg_line(html, "zero", grid->x.from_px, threshold_px, grid->x.to_px, threshold_px);
}

static void draw_chart(const Chapter *chapter, ChartGrid *grid, size_t index,
                       const Observation *first) {
    const char *label =
        layout_label(chapter->arena, chapter->layout, chapter->layout->varied, first);
    Side side = side_of_track(chapter->cohort->adaptive, first);
    chart_grid_begin_chart(chapter->html, grid, index, side_label(chapter->arena, side, label));
    const Observation *steps[STEPS_DRAWN] = {first}, *from = first;
    for (int drawn = 0; from && drawn < SESSIONS_DRAWN; drawn++) {
        size_t count = 0;
        from = collect_steps(chapter->cohort, from, steps, &count);
        draw_track(chapter, grid, steps, count, drawn == 0);
    }
}

static void draw_tracks(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    const Observation *firsts[ADAPTIVE_TRACK_LIMIT] = {0};
    size_t count = 0;
    int last_track = 0;
    for (size_t i = 0; i < chapter->cohort->count; i++)
        if (chapter->cohort->observations[i].track > last_track)
            last_track = chapter->cohort->observations[i].track;
    for (int track = 1; track <= last_track && count < ADAPTIVE_TRACK_LIMIT; track++)
        if ((firsts[count] = first_step(chapter->cohort, track))) count++;
    if (count == 0) return;

    ChartGrid grid = {.count = count < CHART_LIMIT ? count : CHART_LIMIT,
                      .x = {.low = 0, .high = fmin(adaptive->trials, STEPS_DRAWN) + 1},
                      .y = {.low = on_scale(adaptive, adaptive->low),
                            .high = on_scale(adaptive, adaptive->high),
                            .logarithmic = adaptive->log_scale},
                      .x_title = "trial of the track",
                      .y_title = wording_title(chapter->arena, adaptive->param->name)};
    axis_pad(&grid.y);
    chart_grid_begin(chapter->html, &grid, "The level on each trial of each adaptive track");
    for (size_t i = 0; i < count && i < CHART_LIMIT; i++) draw_chart(chapter, &grid, i, firsts[i]);
    svg_end(chapter->html);
    html_caption(chapter->html,
                 "The tracks. The bold one is the first session's: filled dots are %s, "
                 "open ones the other trials, and the dashed line is its threshold. Up to "
                 "%d other sessions are faint.%s",
                 adaptive->seeks_equality ? "choices of the test" : "right answers",
                 SESSIONS_DRAWN - 1, chart_grid_limit_note(chapter->html, count));
}

// A track that ends at a limit of its range has not found a threshold inside it.
static void add_range_caution(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    const Adaptive *adaptive = cohort->adaptive;
    size_t counted_in[ADAPTIVE_TRACK_LIMIT + 1] = {0}; // the last session, from 1
    size_t total = 0, at_limit = 0, without = 0;
    for (size_t i = 0; i < cohort->count; i++) {
        const Observation *step = &cohort->observations[i];
        if (step->track == 0) continue;
        if (counted_in[step->track] == step->session + 1) continue;
        counted_in[step->track] = step->session + 1;
        total++;
        without += isnan(step->threshold) != 0;
        at_limit += step->threshold <= adaptive->low + STATS_NO_SPREAD ||
                    step->threshold >= adaptive->high - STATS_NO_SPREAD;
    }
    if (at_limit > 0)
        chapter_caution(chapter, "tracks at a limit",
                        "%zu of %s ended at a limit of the range. They count at that limit, though "
                        "the threshold may lie beyond it.",
                        at_limit, wording_count(chapter->arena, total, "track"));
    if (without > 0)
        chapter_caution(chapter, NULL,
                        "%zu of %s stopped before half way, or had too few reversals. They are "
                        "left out of the thresholds.",
                        without, wording_count(chapter->arena, total, "track"));
}

static void add_threshold_rule(const Adaptive *rule, Buffer *text) {
    double percent = 100 * tracks_target(rule);
    if (rule->seeks_equality) {
        buffer_printf(text,
                      "Each track's result is the most probable level at which the test is chosen "
                      "on %.0f%% of trials, under a Weibull function.",
                      percent);
        return;
    }
    if (tracks_fit_timeouts(rule)) {
        buffer_printf(text,
                      "A threshold is the most probable level for %.0f%% right answers under a "
                      "Weibull function, with each timeout as half a right answer. So “%.0f%% "
                      "right” is what subjects would score if made to guess: one who waits "
                      "instead answers rightly in time on about %.0f%% of trials. A coin toss for "
                      "each timeout only steered the track.",
                      percent, percent, 2 * percent - 100);
        return;
    }
    buffer_printf(text, "A timeout counted as %s. A threshold is %s for %.0f%% right answers%s.",
                  rule->timeout_is_guess ? "a guess, by the toss of a coin" : "a wrong answer",
                  rule->method == ADAPTIVE_QUEST_PLUS
                      ? "the track's most probable level"
                      : "the mean of the track's reversals at its last step size, which aim",
                  percent, rule->timeout_is_guess ? "" : " in time");
}

const Comparison *tracks_compare_thresholds(Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    add_range_caution(chapter);
    Measure measure = measure_threshold(chapter->arena, chapter->cohort);
    if (adaptive->by_direction)
        return chapter_compare(chapter, &measure, SIDE_APPROACH, SIDE_WITHDRAW);
    Side side = chapter->task->layout.parts_directions ? SIDE_BOTH : SIDE_ALL;
    return chapter_compare(chapter, &measure, side, side);
}

void tracks_add_headline(Chapter *chapter, const Comparison *thresholds) {
    Buffer meaning = {0};
    add_threshold_rule(chapter->cohort->adaptive, &meaning);
    chapter_add_headline(chapter, (Headline){.comparison = thresholds,
                                             .question = wording_capitalised(
                                                 chapter->arena, thresholds->measure->name),
                                             .note = wording_keep(chapter->arena, &meaning)});
}

void section_tracks(const Chapter *chapter, const Comparison *thresholds) {
    if (thresholds->panel_count == 0) return;
    html_section_begin(chapter->html, "Adaptive thresholds", NULL);
    html_element(chapter->html, "p", "%s", tracks_text(chapter));
    note_reference(chapter);
    comparison_show(chapter->html, thresholds, "Thresholds");
    draw_tracks(chapter);
    html_section_end(chapter->html);
}

void tracks_warn_of_unlike_levels(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    if (!adaptive) return;
    html_element(chapter->html, "p class=caution",
                 "The tracks set the %s separately in each condition, so these are not comparisons "
                 "of like with like. The thresholds are the result of this study.",
                 wording_name(chapter->arena, adaptive->param->name));
}

const char *tracks_text(const Chapter *chapter) {
    const Adaptive *rule = chapter->cohort->adaptive;
    Arena *arena = chapter->arena;
    Buffer text = {0};
    buffer_printf(&text, "The %s was set between %g and %s by interleaved ",
                  wording_name(arena, rule->param->name), rule->low,
                  wording_with_unit(arena, arena_printf(arena, "%g", rule->high),
                                    wording_unit(rule->param->name)));
    if (rule->method == ADAPTIVE_QUEST_PLUS)
        buffer_add(&text, "QUEST+ tracks");
    else
        buffer_printf(&text, "%d-down, %d-up staircases", rule->down, rule->up);
    buffer_printf(&text, " of %d trials on a %s scale, one for each condition%s. ", rule->trials,
                  rule->log_scale ? "logarithmic" : "linear",
                  rule->by_direction ? " and direction" : "");
    add_threshold_rule(rule, &text);
    return wording_keep(arena, &text);
}
