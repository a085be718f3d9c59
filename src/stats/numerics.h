// Distribution functions and searches. This is the only use of GSL, which is under the GPL.
#pragma once

typedef struct {
    double (*at)(double x, void *context);
    void *context;
} Function;

double normal_below(double z);
double normal_quantile(double share_below);
double student_above(double t, double df);
double student_quantile(double share_below, double df);
double fisher_above(double f, double df1, double df2);
double beta_below(double x, double a, double b);

double numerics_integral(Function function, double low, double high);
// NAN unless the function's signs differ at the two ends.
double numerics_root(Function function, double low, double high);
// Moves `place` downhill by Nelder and Mead's simplex, and returns the cost there.
double numerics_minimum(double (*cost)(const double *place, void *context), void *context,
                        int dimensions, double *place, const double *steps);
