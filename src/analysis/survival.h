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
// The first time by which this share has responded; NAN when it never does.
double survival_quantile_s(Latency *latencies, size_t count, double share);
