// Psychometric functions, against the adaptive level or any factor with three or more numbers.
#include "report/sections/sections.h"

#include "base/maths.h"
#include "base/memory.h"
#include "protocol/adaptive.h"
#include "report/plots/chart_grid.h"
#include "stats/psychometric.h"

enum { FIT_BINS = 512, DRAWN_BINS = 16, CURVE_STEPS = 120, SIDES = 2 };

// What accuracy is fitted against.
typedef struct {
    const char *parameter;
    const Dimension *dimension; // NULL for the adaptive level
    size_t factor;
    PlotAxis range;  // as drawn
    bool is_weibull; // no level is negative, so fits are against its logarithm
    bool timeout_is_guess;
} Abscissa;

typedef struct {
    size_t count;
    PsychometricPoint points[FIT_BINS];
    double right, wrong, timeouts;
} Bins;

static double x_of(const Abscissa *abscissa, const Observation *observation) {
    const Dimension *d = abscissa->dimension;
    double level = d ? d->numbers[d->place_of_level[observation->levels[abscissa->factor]]]
                     : observation->level;
    return abscissa->range.logarithmic ? log10(level) : level;
}

// Each bin sits at the mean of its levels, so one that holds a single level loses nothing.
static void fill_bins(Bins *bins, const Abscissa *abscissa, TrialSet trials, size_t bin_count) {
    *bins = (Bins){0};
    PlotAxis place = abscissa->range;
    place.to_px = (double)bin_count - 1;
    for (size_t i = 0; i < trials.count; i++) {
        const Observation *observation = trials.entries[i].observation;
        double x = x_of(abscissa, observation);
        if (!isfinite(x)) continue;
        PsychometricPoint *point = &bins->points[lround(axis_px(&place, x))];
        bool timed_out = observation->outcome == OUTCOME_TIMEOUT;
        point->x += (x - point->x) / ++point->count;
        point->right +=
            timed_out && abscissa->timeout_is_guess ? 0.5 : observation->outcome == OUTCOME_CORRECT;
        bins->right += observation->outcome == OUTCOME_CORRECT;
        bins->wrong += observation->outcome == OUTCOME_WRONG;
        bins->timeouts += timed_out && !abscissa->timeout_is_guess;
    }
    for (size_t bin = 0; bin < bin_count; bin++)
        if (bins->points[bin].count > 0) bins->points[bins->count++] = bins->points[bin];
}

// A Weibull function is drawn on a linear scale when one of the levels is 0.
static double fitted_x(const Abscissa *abscissa, double x) {
    return abscissa->is_weibull && !abscissa->range.logarithmic ? log10(x) : x;
}

static Psychometric fit_trials(const Abscissa *abscissa, TrialSet trials) {
    Bins bins;
    fill_bins(&bins, abscissa, trials, FIT_BINS);
    for (size_t i = 0; i < bins.count; i++) bins.points[i].x = fitted_x(abscissa, bins.points[i].x);
    return psychometric_fit(bins.points, bins.count,
                            psychometric_floor(bins.right, bins.wrong, bins.timeouts));
}

static void draw_side(Html *html, const ChartGrid *grid, const Abscissa *abscissa, TrialSet trials,
                      Side side, const Psychometric *fit) {
    Bins bins;
    fill_bins(&bins, abscissa, trials, abscissa->dimension ? FIT_BINS : DRAWN_BINS);
    if (fit->found && bins.count > 0) {
        svg_path_begin(html, side_classes(html, side, "curve"));
        for (int step = 0; step <= CURVE_STEPS; step++) {
            double x =
                lerp(bins.points[0].x, bins.points[bins.count - 1].x, (double)step / CURVE_STEPS);
            svg_path_point(html, axis_px(&grid->x, x),
                           axis_px(&grid->y, 100 * psychometric_at(fit, fitted_x(abscissa, x))),
                           step > 0);
        }
        svg_path_end(html);
    }
    double most = 0;
    for (size_t i = 0; i < bins.count; i++) most = fmax(most, bins.points[i].count);
    for (size_t i = 0; i < bins.count; i++) {
        const PsychometricPoint *point = &bins.points[i];
        svg_circle(html, side_classes(html, side, side == SIDE_APPROACH ? "mean" : "hollow"),
                   axis_px(&grid->x, point->x),
                   axis_px(&grid->y, 100 * point->right / point->count),
                   fmax(5 * sqrt(point->count / most), 2));
    }
}

