#include "stats/line.h"

#include <math.h>
#include <stdbool.h>

#include "stats/means.h"

void line_add(LineFit *line, double x, double y) {
    if (!isfinite(x) || !isfinite(y)) return;
    double n = (double)++line->n, step = x - line->mean_x, rise = y - line->mean_y;
    line->mean_x += step / n;
    line->mean_y += rise / n;
    line->xx += step * (x - line->mean_x);
    line->yy += rise * (y - line->mean_y);
    line->xy += step * (y - line->mean_y);
}

double line_slope(const LineFit *line) {
    return line->xx > STATS_NO_SPREAD ? line->xy / line->xx : NAN;
}

double line_residual_sd(const LineFit *line) {
    bool sloped = !isnan(line_slope(line));
    double df = (double)line->n - 1 - sloped, explained = sloped ? line->xy * line_slope(line) : 0;
    return df > 0 ? sqrt(fmax(line->yy - explained, 0) / df) : NAN;
}

double line_at(const LineFit *line, double x) {
    return line->mean_y + line_slope(line) * (x - line->mean_x);
}
