// Psychometric functions as a figure and as tables.
#include "report/sections/comparison_view.h"

#include "base/maths.h"
#include "report/plots/chart_grid.h"
#include "report/prose/wording.h"

enum { DRAWN_BINS = 16, CURVE_STEPS = 120, SUBJECTS_DRAWN = 12, SUBJECT_FIT_LIMIT = 4000 };

static void draw_curve(Html *html, const ChartGrid *grid, const CurveDef *def, const CurveFit *fit,
                       const char *classes, Interval span) {
    if (!fit->curve.found) return;
    svg_path_begin(html, classes);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        double x = lerp(span.low, span.high, (double)step / CURVE_STEPS);
        svg_path_point(html, axis_px(&grid->x, x),
                       axis_px(&grid->y, 100 * curve_chance_at(def, fit, x)), step > 0);
    }
    svg_path_end(html);
}

static void draw_side(Html *html, const ChartGrid *grid, const Curves *curves, size_t row,
                      Side side) {
    const CurveDef *def = &curves->def;
    PsychometricPoint points[CURVE_BIN_LIMIT];
    size_t count = curve_points(def, breakdown_trials(curves->breakdown, row, side),
                                def->dimension ? CURVE_BIN_LIMIT : DRAWN_BINS, points);
    if (count == 0) return;
    Interval span = {points[0].x, points[count - 1].x};
    size_t subjects = curves->breakdown->cohort->subject_count;
    for (size_t s = 0; subjects > 1 && s < subjects && s < SUBJECTS_DRAWN; s++)
        draw_curve(html, grid, def, curves_own(curves, row, side, s),
                   side_classes(html, side, "link"), span);
    draw_curve(html, grid, def, curves_pooled(curves, row, side), side_classes(html, side, "curve"),
               span);
    double most = 0;
    for (size_t i = 0; i < count; i++) most = fmax(most, points[i].count);
    for (const PsychometricPoint *point = points; point < points + count; point++)
        svg_circle(html, side_classes(html, side, side == SIDE_WITHDRAW ? "hollow" : "mean"),
                   axis_px(&grid->x, point->x),
                   axis_px(&grid->y, 100 * point->right / point->count),
                   fmax(5 * sqrt(point->count / most), 2));
}

static bool has_trials(const Curves *curves, size_t row) {
    return curves_pooled(curves, row, curves->def.first)->trial_count > 0 ||
           curves_pooled(curves, row, curves->def.last)->trial_count > 0;
}

void curves_plot(Html *html, const Curves *curves, const char *answers) {
    const CurveDef *def = &curves->def;
    const Grouping *grouping = curves->breakdown->grouping;
    size_t rows[GROUPING_ROW_LIMIT], count = 0;
    for (size_t row = 0; row < grouping->count; row++)
        if (has_trials(curves, row)) rows[count++] = row;
    bool logarithmic = curve_def_draws_logarithms(def);
    ChartGrid grid = {.count = count < CHART_LIMIT ? count : CHART_LIMIT,
                      .x = {.low = logarithmic ? log10(def->low) : def->low,
                            .high = logarithmic ? log10(def->high) : def->high,
                            .logarithmic = logarithmic},
                      .y = {.low = -5, .high = 105},
                      .x_title = wording_title(html->arena, def->parameter),
                      .y_title = arena_printf(html->arena, "%s (%%)", answers)};
    axis_pad(&grid.x);
    chart_grid_begin(html, &grid, "Psychometric functions");
    for (size_t i = 0; i < count && i < CHART_LIMIT; i++) {
        chart_grid_begin_chart(html, &grid, i, grouping->rows[rows[i]].label);
        double criterion = curves_pooled(curves, rows[i], def->first)->curve.model.criterion;
        double criterion_px = axis_px(&grid.y, 100 * criterion);
        svg_line(html, "zero", grid.x.from_px, criterion_px, grid.x.to_px, criterion_px);
        for (Side side = def->first; side <= def->last; side++)
            draw_side(html, &grid, curves, rows[i], side);
    }
    svg_end(html);
    html_caption(
        html,
        "The share of %s against %s.%s The dots' areas follow the number of trials. A curve "
        "is drawn where it fits better than a flat line.%s%s",
        answers, wording_name(html->arena, def->parameter),
        def->last > def->first ? " Approach has filled orange dots and withdrawal open blue ones."
                               : "",
        curves->breakdown->cohort->subject_count > 1
            ? arena_printf(html->arena,
                           " The bold one is for the pooled trials, and up to %d "
                           "subjects' own are faint.",
                           SUBJECTS_DRAWN)
            : "",
        chart_grid_limit_note(html, count));
}

