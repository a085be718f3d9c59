#include "report/data/effects.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "report/prose/wording.h"

static bool row_has_values(const Comparison *c, size_t row) {
    for (size_t p = 0; p < c->panel_count; p++)
        if (c->panels[p].estimates[row].n > 0) return true;
    return false;
}

// A level that nobody has a value at, such as a speed change of 0, is no part of the design.
static size_t drop_empty_levels(const Comparison *c, size_t dimension, bool *is_dropped) {
    const Grouping *grouping = c->breakdown->grouping;
    bool used[GROUPING_ROW_LIMIT] = {0};
    size_t count = 0;
    for (size_t row = 0; row < grouping->count; row++)
        used[grouping->rows[row].places[dimension]] |= row_has_values(c, row);
    for (size_t row = 0; row < grouping->count; row++) {
        is_dropped[row] |= !used[grouping->rows[row].places[dimension]];
        count += used[row];
    }
    return count;
}

static bool anyone_has_both_sides(const Comparison *c) {
    for (size_t row = 0; row < c->breakdown->grouping->count; row++)
        for (size_t s = 0; s < c->breakdown->cohort->subject_count; s++)
            if (!isnan(c->panels[0].series[row].values[s] + c->panels[1].series[row].values[s]))
                return true;
    return false;
}

static void add_factor(Effects *effects, AnovaFactor *factors, AnovaFactor factor, const char *key,
                       const char *name) {
    effects->keys[effects->factor_count] = key;
    effects->names[effects->factor_count] = name;
    effects->has_between |= factor.between;
    factors[effects->factor_count++] = factor;
}

Effects effects_of(Arena *arena, const Comparison *c) {
    const Grouping *grouping = c->breakdown->grouping;
    size_t subjects = c->breakdown->cohort->subject_count;
    Effects effects = {0};
    if (subjects < 2 || !c->has_values) return effects;
    AnovaFactor factors[LIMIT_FACTORS + 1];
    bool is_dropped[GROUPING_ROW_LIMIT] = {0};
    for (size_t i = 0; i < grouping->layout->count; i++) {
        const Dimension *d = &grouping->layout->dimensions[i];
        size_t levels =
            grouping->factors & factor_set_of(i) ? drop_empty_levels(c, i, is_dropped) : 1;
        if (levels > 1)
            add_factor(&effects, factors, (AnovaFactor){levels, d->between}, d->key, d->name);
    }
    if (c->panel_count > 1)
        add_factor(&effects, factors, (AnovaFactor){c->panel_count, !anyone_has_both_sides(c)},
                   "direction", "direction");

    double *values = NEW(double, grouping->count * c->panel_count * subjects), *next = values;
    for (size_t row = 0; row < grouping->count; row++)
        for (size_t p = 0; p < c->panel_count && !is_dropped[row]; p++, next += subjects)
            memcpy(next, c->panels[p].series[row].values, subjects * sizeof *values);
    effects.anova = anova_fit(arena, factors, effects.factor_count, values, subjects);
    free(values);
    return effects;
}

static const char *join(Arena *arena, const AnovaEffect *effect, const char *const *words,
                        const char *separator) {
    Buffer text = {0};
    for (size_t i = 0; effect->factors >> i; i++)
        if (effect->factors >> i & 1)
            buffer_printf(&text, "%s%s", text.length ? separator : "", words[i]);
    return wording_keep(arena, &text);
}

const char *effects_key(Arena *arena, const Effects *effects, size_t index) {
    return join(arena, &effects->anova.effects[index], effects->keys, ":");
}

const char *effects_name(Arena *arena, const Effects *effects, size_t index) {
    return join(arena, &effects->anova.effects[index], effects->names, " × ");
}
