#include "report/tasks/speeded/speeded.h"

#include "base/maths.h"
#include "base/memory.h"
#include "report/plots/chart_grid.h"
#include "stats/survival.h"

enum { BIN_COUNT = 40, CURVE_STEPS = 240, TIMEOUT_BAR_PX = 12, QUARTILE_COUNT = 3 };

// Shares of one condition's trials.
typedef struct {
    double right[BIN_COUNT], wrong[BIN_COUNT], timeouts;
    double quartiles_s[QUARTILE_COUNT];
    double answered[CURVE_STEPS]; // rightly, by Kaplan-Meier
    double mean_right_s;
} Histogram;

static Histogram histogram_of(TrialSet trials, double longest_s) {
    Histogram histogram = {0};
    Latency *latencies = NEW(Latency, trials.count);
    double share = 1 / (double)trials.count, right_sum_s = 0;
    for (size_t i = 0; i < trials.count; i++) {
        const Observation *observation = trials.trials[i];
        bool right = observation->attempt.outcome == OUTCOME_CORRECT;
        size_t bin = (size_t)clamp(observation->time_s / longest_s * BIN_COUNT, 0, BIN_COUNT - 1);
        if (observation->attempt.outcome == OUTCOME_TIMEOUT)
            histogram.timeouts += share;
        else
            (right ? histogram.right : histogram.wrong)[bin] += share;
        if (right) right_sum_s += observation->time_s;
        latencies[i] = (Latency){.time_s = observation->time_s, .censored = !right};
    }
    survival_quartiles_s(latencies, trials.count, histogram.quartiles_s);
    survival_curve(latencies, trials.count, longest_s, histogram.answered, CURVE_STEPS);
    size_t right_count = trial_set_count_of(trials, OUTCOME_CORRECT);
    histogram.mean_right_s = right_count ? right_sum_s / (double)right_count : NAN;
    free(latencies);
    return histogram;
}

static double tallest_share(const Histogram *histogram) {
    double tallest = histogram->timeouts / 10; // so that a few stray answers do not tower
    for (size_t bin = 0; bin < BIN_COUNT; bin++)
        tallest = fmax(tallest, histogram->right[bin] + histogram->wrong[bin]);
    return tallest;
}

// One outline for the right answers, over another that adds the wrong ones.
static void draw_bars(Html *html, const Histogram *histogram, const PlotAxis *axis,
                      double longest_s, Side side, double base_px, double room_px) {
    double px_per_share = room_px / tallest_share(histogram);
    for (int with_wrong = 1; with_wrong >= 0; with_wrong--) {
        svg_path_begin(html, with_wrong ? "wrong" : side_classes(html, side, "bars"));
        svg_path_point(html, axis->from_px, base_px, false);
        for (size_t bin = 0; bin < BIN_COUNT; bin++) {
            double share = histogram->right[bin] + with_wrong * histogram->wrong[bin];
            for (size_t edge = bin; edge <= bin + 1; edge++)
                svg_path_point(html, axis_px(axis, longest_s * (double)edge / BIN_COUNT),
                               base_px - share * px_per_share, true);
        }
        svg_path_point(html, axis_px(axis, longest_s), base_px, true);
        svg_path_end(html);
    }
    double height_px = fmin(histogram->timeouts * px_per_share, room_px - 14);
    if (histogram->timeouts > 0)
        svg_text(html, "tick end", axis->to_px, base_px - height_px - 4,
                 arena_printf(html->arena, "%.*f%%", histogram->timeouts < 0.1,
                              100 * histogram->timeouts));
    svg_box(html, "timeouts", axis->to_px - TIMEOUT_BAR_PX, base_px - height_px, TIMEOUT_BAR_PX,
            height_px);
    svg_line(html, "frame", axis->from_px, base_px, axis->to_px, base_px);
}

static void draw_histograms(const Chapter *chapter, const Histogram *histograms, double longest_s) {
    Html *html = chapter->html;
    const Comparison *time = ((const SpeededResults *)chapter->own)->time;
    RowFrame frame = {.row_count = time->row_count,
                      .panel_count = time->panel_count,
                      .labels = comparison_labels(chapter->arena, time),
                      .row_px = time->row_count > 4 ? 58 : 88};
    row_frame_begin(html, &frame, "Histograms of reaction time");
    for (size_t p = 0; p < time->panel_count; p++) {
        PlotAxis axis = {.low = 0, .high = longest_s * 1.1};
        row_frame_panel(html, &frame, p, time->panels[p].side, &axis, "time from the onset (s)");
        for (size_t i = 0; i < time->row_count; i++) {
            const Histogram *histogram = &histograms[p * time->row_count + i];
            if (tallest_share(histogram) == 0) continue;
            double base_px = row_frame_middle_px(&frame, i) + frame.row_px / 2 + 4;
            draw_bars(html, histogram, &axis, longest_s, time->panels[p].side, base_px,
                      frame.row_px - 14);
            double median_px = axis_px(&axis, histogram->quartiles_s[1]);
            if (!isnan(median_px))
                svg_line(html, "interval", median_px, base_px, median_px,
                         base_px - frame.row_px + 10);
        }
    }
    svg_end(html);
    html_caption(
        html,
        "Every trial, pooled over subjects. Right answers are in colour, with wrong "
        "ones above them in grey. The dark bar is the timeouts, cut short where they are many. "
        "The upright line is the Kaplan–Meier median. Each histogram has its own "
        "height scale.");
}

