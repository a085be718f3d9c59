#include "platform/refresh.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double FASTEST_HZ = 520, SLOWEST_HZ = 23;
static const double STEADY_SHARE = 0.8;      // of the intervals; the rest may be missed frames
static const double STEADY_WITHIN = 0.06;    // of a period
static const double NOMINAL_WITHIN_HZ = 1.5; // modes are named in whole hertz

double refresh_probe_delay_s(int frame, double nominal_hz) {
    return (frame % 3) * 0.25 / (nominal_hz > 0 ? nominal_hz : 60);
}

static int compare(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

Refresh refresh_judge(const double intervals_s[REFRESH_PROBE_FRAMES], double nominal_hz) {
    double sorted[REFRESH_PROBE_FRAMES];
    memcpy(sorted, intervals_s, sizeof sorted);
    qsort(sorted, REFRESH_PROBE_FRAMES, sizeof *sorted, compare);
    double median_s = sorted[REFRESH_PROBE_FRAMES / 2], sum = 0, squares = 0;
    int steady = 0;
    for (int i = 0; i < REFRESH_PROBE_FRAMES; i++) {
        double off_s = sorted[i] - median_s;
        if (fabs(off_s) > STEADY_WITHIN * median_s) continue;
        steady++;
        sum += off_s;
        squares += off_s * off_s;
    }
    double mean_s = sum / steady; // the median itself is always among them
    Refresh refresh = {.period_s = median_s + mean_s,
                       .jitter_s = sqrt(fmax(0, squares / steady - mean_s * mean_s))};
    refresh.drawing_s = refresh.period_s;
    double hz = 1 / refresh.period_s;
    refresh.steady =
        steady >= STEADY_SHARE * REFRESH_PROBE_FRAMES && hz > SLOWEST_HZ && hz < FASTEST_HZ;
    refresh.synced =
        refresh.steady && (nominal_hz <= 0 || fabs(hz - nominal_hz) < NOMINAL_WITHIN_HZ);
    return refresh;
}
