// The noncentral t and F distributions, for intervals on effect sizes and for power.
#pragma once

typedef struct {
    double low, high;
} Interval;

// The noncentralities that leave an observed statistic within the middle 95%.
Interval noncentral_t_interval(double t, double df);
Interval noncentral_f_interval(double f, double df1, double df2);
// The chance that a two-sided t test at level `alpha` finds an effect of so many standard errors.
double noncentral_t_power(double noncentrality, double df, double alpha);
