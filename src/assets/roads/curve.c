#include "assets/roads/curve.h"

#include "base/maths.h"

// Five-point Gauss-Legendre quadrature on [0, 1], exact up to the ninth degree.
enum { GAUSS_POINTS = 5 };
static const double GAUSS_AT[GAUSS_POINTS] = {0.046910077030668, 0.230765344947158, 0.5,
                                              0.769234655052842, 0.953089922969332};
static const double GAUSS_WEIGHT[GAUSS_POINTS] = {
    0.118463442528095, 0.239314335249683, 0.284444444444444, 0.239314335249683, 0.118463442528095};

// In the frame of the curve's start.
typedef struct {
    double ahead_m, left_m, turn_rad, curvature_per_m;
} LocalPoint;

double cubic_value(const Cubic *cubic, double x) {
    return cubic->a + x * (cubic->b + x * (cubic->c + x * cubic->d));
}

double cubic_slope(const Cubic *cubic, double x) {
    return cubic->b + x * (2 * cubic->c + x * 3 * cubic->d);
}

static double cubic_bend(const Cubic *cubic, double x) {
    return 2 * cubic->c + 6 * cubic->d * x;
}

// The chord of an arc points half way through its turn.
static LocalPoint arc_point(double curvature, double along_m) {
    double half_turn = curvature * along_m / 2;
    double chord_m = half_turn == 0 ? along_m : along_m * sin(half_turn) / half_turn;
    return (LocalPoint){chord_m * cos(half_turn), chord_m * sin(half_turn), 2 * half_turn,
                        curvature};
}

// The heading is k s + k' s^2 / 2, and the place is the integral of its cosine and sine.
static LocalPoint spiral_point(const Curve *curve, double along_m) {
    double start = curve->start_curvature_per_m;
    if (curve->end_curvature_per_m == start) return arc_point(start, along_m);
    double rate = (curve->end_curvature_per_m - start) / curve->length_m;
    LocalPoint point = {.turn_rad = along_m * (start + rate * along_m / 2),
                        .curvature_per_m = start + rate * along_m};
    double most_turn = fmax(fabs(start), fabs(point.curvature_per_m)) * fabs(along_m);
    int pieces = 1 + (int)fmin(most_turn, 64);
    double piece_m = along_m / pieces;
    for (int piece = 0; piece < pieces; piece++) {
        for (int i = 0; i < GAUSS_POINTS; i++) {
            double s = (piece + GAUSS_AT[i]) * piece_m;
            double turn = s * (start + rate * s / 2);
            point.ahead_m += GAUSS_WEIGHT[i] * piece_m * cos(turn);
            point.left_m += GAUSS_WEIGHT[i] * piece_m * sin(turn);
        }
    }
    return point;
}

static double cubic_speed(const Curve *curve, double parameter) {
    double ahead = cubic_slope(&curve->ahead, parameter);
    double left = cubic_slope(&curve->left, parameter);
    return fmax(sqrt(ahead * ahead + left * left), 1e-9);
}

static double cubic_length_m(const Curve *curve, double parameter) {
    enum { PIECES = 4 };
    double sum = 0;
    for (int piece = 0; piece < PIECES; piece++)
        for (int i = 0; i < GAUSS_POINTS; i++)
            sum += GAUSS_WEIGHT[i] * cubic_speed(curve, (piece + GAUSS_AT[i]) * parameter / PIECES);
    return sum * parameter / PIECES;
}

// A cubic's parameter is not its arc length, so Newton's method finds the one that gives `along_m`.
static double cubic_parameter(const Curve *curve, double along_m) {
    double parameter = along_m, wanted_m = along_m, highest = curve->length_m;
    if (curve->end_parameter > 0) {
        double share = along_m / curve->length_m;
        highest = curve->end_parameter;
        parameter = share * highest;
        wanted_m = share * cubic_length_m(curve, highest);
    }
    for (int round = 0; round < 20; round++) {
        double excess_m = cubic_length_m(curve, parameter) - wanted_m;
        if (fabs(excess_m) < 1e-7) break;
        parameter = clamp(parameter - excess_m / cubic_speed(curve, parameter), 0, highest);
    }
    return parameter;
}

static LocalPoint cubic_point(const Curve *curve, double along_m) {
    double p = cubic_parameter(curve, along_m);
    double ahead = cubic_slope(&curve->ahead, p), left = cubic_slope(&curve->left, p);
    double cross = ahead * cubic_bend(&curve->left, p) - left * cubic_bend(&curve->ahead, p);
    return (LocalPoint){cubic_value(&curve->ahead, p), cubic_value(&curve->left, p),
                        atan2(left, ahead), cross / pow(cubic_speed(curve, p), 3)};
}

void curve_place(const Curve *curve, double along_m, RoadPoint *point) {
    LocalPoint local =
        curve->kind == CURVE_CUBIC ? cubic_point(curve, along_m) : spiral_point(curve, along_m);
    double east = cos(curve->heading_rad), north = sin(curve->heading_rad);
    point->at.x = curve->x_m + local.ahead_m * east - local.left_m * north;
    point->at.y = curve->y_m + local.ahead_m * north + local.left_m * east;
    point->heading_rad = curve->heading_rad + local.turn_rad;
    point->curvature_per_m = local.curvature_per_m;
}
