// What a condition's motion can come to, however its draws fall.
#pragma once

#include "protocol/recipe.h"

// recipe_closest and recipe_farthest, each with the pair of speeds that is worst for it. A subject
// who is slower than the plow is nearest at the trial's start, and a faster one at its end.
Params motion_closest(const Recipe *recipe);
Params motion_farthest(const Recipe *recipe);
// `params` with both vehicles as fast as the recipe lets them be.
Params motion_fastest(const Recipe *recipe, const Params *params);

// Each refuses with the cause and the fix, and leaves naming the place to its caller.
bool motion_prove_one_change(const Recipe *recipe, Error *error);
bool motion_prove_no_collision(const Recipe *recipe, const Params *closest, Error *error);
bool motion_prove_no_reversing(const Recipe *recipe, const Params *closest, Error *error);
