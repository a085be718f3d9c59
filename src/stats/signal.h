// Signal detection theory, with equal variances.
#pragma once

typedef struct {
    double d_prime;
    double criterion; // positive for a subject who leans toward "no"
} Sensitivity;

// Counts may be fractions. Both are NAN unless there were trials of both kinds.
Sensitivity signal_sensitivity(double hits, double signals, double false_alarms, double noises);
