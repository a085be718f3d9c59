// One condition, as the traps that `check` knows look at it. A trap that catches it writes advice.
#pragma once

#include "plan/plan.h"
#include "protocol/recipe.h"

typedef struct {
    const Design *design;
    const Protocol *protocol;
    Condition condition;
    Recipe recipe;
    Stage stage; // of the condition at its farthest
    Buffer advice;
} Review;

#define ADVISE(review, ...) (buffer_printf(&(review)->advice, __VA_ARGS__), true)

// The factor whose level sets the parameter in this condition, or NULL.
const Factor *factor_setting(const Review *review, size_t param);

// Traps in how the factors fit together.
bool answer_is_predictable(Review *review);
bool scene_tells_the_answer(Review *review);
bool trial_value_is_overruled(Review *review);
