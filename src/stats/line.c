#include "stats/line.h"

#include <math.h>

#include "stats/means.h"

void line_add(LineFit *line, double x, double y) {
    if (!isfinite(x) || !isfinite(y)) return;
    double n = (double)++line->n, step = x - line->mean_x;
    line->mean_x += step / n;
    line->mean_y += (y - line->mean_y) / n;
    line->xx += step * (x - line->mean_x);
    line->xy += step * (y - line->mean_y);
}

double line_slope(const LineFit *line) {
    return line->xx > STATS_NO_SPREAD ? line->xy / line->xx : NAN;
}

double line_at(const LineFit *line, double x) {
    return line->mean_y + line_slope(line) * (x - line->mean_x);
}
