#include "analysis/survival.h"

#include <math.h>
#include <stdlib.h>

// At one time, responses come first: whoever was censored then was still waiting.
static int by_time(const void *a, const void *b) {
    const Latency *x = a, *y = b;
    if (x->time_s != y->time_s) return x->time_s < y->time_s ? -1 : 1;
    return (int)x->censored - (int)y->censored;
}

// Efron's redistribution to the right, worked from the longest time down.
void survival_complete(Latency *latencies, size_t count, double limit_s) {
    qsort(latencies, count, sizeof *latencies, by_time);
    double longer_sum_s = 0;
    for (size_t longer = 0; longer < count; longer++) {
        Latency *latency = &latencies[count - 1 - longer];
        if (!latency->censored)
            latency->completed_s = fmin(latency->time_s, limit_s);
        else
            latency->completed_s = longer ? longer_sum_s / (double)longer : limit_s;
        longer_sum_s += latency->completed_s;
    }
}

static double quantile_s(const Latency *latencies, size_t count, double share) {
    const double rounding = 1e-9;
    double waiting = 1;
    for (size_t i = 0; i < count; i++) {
        if (latencies[i].censored) continue;
        waiting *= 1 - 1 / (double)(count - i);
        if (waiting > 1 - share + rounding) continue;
        // A curve that rests exactly on the share gives the middle of that step, as a median does.
        for (size_t next = i + 1; next < count && waiting > 1 - share - rounding; next++)
            if (!latencies[next].censored)
                return (latencies[i].time_s + latencies[next].time_s) / 2;
        return latencies[i].time_s;
    }
    return NAN;
}

void survival_quartiles_s(Latency *latencies, size_t count, double quartiles_s[3]) {
    qsort(latencies, count, sizeof *latencies, by_time);
    for (int i = 0; i < 3; i++) quartiles_s[i] = quantile_s(latencies, count, (i + 1) / 4.0);
}
