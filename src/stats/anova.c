// Each subject's cells are turned into scores on orthonormal contrasts. Every effect is then a
// question about the groups' mean scores, and its error is the scores' spread within the groups.
#include "stats/anova.h"

#include <assert.h>
#include <math.h>

#include "base/memory.h"
#include "stats/means.h"
#include "stats/numerics.h"

typedef struct {
    const AnovaFactor *factors;
    size_t factor_count;
    uint32_t between;               // as a set
    size_t group_count, cell_count; // a subject has a value in each cell, and is in one group
    size_t subject_count;
    double *values; // [subject][cell]
    size_t *groups; // [subject]
    double *group_sizes;
} Design;

// The scores on the contrasts of one set of within-subject factors.
typedef struct {
    size_t count;
    double *means; // [group][contrast]
    double error_squares, epsilon;
} Scores;

static double helmert(size_t contrast, size_t level) {
    double before = (double)contrast + 1;
    return (level <= contrast       ? 1
            : level == contrast + 1 ? -before
                                    : 0) /
           sqrt(before * (before + 1));
}

static size_t contrast_count(const Design *design, uint32_t effect) {
    size_t count = 1;
    for (size_t i = 0; i < design->factor_count; i++)
        if (effect >> i & 1) count *= design->factors[i].level_count - 1;
    return count;
}

// The weight of a group, or of a cell, in one of an effect's contrasts.
static double weight(const Design *design, bool between, uint32_t effect, size_t contrast,
                     size_t place) {
    double product = 1;
    for (size_t i = design->factor_count; i-- > 0;) {
        size_t levels = design->factors[i].level_count;
        if (design->factors[i].between != between) continue;
        if (effect >> i & 1) {
            product *= helmert(contrast % (levels - 1), place % levels);
            contrast /= levels - 1;
        }
        place /= levels;
    }
    return product;
}

// Where a cell of the whole design lies among the groups, or among one subject's cells.
static size_t place_of(const Design *design, bool between, size_t whole) {
    size_t place = 0, stride = 1;
    for (size_t i = design->factor_count; i-- > 0;) {
        size_t levels = design->factors[i].level_count;
        if (design->factors[i].between == between) {
            place += stride * (whole % levels);
            stride *= levels;
        }
        whole /= levels;
    }
    return place;
}

static void take_subject(Design *design, const double *values, size_t subjects, size_t subject) {
    size_t found = 0, group = 0;
    double *own = design->values + design->subject_count * design->cell_count;
    for (size_t whole = 0; whole < design->group_count * design->cell_count; whole++) {
        double value = values[whole * subjects + subject];
        if (isnan(value)) continue;
        if (found++ && group != place_of(design, true, whole)) return;
        group = place_of(design, true, whole);
        own[place_of(design, false, whole)] = value;
    }
    if (found < design->cell_count) return;
    design->groups[design->subject_count++] = group;
    design->group_sizes[group]++;
}

static Scores score(Arena *arena, const Design *design, uint32_t within) {
    size_t k = contrast_count(design, within), n = design->subject_count;
    Scores scores = {.count = k, .means = ARENA_NEW(arena, double, design->group_count *k)};
    double *own = NEW(double, k *n); // [contrast][subject]
    for (size_t c = 0; c < k; c++) {
        for (size_t cell = 0; cell < design->cell_count; cell++) {
            double share = weight(design, false, within, c, cell);
            for (size_t s = 0; s < n; s++)
                own[c * n + s] += share * design->values[s * design->cell_count + cell];
        }
        for (size_t s = 0; s < n; s++)
            scores.means[design->groups[s] * k + c] +=
                own[c * n + s] / design->group_sizes[design->groups[s]];
        for (size_t s = 0; s < n; s++) own[c * n + s] -= scores.means[design->groups[s] * k + c];
    }
    // With E the residuals' matrix of products, epsilon is tr(E)² / (k tr(E²)).
    double squared_products = 0;
    for (size_t a = 0; a < k; a++) {
        for (size_t b = 0; b < k; b++) {
            double product = 0;
            for (size_t s = 0; s < n; s++) product += own[a * n + s] * own[b * n + s];
            squared_products += product * product;
            if (a == b) scores.error_squares += product;
        }
    }
    scores.epsilon = scores.error_squares * scores.error_squares / ((double)k * squared_products);
    free(own);
    return scores;
}

