// One condition, as the traps that `check` knows look at it. A trap that catches it writes advice.
#pragma once

#include "protocol/recipe.h"
#include "task/condition.h"
#include "world/stage.h"

typedef struct {
    const Protocol *protocol;
    Condition condition;
    Recipe recipe;
    Stage stage;                         // of the condition at its farthest
    double shared_curvature_limit_per_m; // that every drawn start keeps to; INFINITY for none
    Buffer advice;
} Review;

enum { TRAP_AT_TASK = PARAM_COUNT + 1 };

// It is reported for the first condition that falls in it.
typedef struct {
    bool (*catches)(Review *review);
    size_t param; // whose line is given; PARAM_COUNT for that of "trial", or TRAP_AT_TASK
    bool is_cue;  // it may well be meant, so it is listed to be weighed, and is no warning
} Trap;

#define ADVISE(review, ...) (buffer_printf(&(review)->advice, __VA_ARGS__), true)

// The factor whose level sets the parameter in this condition, or NULL.
const Factor *review_factor_setting(const Review *review, size_t param);
bool review_is_constant(const Review *review, size_t param); // in this condition
bool review_never_varies(const Review *review, size_t param);
bool review_has_lamp(const Review *review, bool braking);