static const char *end_text(Arena *arena, double end) {
    return isnan(end) ? "open" : wording_rounded(arena, end);
}

static const char *interval_text(Arena *arena, Interval interval) {
    return arena_printf(arena, "%s to %s", end_text(arena, interval.low),
                        end_text(arena, interval.high));
}

static void add_fit_cells(Html *html, const CurveDef *def, const CurveFit *fit,
                          bool with_intervals) {
    Arena *arena = html->arena;
    const Psychometric *curve = &fit->curve;
    const char *note = with_intervals   ? interval_text(arena, fit->threshold_interval)
                       : curve->is_step ? "rough: too few levels near it"
                                        : NULL;
    html_cell(html,
              curve->is_inside ? wording_rounded(arena, fit->threshold)
              : curve->found   ? "beyond the levels shown"
                               : "no trend",
              curve->is_inside ? note : NULL);
    if (def->finds_equality) {
        html_cell(html,
                  curve->is_inside && curve->is_step ? "finer than the levels"
                                                     : wording_rounded(arena, fit->just_noticeable),
                  with_intervals && curve->is_inside
                      ? interval_text(arena, fit->just_noticeable_interval)
                      : NULL);
        return;
    }
    html_cell(html, wording_rounded(arena, fit->slope), NULL);
    html_cell(html, wording_fixed(arena, curve->found ? 100 * curve->model.floor : NAN, 0), NULL);
}

static void begin_table(Html *html, const CurveDef *def, const char *caption, const char *first) {
    Arena *arena = html->arena;
    const char *title = wording_title(arena, def->parameter);
    const char *step = def->is_logarithmic ? "%" : wording_unit(def->parameter);
    const char *equality[] = {
        first, arena_printf(arena, "Equal at %s", title),
        *step ? arena_printf(arena, "Just noticeable (%s)", step) : "Just noticeable", NULL};
    const char *threshold[] = {first, arena_printf(arena, "80%% right at %s", title),
                               def->is_logarithmic ? "Weibull slope" : "Slope per unit",
                               "Floor (%)", NULL};
    html_table_begin(html, caption, def->finds_equality ? equality : threshold);
}

void curves_pooled_table(Html *html, const Curves *curves) {
    const Grouping *grouping = curves->breakdown->grouping;
    begin_table(html, &curves->def, "Fits to the pooled trials", "Condition");
    for (Side side = curves->def.first; side <= curves->def.last; side++) {
        size_t listed = 0;
        for (size_t row = 0; row < grouping->count; row++) {
            const CurveFit *fit = curves_pooled(curves, row, side);
            if (fit->trial_count == 0) continue;
            if (listed++ == 0) side_band(html, side);
            html_row(html, grouping->rows[row].label, NULL);
            add_fit_cells(html, &curves->def, fit, false);
        }
    }
    html_table_end(html);
}

static void add_subjects(Html *html, const Curves *curves, size_t row, Side side) {
    const Cohort *cohort = curves->breakdown->cohort;
    if (curves_pooled(curves, row, side)->trial_count == 0) return;
    html_table_band(html, side_classes(html, side, ""),
                    side_label(html->arena, side, curves->breakdown->grouping->rows[row].label));
    for (size_t s = 0; s < cohort->subject_count; s++) {
        const CurveFit *fit = curves_own(curves, row, side, s);
        if (fit->trial_count == 0) continue;
        html_row(html, cohort->subjects[s].code, NULL);
        add_fit_cells(html, &curves->def, fit, true);
    }
}

void curves_subject_table(Html *html, const Curves *curves) {
    const CurveDef *def = &curves->def;
    size_t rows = curves->breakdown->grouping->count;
    size_t fits = rows * (def->last - def->first + 1) * curves->breakdown->cohort->subject_count;
    if (fits > SUBJECT_FIT_LIMIT) {
        html_element(html, "p",
                     "The subjects' own fits are too many to list. “plowlab report "
                     "--tables” writes them all.");
        return;
    }
    html_fold_begin(html, "Each subject's fit, with intervals");
    begin_table(html, def, "Each subject's fit, with 95% profile-likelihood intervals", "Subject");
    for (Side side = def->first; side <= def->last; side++)
        for (size_t row = 0; row < rows; row++) add_subjects(html, curves, row, side);
    html_table_end(html);
    html_element(html, "p class=note", "An end is open where the trials do not bound it.");
    html_fold_end(html);
}
