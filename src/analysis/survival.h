// Kaplan-Meier estimates from times of which some are only known to be longer.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double time_s;
    bool censored;
    size_t tag; // the caller's, to find its item again after sorting
    double completed_s;
} Latency;

// Each of these sorts `latencies` by time.

// Sets each completed_s: the time itself, or for a censored one the mean of the longer ones, all
// capped at `limit_s`. Their mean is the area under the Kaplan-Meier curve up to the limit.
void survival_complete(Latency *latencies, size_t count, double limit_s);
// The first times by which 25%, 50% and 75% have responded; NAN for a share that never does.
void survival_quartiles_s(Latency *latencies, size_t count, double quartiles_s[3]);
