#include "report/tasks/magnitude/magnitude.h"

#include "report/plots/chart_grid.h"

enum { BIN_COUNT = 14 };

typedef struct {
    double truth, answer, count;
} Bin;

static double on_scale(const Magnitudes *own, double value) {
    return own->is_positive ? log10(value) : value;
}

// Each bin sits at the mean of its trials, so one that holds a single level loses nothing.
static void fill_bins(const Magnitudes *own, TrialSet set, Bin *bins) {
    PlotAxis place = {AXIS_EMPTY, .to_px = BIN_COUNT - 1};
    for (size_t i = 0; i < set.count; i++)
        axis_include(&place,
                     on_scale(own, ((const MagnitudeDetail *)set.trials[i]->detail)->truth));
    axis_pad(&place);
    for (size_t i = 0; i < set.count; i++) {
        const MagnitudeDetail *detail = set.trials[i]->detail;
        double truth = on_scale(own, detail->truth), answer = on_scale(own, detail->answer);
        if (isnan(truth + answer)) continue;
        Bin *bin = &bins[lround(axis_px(&place, truth))];
        bin->truth += (truth - bin->truth) / ++bin->count;
        bin->answer += (answer - bin->answer) / bin->count;
    }
}

static const char *tone(Html *html, const ChartGrid *grid, size_t index, const char *classes) {
    return grid->legend.count ? legend_classes(html, index, classes)
                              : side_classes(html, SIDE_ALL, classes);
}

static void draw_condition(const Chapter *chapter, const ChartGrid *grid, size_t index,
                           const Bin *bins) {
    const Magnitudes *own = chapter->own;
    Html *html = chapter->html;
    size_t row = own->error->rows[index];
    double slope = own->slope->panels[0].estimates[row].mean;
    double level = own->level->panels[0].estimates[row].mean;
    PlotAxis span = {AXIS_EMPTY};
    for (const Bin *bin = bins; bin < bins + BIN_COUNT; bin++)
        if (bin->count > 0) axis_include(&span, bin->truth);
    if (!isnan(slope))
        svg_line(html, tone(html, grid, index, "curve"), axis_px(&grid->x, span.low),
                 axis_px(&grid->y, level + slope * span.low), axis_px(&grid->x, span.high),
                 axis_px(&grid->y, level + slope * span.high));
    for (const Bin *bin = bins; bin < bins + BIN_COUNT; bin++)
        if (bin->count > 0)
            svg_circle(html, tone(html, grid, index, "mean"), axis_px(&grid->x, bin->truth),
                       axis_px(&grid->y, bin->answer), 4.5);
}

static void plot_answers(const Chapter *chapter) {
    const Magnitudes *own = chapter->own;
    const Comparison *c = own->error;
    Arena *arena = chapter->arena;
    Html *html = chapter->html;
    Bin *bins = ARENA_NEW(arena, Bin, c->row_count * BIN_COUNT);
    PlotAxis range = {AXIS_EMPTY, .logarithmic = own->is_positive};
    for (size_t i = 0; i < c->row_count; i++)
        fill_bins(own, breakdown_trials(c->breakdown, c->rows[i], SIDE_ALL), bins + i * BIN_COUNT);
    for (size_t i = 0; i < c->row_count * BIN_COUNT; i++) {
        axis_include(&range, bins[i].count > 0 ? bins[i].truth : NAN);
        axis_include(&range, bins[i].count > 0 ? bins[i].answer : NAN);
    }
    axis_pad(&range);
    ChartGrid grid = {.x = range,
                      .y = range,
                      .x_title = wording_unit_after(arena, own->truth_name, own->unit),
                      .y_title = wording_unit_after(arena, own->answer_name, own->unit),
                      .legend = comparison_legend(arena, c)};
    bool together = grid.legend.count > 0;
    size_t drawn = together || c->row_count < CHART_LIMIT ? c->row_count : CHART_LIMIT;
    grid.count = together ? 1 : drawn;
    chart_grid_begin(html, &grid, "Answers against the truth");
    for (size_t i = 0; i < drawn; i++) {
        if (i < grid.count) {
            chart_grid_begin_chart(html, &grid, i,
                                   together ? "" : chapter_row_label(chapter, c->rows[i]));
            svg_line(html, "zero", grid.x.from_px, grid.y.from_px, grid.x.to_px, grid.y.to_px);
        }
        draw_condition(chapter, &grid, i, bins + i * BIN_COUNT);
    }
    svg_end(html);
    html_caption(html,
                 "Answers against the truth. Dots are %s of the pooled trials, and lines are the "
                 "subjects' mean %s. The dashed line is a right answer.%s",
                 own->is_positive ? "geometric means" : "means",
                 own->is_positive ? "power law" : "straight line",
                 chart_grid_limit_note(html, c->row_count));
}

static void section_bias(const Chapter *chapter) {
    const Magnitudes *own = chapter->own;
    Html *html = chapter->html;
    html_section_begin(html, own->has_truth ? "Bias" : "Answers", NULL);
    if (own->has_truth)
        html_element(html, "p", "The error is the %s less the %s.%s", own->answer_name,
                     own->truth_name,
                     own->ratio ? " Their ratio is 1 when the answer is right." : "");
    note_reference(chapter);
    note_pooling(chapter);
    if (own->has_truth) plot_answers(chapter);
    const Comparison *lead = chapter->headlines[0].comparison;
    comparison_show(html, lead, wording_capitalised(chapter->arena, lead->measure->name));
    const Comparison *const others[] = {own->error, own->ratio};
    for (size_t i = 0; i < 2; i++)
        if (others[i] && others[i] != lead) comparison_fold(html, others[i]);
    html_section_end(html);
}

static void section_spread(const Chapter *chapter) {
    const Magnitudes *own = chapter->own;
    if (!own->spread->has_values) return;
    html_section_begin(chapter->html, "Spread", "how consistent the answers were");
    html_element(
        chapter->html, "p", "%s",
        own->is_positive
            ? "This is the standard deviation of each subject's answers about their own "
              "power law, on natural logarithms and times 100. It is nearly a percentage "
              "of the answer, or a Weber fraction."
        : own->has_truth
            ? "This is the standard deviation of each subject's answers about their own line."
            : "This is the standard deviation of each subject's answers.");
    comparison_show(chapter->html, own->spread, "Spread");
    html_section_end(chapter->html);
}

static void section_law(const Chapter *chapter) {
    const Magnitudes *own = chapter->own;
    Html *html = chapter->html;
    if (!own->slope || !own->slope->has_values) return;
    html_section_begin(html, own->is_positive ? "Power law" : "Straight line",
                       "how the answer grows with the truth");
    html_element(
        html, "p", "%s",
        own->is_positive
            ? "Each subject's answers are fitted by coefficient × truth to the power of an "
              "exponent. Both are 1 for right answers. An exponent under 1 compresses the "
              "range."
            : "Some answers or true values were not above zero, so there is no power law. "
              "Each subject's answers are fitted by intercept + slope × truth.");
    comparison_show(html, own->slope,
                    wording_capitalised(chapter->arena, own->slope->measure->name));
    comparison_fold(html, own->level);
    html_section_end(html);
}

void magnitude_write_sections(const Chapter *chapter) {
    if (chapter->headline_count == 0) return;
    section_bias(chapter);
    section_spread(chapter);
    section_law(chapter);
}