static void draw_fits(Html *html, const Abscissa *abscissa, const Comparison *accuracy,
                      const Psychometric *fits) {
    ChartGrid grid = {.count =
                          accuracy->row_count < CHART_LIMIT ? accuracy->row_count : CHART_LIMIT,
                      .x = abscissa->range,
                      .y = {.low = -5, .high = 105},
                      .x_title = wording_title(html->arena, abscissa->parameter),
                      .y_title = "right answers (%)"};
    axis_pad(&grid.x);
    chart_grid_begin(html, &grid, "Psychometric functions");
    for (size_t i = 0; i < grid.count; i++) {
        size_t row = accuracy->rows[i];
        chart_grid_begin_chart(html, &grid, i, accuracy->breakdown->grouping->rows[row].label);
        double criterion_px = axis_px(&grid.y, 100 * PSYCHOMETRIC_CRITERION);
        svg_line(html, "zero", grid.x.from_px, criterion_px, grid.x.to_px, criterion_px);
        for (Side side = SIDE_APPROACH; side <= SIDE_WITHDRAW; side++)
            draw_side(html, &grid, abscissa, breakdown_trials(accuracy->breakdown, row, side), side,
                      &fits[i * SIDES + side]);
    }
    svg_end(html);
    html_caption(html,
                 "Right answers against %s. Approach has filled orange dots and withdrawal open "
                 "blue ones, with areas that follow the number of trials. A curve is drawn where "
                 "it fits better than a flat line.%s",
                 wording_name(html->arena, abscissa->parameter),
                 chart_grid_limit_note(html, accuracy->row_count));
}

static void add_fit_table(Html *html, const Abscissa *abscissa, const Comparison *accuracy,
                          const Psychometric *fits) {
    Arena *arena = html->arena;
    bool logarithmic = abscissa->is_weibull;
    const char *title = wording_title(arena, abscissa->parameter);
    html_table_begin(html, "Fits to the pooled trials",
                     (const char *[]){"Condition", arena_printf(arena, "80%% right at %s", title),
                                      logarithmic ? "Weibull slope" : "Slope per unit", "Floor (%)",
                                      NULL});
    for (size_t p = 0; p < accuracy->panel_count; p++) {
        Side side = accuracy->panels[p].side;
        html_table_band(html, side_classes(html, side, ""), side_name(side));
        for (size_t i = 0; i < accuracy->row_count; i++) {
            const Psychometric *fit = &fits[i * SIDES + side];
            double threshold = logarithmic ? pow(10, fit->threshold) : fit->threshold;
            html_row(html, accuracy->breakdown->grouping->rows[accuracy->rows[i]].label, NULL);
            bool is_step = fit->found && fit->is_step;
            html_cell(html,
                      !fit->found        ? "no trend"
                      : isnan(threshold) ? "beyond the levels shown"
                                         : wording_rounded(arena, threshold),
                      is_step && !isnan(threshold) ? "rough: too few levels near it" : NULL);
            double slope = logarithmic ? fit->slope / M_LN10 : fit->slope;
            html_cell(html, wording_rounded(arena, fit->found && !is_step ? slope : NAN), NULL);
            html_cell(html, wording_fixed(arena, fit->found ? 100 * fit->floor : NAN, 0), NULL);
        }
    }
    html_table_end(html);
}