static double over_sizes(const Design *design, const double *a, const double *b) {
    double sum = 0;
    for (size_t g = 0; g < design->group_count; g++) sum += a[g] * b[g] / design->group_sizes[g];
    return sum;
}

// Gram-Schmidt makes the contrasts of the groups' means independent and of unit variance, whatever
// the groups' sizes, so that their squares add up.
static double effect_squares(const Design *design, uint32_t between, const Scores *scores) {
    size_t q = contrast_count(design, between), groups = design->group_count;
    double *contrasts = NEW(double, q *groups), squares = 0;
    for (size_t c = 0; c < q; c++) {
        double *own = contrasts + c * groups;
        for (size_t g = 0; g < groups; g++) own[g] = weight(design, true, between, c, g);
        for (const double *earlier = contrasts; earlier < own; earlier += groups) {
            double shared = over_sizes(design, own, earlier);
            for (size_t g = 0; g < groups; g++) own[g] -= shared * earlier[g];
        }
        double length = sqrt(over_sizes(design, own, own));
        for (size_t g = 0; g < groups; g++) own[g] /= length;
        for (size_t k = 0; k < scores->count; k++) {
            double sum = 0;
            for (size_t g = 0; g < groups; g++)
                sum += own[g] * scores->means[g * scores->count + k];
            squares += sum * sum;
        }
    }
    free(contrasts);
    return squares;
}

static AnovaEffect test(Arena *arena, const Design *design, uint32_t factors) {
    Scores scores = score(arena, design, factors & ~design->between);
    double df1 = (double)contrast_count(design, factors);
    double df2 = (double)((design->subject_count - design->group_count) * scores.count);
    if (!(sqrt(scores.error_squares / df2) > STATS_NO_SPREAD))
        return (AnovaEffect){factors, df1, df2, NAN, NAN, NAN, NAN, {NAN, NAN}};
    double squares = effect_squares(design, factors & design->between, &scores);
    double f = squares / df1 / (scores.error_squares / df2), epsilon = scores.epsilon;
    Interval lambda = noncentral_f_interval(f, epsilon * df1, epsilon * df2);
    return (AnovaEffect){.factors = factors,
                         .df1 = df1,
                         .df2 = df2,
                         .f = f,
                         .epsilon = epsilon,
                         .p = fisher_above(f, epsilon * df1, epsilon * df2),
                         .partial_eta2 = squares / (squares + scores.error_squares),
                         .eta2_interval = {lambda.low / (lambda.low + epsilon * df2),
                                           lambda.high / (lambda.high + epsilon * df2)}};
}

Anova anova_fit(Arena *arena, const AnovaFactor *factors, size_t factor_count, const double *values,
                size_t subjects) {
    Design design = {factors, factor_count, .group_count = 1, .cell_count = 1};
    for (size_t i = 0; i < factor_count; i++) {
        assert(factors[i].level_count > 1);
        *(factors[i].between ? &design.group_count : &design.cell_count) *= factors[i].level_count;
        design.between |= (uint32_t)factors[i].between << i;
    }
    Arena scratch = {0};
    design.values = ARENA_NEW(&scratch, double, subjects *design.cell_count);
    design.groups = ARENA_NEW(&scratch, size_t, subjects);
    design.group_sizes = ARENA_NEW(&scratch, double, design.group_count);
    for (size_t s = 0; s < subjects; s++) take_subject(&design, values, subjects, s);

    bool possible = design.subject_count > design.group_count;
    for (size_t g = 0; g < design.group_count; g++) possible &= design.group_sizes[g] > 0;
    uint32_t end = (uint32_t)1 << factor_count;
    Anova anova = {design.subject_count, 0, ARENA_NEW(arena, AnovaEffect, end)};
    for (int order = 1; possible && order <= (int)factor_count; order++)
        for (uint32_t effect = 1; effect < end; effect++)
            if (__builtin_popcount(effect) == order)
                anova.effects[anova.effect_count++] = test(&scratch, &design, effect);
    arena_release(&scratch);
    return anova;
}
