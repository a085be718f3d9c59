// All the settings in force in one cell of a design, from which its trials are made.
#pragma once

#include "protocol/protocol.h"
#include "protocol/settings.h"

// An adaptive parameter shows as DRAW_FIXED at its start, with `low` and `high` at its range.
typedef struct {
    Setting settings[PARAM_COUNT];
    bool driven;
} Recipe;

// The defaults, then `trial`, then each factor's level, then the adaptive range, then --set.
void recipe_init(Recipe *recipe, const Protocol *protocol, const uint32_t *levels);
// With one of the task's variants, or NULL, laid over all that.
void recipe_init_variant(Recipe *recipe, const Protocol *protocol, const uint32_t *levels,
                         const Settings *variant);
Params recipe_typical(const Recipe *recipe);
// The worst cases: the plow at its nearest in the dark, and at its farthest in the thickest air.
// Both have the longest drive.
Params recipe_closest(const Recipe *recipe);
Params recipe_farthest(const Recipe *recipe);
// Each parameter is drawn from a stream of its own, so that changing one changes no other.
Params recipe_draw(const Recipe *recipe, uint32_t seed);
// Changes a trial's parameters as the variant asks, and leaves the rest as they were drawn.
void recipe_draw_variant(const Protocol *protocol, const uint32_t *levels, const Settings *variant,
                         uint32_t seed, Params *params);
