// The analysis of variance of a comparison, over its factors and the direction.
#pragma once

#include "report/data/comparison.h"
#include "stats/anova.h"

typedef struct {
    Anova anova;
    size_t factor_count; // 0 when nothing varies
    const char *keys[LIMIT_FACTORS + 1], *names[LIMIT_FACTORS + 1];
    bool has_between;
} Effects;

Effects effects_of(Arena *arena, const Comparison *comparison);
const char *effects_key(Arena *arena, const Effects *effects, size_t index); // "weather:direction"
const char *effects_name(Arena *arena, const Effects *effects, size_t index);