static void draw_curve(Html *html, const ChartGrid *grid, const double *answered,
                       const char *classes) {
    svg_path_begin(html, classes);
    svg_path_point(html, grid->x.from_px, axis_px(&grid->y, 0), false);
    for (size_t step = 0; step < CURVE_STEPS; step++) {
        double before = step ? answered[step - 1] : 0;
        if (answered[step] == before && step + 1 < CURVE_STEPS) continue;
        double x = lerp(grid->x.from_px, grid->x.to_px, (double)(step + 1) / CURVE_STEPS);
        svg_path_point(html, x, axis_px(&grid->y, 100 * before), true);
        svg_path_point(html, x, axis_px(&grid->y, 100 * answered[step]), true);
    }
    svg_path_end(html);
}

static void draw_curves(const Chapter *chapter, const Histogram *histograms, double longest_s) {
    Html *html = chapter->html;
    const Comparison *time = ((const SpeededResults *)chapter->own)->time;
    ChartGrid grid = {.count = time->panel_count,
                      .x = {.low = 0, .high = longest_s},
                      .y = {.low = -3, .high = 103},
                      .x_title = "time from the onset (s)",
                      .y_title = "right answer given (%)",
                      .legend = comparison_legend(chapter->arena, time)};
    if (grid.legend.count == 0) return;
    chart_grid_begin(html, &grid, "The share of trials with a right answer, against time");
    for (size_t p = 0; p < time->panel_count; p++) {
        chart_grid_begin_chart(html, &grid, p, side_name(time->panels[p].side));
        for (size_t i = 0; i < time->row_count; i++) {
            const Histogram *histogram = &histograms[p * time->row_count + i];
            if (tallest_share(histogram) > 0)
                draw_curve(html, &grid, histogram->answered, legend_classes(html, i, "curve"));
        }
    }
    svg_end(html);
    html_caption(html, "How soon the change is seen: Kaplan–Meier curves of the pooled trials. A "
                       "curve further to the right is slower, and one that ends below 100%% had "
                       "timeouts or late wrong answers.");
}

static void add_quartiles(const Chapter *chapter, const Histogram *histograms) {
    Html *html = chapter->html;
    const Comparison *time = ((const SpeededResults *)chapter->own)->time;
    html_table_begin(html, "Pooled trials: the plain mean, and Kaplan–Meier quartiles",
                     (const char *[]){"Condition", "Trials", "Wrong", "Timeouts",
                                      "Mean when right (s)", "25% (s)", "Median (s)", "75% (s)",
                                      NULL});
    for (size_t p = 0; p < time->panel_count; p++) {
        Side side = time->panels[p].side;
        side_band(html, side);
        for (size_t i = 0; i < time->row_count; i++) {
            TrialSet trials = breakdown_trials(chapter->conditions, time->rows[i], side);
            if (trials.count == 0) continue;
            html_row(html, chapter->conditions->grouping->rows[time->rows[i]].label, NULL);
            html_cell(html, wording_whole(chapter->arena, trials.count), NULL);
            html_cell(html,
                      wording_whole(chapter->arena, trial_set_count_of(trials, OUTCOME_WRONG)),
                      NULL);
            html_cell(html,
                      wording_whole(chapter->arena, trial_set_count_of(trials, OUTCOME_TIMEOUT)),
                      NULL);
            const Histogram *histogram = &histograms[p * time->row_count + i];
            html_cell(html, wording_fixed(chapter->arena, histogram->mean_right_s, 2), NULL);
            for (size_t q = 0; q < QUARTILE_COUNT; q++) {
                double time_s = histogram->quartiles_s[q];
                html_cell(html,
                          isnan(time_s) ? "not reached" : wording_fixed(chapter->arena, time_s, 2),
                          NULL);
            }
        }
    }
    html_table_end(html);
}

void section_distributions(const Chapter *chapter) {
    const Comparison *time = ((const SpeededResults *)chapter->own)->time;
    if (time->panel_count == 0) return;
    double longest_s = cohort_shown(chapter->cohort, "timeout_s")->high;
    Histogram *histograms =
        ARENA_NEW(chapter->arena, Histogram, time->panel_count * time->row_count);
    for (size_t p = 0; p < time->panel_count; p++)
        for (size_t i = 0; i < time->row_count; i++)
            histograms[p * time->row_count + i] = histogram_of(
                breakdown_trials(chapter->conditions, time->rows[i], time->panels[p].side),
                longest_s);
    html_section_begin(chapter->html, "Distributions", "histograms and quartiles of the times");
    draw_histograms(chapter, histograms, longest_s);
    draw_curves(chapter, histograms, longest_s);
    add_quartiles(chapter, histograms);
    html_section_end(chapter->html);
}
