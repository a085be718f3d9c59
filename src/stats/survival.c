#include "stats/survival.h"

#include <math.h>
#include <stdlib.h>

// At one time, responses come first: whoever was censored then was still waiting.
static int by_time(const void *a, const void *b) {
    const Latency *x = a, *y = b;
    if (x->time_s != y->time_s) return x->time_s < y->time_s ? -1 : 1;
    if (x->censored != y->censored) return x->censored ? 1 : -1;
    return (x->tag > y->tag) - (x->tag < y->tag);
}

// Efron's redistribution to the right, worked from the longest time down.
void survival_complete(Latency *latencies, size_t count) {
    qsort(latencies, count, sizeof *latencies, by_time);
    double longer_sum = 0;
    for (size_t longer = 0; longer < count; longer++) {
        Latency *latency = &latencies[count - 1 - longer];
        if (latency->censored && longer > 0) latency->value = longer_sum / (double)longer;
        longer_sum += latency->value;
    }
}

void survival_curve(Latency *latencies, size_t count, double until_s, double *shares,
                    size_t steps) {
    qsort(latencies, count, sizeof *latencies, by_time);
    double waiting = 1;
    for (size_t step = 0, i = 0; step < steps; step++) {
        double time_s = until_s * (double)(step + 1) / (double)steps;
        for (; i < count && latencies[i].time_s <= time_s; i++)
            if (!latencies[i].censored) waiting *= 1 - 1 / (double)(count - i);
        shares[step] = 1 - waiting;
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