static void add_fits(const Chapter *chapter, const Abscissa *abscissa) {
    Arena *arena = chapter->arena;
    FactorSet factors = chapter->layout->conditions;
    if (abscissa->dimension) factors &= ~factor_set_of(abscissa->factor);
    const Breakdown *breakdown = breakdown_create(
        arena, chapter->cohort, grouping_create(arena, chapter->layout, factors, 0));
    Comparison accuracy =
        comparison_create(arena, breakdown, &MEASURE_ACCURACY, SIDE_APPROACH, SIDE_WITHDRAW);
    Psychometric *fits = ARENA_NEW(arena, Psychometric, accuracy.row_count * SIDES);
    bool any_found = false;
    for (size_t i = 0; i < accuracy.row_count * SIDES; i++) {
        TrialSet trials = breakdown_trials(breakdown, accuracy.rows[i / SIDES], (Side)(i % SIDES));
        fits[i] = fit_trials(abscissa, trials);
        any_found |= fits[i].found;
    }
    const char *name = wording_name(arena, abscissa->parameter);
    if (!any_found) {
        html_element(chapter->html, "p", "Against %s, no curve fits better than a flat line.",
                     name);
        return;
    }
    draw_fits(chapter->html, abscissa, &accuracy, fits);
    add_fit_table(chapter->html, abscissa, &accuracy, fits);
}

// Over the levels shown with a speed change. The scale is logarithmic wherever it can be.
static bool find_range(const Chapter *chapter, Abscissa *abscissa, bool may_be_logarithmic) {
    PlotAxis range = {AXIS_EMPTY};
    bool has_middle = false;
    for (size_t i = 0; i < chapter->cohort->count; i++) {
        const Observation *observation = &chapter->cohort->observations[i];
        if (observation->direction == DIRECTION_NONE) continue;
        double x = x_of(abscissa, observation);
        has_middle |= range.low < range.high && isfinite(x) && x != range.low && x != range.high;
        axis_include(&range, x);
    }
    abscissa->is_weibull = may_be_logarithmic && range.low >= 0;
    if (abscissa->is_weibull && range.low > 0)
        range = (PlotAxis){.low = log10(range.low), .high = log10(range.high), .logarithmic = true};
    abscissa->range = range;
    return has_middle;
}

void section_psychometric(const Chapter *chapter) {
    const Adaptive *adaptive = chapter->cohort->adaptive;
    Abscissa abscissas[LIMIT_FACTORS + 1];
    size_t count = 0;
    if (adaptive) {
        abscissas[0] = (Abscissa){.parameter = adaptive->param->name,
                                  .timeout_is_guess = adaptive->timeout_is_guess};
        count += find_range(chapter, &abscissas[0], adaptive->log_scale);
    }
    // A track evens out accuracy over the factors, so only its own level is fitted.
    for (size_t i = 0; i < chapter->layout->count && !adaptive; i++) {
        const Dimension *dimension = &chapter->layout->dimensions[i];
        // The speed that both vehicles share does nothing to the plow's image.
        if (!dimension->param || dimension_sets(dimension, PARAM_AT(plow_speed_mph))) continue;
        abscissas[count] = (Abscissa){.parameter = chapter->cohort->study->factors[i].name,
                                      .dimension = dimension,
                                      .factor = i};
        count += find_range(chapter, &abscissas[count], true);
    }
    if (count == 0 || chapter->accuracy.panel_count == 0) return;
    html_section_begin(chapter->html, "Psychometric functions");
    html_element(chapter->html, "p",
                 "These are maximum-likelihood fits with a lapse rate of 2%%. The floor is a half "
                 "when subjects guess, and lower when they wait out the trial. Trials are pooled "
                 "over subjects, which makes a curve shallower than any one subject's, so the fits "
                 "are descriptions and carry no intervals.");
    if (adaptive)
        html_element(chapter->html, "p",
                     "The tracks held each subject near their own threshold, which flattens the "
                     "pooled curve further. Quote the tracks' thresholds, and not these.%s",
                     adaptive->timeout_is_guess ? " A timeout counts here as half a right answer."
                                                : "");
    for (size_t i = 0; i < count; i++) add_fits(chapter, &abscissas[i]);
    html_section_end(chapter->html);
}
