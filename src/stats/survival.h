// Kaplan-Meier estimates from times of which some are only known to be longer.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double time_s;
    bool censored;
    size_t tag;   // the caller's, to find its item again after sorting
    double value; // for survival_complete
} Latency;

// Each of these sorts `latencies` by time.

// Gives each censored item the mean value of the longer ones; the longest keeps its own. Start
// with values that are the times capped at a limit, and the limit itself for censored items: their
// mean is then the area under the Kaplan-Meier curve. Any function of those times works as well.
void survival_complete(Latency *latencies, size_t count);
// The share that has responded by each of `steps` even steps, the last at `until_s`.
void survival_curve(Latency *latencies, size_t count, double until_s, double *shares, size_t steps);
// The first times by which 25%, 50% and 75% have responded; NAN for a share that never does.
void survival_quartiles_s(Latency *latencies, size_t count, double quartiles_s[3]);
