#include "assets/roads/trace/spline.h"

#include "base/maths.h"

// A cubic B-spline has four controls at work at any place, so its equations form a band.
enum { BAND = 4 };

// The lower half of a symmetric matrix: row[i][k] is the entry at (i, i - k).
typedef double BandRow[BAND];

static size_t span_of(const Spline *spline, double t, double *share) {
    double knots = (t - spline->start) / spline->knot_spacing;
    size_t span = (size_t)clamp(knots, 0, (double)(spline->span_count - 1));
    *share = knots - (double)span;
    return span;
}

static void basis_at(double u, double weights[BAND]) {
    double v = 1 - u;
    weights[0] = v * v * v / 6;
    weights[1] = (4 + u * u * (3 * u - 6)) / 6;
    weights[2] = (4 + v * v * (3 * v - 6)) / 6;
    weights[3] = u * u * u / 6;
}

// Adds weight * (terms . controls)^2 to the sum that is minimised.
static void add_square(BandRow *rows, const double *terms, size_t count, double weight) {
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k <= i; k++) rows[i][k] += weight * terms[i] * terms[i - k];
}

// Cholesky's method, in place. `values` holds the right-hand side, and then the solution.
static void solve(BandRow *rows, Vec3 *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t reach = i < BAND - 1 ? i : BAND - 1;
        for (size_t k = reach + 1; k-- > 0;) {
            double sum = rows[i][k];
            for (size_t m = k + 1; m <= reach; m++) sum -= rows[i][m] * rows[i - k][m - k];
            rows[i][k] = k > 0 ? sum / rows[i - k][0] : sqrt(fmax(sum, 1e-30));
        }
        for (size_t k = 1; k <= reach; k++)
            values[i] = vec3_step(values[i], values[i - k], -rows[i][k]);
        values[i] = vec3_scale(values[i], 1 / rows[i][0]);
    }
    for (size_t i = count; i-- > 0;) {
        for (size_t k = 1; k < BAND && i + k < count; k++)
            values[i] = vec3_step(values[i], values[i + k], -rows[i + k][k]);
        values[i] = vec3_scale(values[i], 1 / rows[i][0]);
    }
}

// It minimises the integral of (f - points)^2 + (f''')^2 / w^6, with w = 2 pi / cutoff. Penalising
// the third derivative, not the usual second, leaves steady bends their radius.
Spline spline_fit(Arena *arena, const SplinePoint *points, size_t count, double knot_spacing,
                  double cutoff) {
    static const double third_difference[] = {-1, 3, -3, 1}, second_difference[] = {1, -2, 1};
    Spline spline = {.start = points[0].t, .knot_spacing = knot_spacing};
    spline.span_count = (size_t)fmax(1, ceil((points[count - 1].t - spline.start) / knot_spacing));
    size_t control_count = spline.span_count + BAND - 1;
    spline.controls = ARENA_NEW(arena, Vec3, control_count);
    BandRow *rows = ARENA_NEW(arena, BandRow, control_count);

    for (size_t i = 0; i < count; i++) {
        double share, terms[BAND];
        size_t span = span_of(&spline, points[i].t, &share);
        basis_at(share, terms);
        double weight = (points[i + 1 < count ? i + 1 : i].t - points[i > 0 ? i - 1 : i].t) / 2;
        add_square(rows + span, terms, BAND, weight);
        for (size_t k = 0; k < BAND; k++)
            spline.controls[span + k] =
                vec3_step(spline.controls[span + k], points[i].at, weight * terms[k]);
    }
    // The floor and the trace of second difference settle what sparse points leave open.
    double stiffness = knot_spacing * fmax(pow(cutoff / (2 * M_PI * knot_spacing), 6), 1e-4);
    for (size_t span = 0; span < spline.span_count; span++)
        add_square(rows + span, third_difference, BAND, stiffness);
    for (size_t first = 0; first + 2 < control_count; first++)
        add_square(rows + first, second_difference, BAND - 1, 1e-6 * knot_spacing);
    solve(rows, spline.controls, control_count);
    return spline;
}

SplineValue spline_at(const Spline *spline, double t) {
    double u, weights[BAND], h = spline->knot_spacing;
    const Vec3 *controls = spline->controls + span_of(spline, t, &u);
    double v = 1 - u;
    const double slopes[BAND] = {-v * v / 2, u * (1.5 * u - 2), -v * (1.5 * v - 2), u * u / 2};
    const double bends[BAND] = {v, 3 * u - 2, 3 * v - 2, u};
    basis_at(u, weights);
    SplineValue value = {0};
    for (int k = 0; k < BAND; k++) {
        value.at = vec3_step(value.at, controls[k], weights[k]);
        value.slope = vec3_step(value.slope, controls[k], slopes[k] / h);
        value.bend = vec3_step(value.bend, controls[k], bends[k] / (h * h));
    }
    return value;
}
