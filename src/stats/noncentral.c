#include "stats/noncentral.h"

#include <math.h>

#include "stats/numerics.h"

static const double REACH_SD = 9; // beyond which a bell curve adds less than rounding does

typedef struct {
    double statistic, df1, df2;
    double noncentrality, share;
} Query;

// T = (Z + noncentrality) / S, where df S² is chi-squared. This is P(T < t | S) times the density
// of S, which lacks a constant factor.
static double t_integrand(double s, void *context) {
    const Query *query = context;
    double df = query->df2;
    return exp((df - 1) * log(s) - df * (s * s - 1) / 2) *
           normal_below(query->statistic * s - query->noncentrality);
}

static double t_below(double t, double df, double noncentrality) {
    double reach = REACH_SD / sqrt(2 * df), half = df / 2;
    double factor = 2 * exp(half * log(half) - half - lgamma(half));
    Query query = {.statistic = t, .df2 = df, .noncentrality = noncentrality};
    return factor *
           numerics_integral((Function){t_integrand, &query}, fmax(1 - reach, 0), 1 + reach);
}

static double t_miss(double noncentrality, void *context) {
    const Query *query = context;
    return t_below(query->statistic, query->df2, noncentrality) - query->share;
}

Interval noncentral_t_interval(double t, double df) {
    double reach = 4 * sqrt(1 + t * t / (2 * df)); // four times the SD of T, roughly
    Query low = {.statistic = t, .df2 = df, .share = 0.975}, high = low;
    high.share = 0.025;
    return (Interval){numerics_root((Function){t_miss, &low}, t - reach, t + reach),
                      numerics_root((Function){t_miss, &high}, t - reach, t + reach)};
}

double noncentral_t_power(double noncentrality, double df, double alpha) {
    double critical = student_quantile(1 - alpha / 2, df);
    return fmin(t_below(-critical, df, noncentrality) + t_below(-critical, df, -noncentrality), 1);
}

// A Poisson mixture of beta distributions. Where the weights are many they are smooth, so every
// few of them give the same sum.
static double f_miss(double noncentrality, void *context) {
    const Query *query = context;
    double scaled = query->statistic * query->df1, x = scaled / (scaled + query->df2);
    double mean = noncentrality / 2, sd = sqrt(mean), stride = fmax(floor(sd / 3), 1);
    double first = fmax(floor(mean - REACH_SD * sd), 0), below = 0;
    for (int i = 0; first + i * stride <= mean + REACH_SD * (sd + 1); i++) {
        double j = first + i * stride;
        double weight = j == 0 ? exp(-mean) : exp(j * log(mean) - mean - lgamma(j + 1));
        below += stride * weight * beta_below(x, query->df1 / 2 + j, query->df2 / 2);
    }
    return below - query->share;
}

static double f_bound(double f, double df1, double df2, double share) {
    Query query = {.statistic = f, .df1 = df1, .df2 = df2, .share = share};
    if (f_miss(0, &query) <= 0) return 0;
    double root = sqrt(f * df1) * (1 + 4 / sqrt(2 * df2)) + 4; // as for t, which is √F
    return numerics_root((Function){f_miss, &query}, 0, root * root);
}

Interval noncentral_f_interval(double f, double df1, double df2) {
    return (Interval){f_bound(f, df1, df2, 0.975), f_bound(f, df1, df2, 0.025)};
}
