// A subject's difference varies by var(true differences) + var(trials) / trials. Keeping the two
// apart lets a short pilot speak for a session of another length.
#include "report/power.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

enum { FEWEST_DEGREES = 10 }; // of freedom, for a variance over trials: by judgement

typedef struct {
    double sum, weight;
} Pool;

static void pool_add(Pool *pool, double value, double weight) {
    if (isnan(value) || weight <= 0) return;
    pool->sum += weight * value;
    pool->weight += weight;
}

static double pool_mean(Pool pool) {
    return pool.weight > 0 ? pool.sum / pool.weight : NAN;
}

static void pool_variance(Pool *pool, const double *values, size_t count) {
    Estimate estimate = stats_mean(values, count);
    pool_add(pool, estimate.sd * estimate.sd, (double)estimate.n - 1);
}

typedef struct {
    Pool alike, any; // variances of trials with the same levels, and of all in a condition
    Pool per_trial;  // 1 / a subject's trials in a condition
    Pool differences, means;
} Pools;

// Factors that are pooled over spread the trials, but are balanced, and so add nothing to the
// variance of their mean.
static void pool_alike_trials(Pool *pool, TrialSet set, double *values) {
    double *alike = NEW(double, set.count);
    for (size_t first = 0; first < set.count; first++) {
        size_t count = 0;
        if (isnan(values[first])) continue;
        for (size_t i = first; i < set.count; i++) {
            if (memcmp(set.trials[i]->levels, set.trials[first]->levels,
                       LIMIT_FACTORS * sizeof(uint16_t)) != 0)
                continue;
            alike[count++] = values[i];
            values[i] = NAN;
        }
        pool_variance(pool, alike, count);
    }
    free(alike);
}

static void pool_trials(Pools *pools, Arena *arena, const Comparison *c, Side side, size_t row) {
    for (size_t s = 0; s < c->breakdown->cohort->subject_count; s++) {
        SubjectTrials own = {c->measure, c->breakdown, row, s,
                             breakdown_subject_trials(arena, c->breakdown, row, side, s)};
        if (own.trials.count == 0) continue;
        pool_add(&pools->per_trial, 1 / (double)own.trials.count, 1);
        if (!measure_varies_over_trials(c->measure)) continue;
        double *values = NEW(double, own.trials.count);
        measure_trial_values(&own, values);
        pool_variance(&pools->any, values, own.trials.count);
        pool_alike_trials(&pools->alike, own.trials, values);
        free(values);
    }
}

static void pool_subjects(Pools *pools, const Comparison *c, const ComparisonPanel *panel,
                          size_t row) {
    const Difference *d = &panel->differences[row];
    const Estimate *own = &panel->estimates[row];
    if (c->is_over_trials) return;
    pool_add(&pools->means, own->sd * own->sd, (double)own->n - 1);
    if (breakdown_is_paired(c->breakdown, row))
        pool_add(&pools->differences, d->sd * d->sd, (double)d->n - 1);
}

static bool is_in_headline(const Chapter *chapter, Side side) {
    if (chapter->headline_count == 0) return true;
    const Comparison *lead = chapter->headlines[0].comparison;
    return side >= lead->first && side <= lead->last;
}

static void describe_design(PowerBasis *basis, const Chapter *chapter, PowerTarget target) {
    const Comparison *c = target.comparison;
    for (const ComparisonPanel *panel = c->panels; panel < c->panels + c->panel_count; panel++)
        for (size_t i = 0; i < c->row_count && is_in_headline(chapter, panel->side); i++)
            if (!isnan(panel->differences[c->rows[i]].mean)) basis->tests += 1 + target.companions;
    basis->groups = 1;
    basis->is_paired = true;
    for (size_t i = 0; i < chapter->layout->count; i++) {
        const Dimension *d = &chapter->layout->dimensions[i];
        if (!d->between || !(chapter->layout->conditions & factor_set_of(i))) continue;
        basis->groups *= d->count;
        basis->is_paired &= !(chapter->layout->compared & factor_set_of(i));
    }
}

// Chance can leave the subjects closer together than their trials' noise alone would.
static double beyond_noise(double variance, double noise) {
    return isnan(variance) ? NAN : fmax(variance - noise, 0);
}

PowerBasis power_basis(const Chapter *chapter, PowerTarget target) {
    const Comparison *c = target.comparison;
    Pools pools = {0};
    for (const ComparisonPanel *panel = c->panels; panel < c->panels + c->panel_count; panel++) {
        for (size_t i = 0; i < c->row_count && is_in_headline(chapter, panel->side); i++) {
            pool_trials(&pools, chapter->arena, c, panel->side, c->rows[i]);
            pool_subjects(&pools, c, panel, c->rows[i]);
        }
    }
    PowerBasis basis = {.trials = 1 / pool_mean(pools.per_trial)};
    describe_design(&basis, chapter, target);
    Pool trials = pools.alike.weight >= FEWEST_DEGREES ? pools.alike : pools.any;
    basis.of_trials = trials.weight >= FEWEST_DEGREES ? 2 * pool_mean(trials) : 0;
    double noise = basis.of_trials / basis.trials;
    basis.of_effects = beyond_noise(pool_mean(pools.differences), noise);
    basis.of_subjects = beyond_noise(2 * pool_mean(pools.means), noise);
    return basis;
}

double power_sd(const PowerBasis *design, const PowerBasis *data) {
    // Groups' data bound how much a paired difference varies.
    double lasting =
        design->is_paired && !isnan(data->of_effects) ? data->of_effects : data->of_subjects;
    if (isnan(lasting) && design->is_paired) lasting = 0;
    double sd = sqrt(lasting + data->of_trials / design->trials);
    return sd > STATS_NO_SPREAD ? sd : NAN;
}

// With one true effect, Holm's first step is Bonferroni's.
double power_of(const PowerBasis *design, double sd, double effect, int subjects) {
    assert(design->tests > 0);
    double each = (double)subjects / (double)design->groups;
    if (each < 2) return 0; // there is no test
    return noncentral_t_power(effect * sqrt(each) / sd, (design->is_paired ? 1 : 2) * (each - 1),
                              STATS_ALPHA / (double)design->tests);
}

int power_subjects_for(const PowerBasis *design, double sd, double effect, double power, int most) {
    int groups = (int)design->groups, too_few = 1, enough = most / groups;
    if (power_of(design, sd, effect, enough * groups) < power) return 0;
    while (enough - too_few > 1) {
        int middle = (too_few + enough) / 2;
        *(power_of(design, sd, effect, middle * groups) < power ? &too_few : &enough) = middle;
    }
    return enough * groups;
}
