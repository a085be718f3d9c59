#include "task/judge/traps.h"

#include <string.h>

#include "task/change.h"

// The factor whose level says how the speed changes in this condition, or NULL.
static const Factor *factor_of_change(const Review *review) {
    const Factor *factor = review_factor_setting(review, PARAM_AT(speed_delta_mph));
    return factor ? factor : review_factor_setting(review, PARAM_AT(accel_mps2));
}

static Params params_at_level(const Review *review, const Factor *factor, uint32_t level) {
    Condition rival = review->condition;
    rival.levels[factor - review->protocol->factors] = level;
    Recipe recipe;
    recipe_init(&recipe, review->protocol, rival.levels);
    return recipe_typical(&recipe);
}

static bool answer_is_predictable(Review *review) {
    const Protocol *protocol = review->protocol;
    int own;
    if (!task_answer_of_recipe(protocol, &review->recipe, &own)) return false;
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        for (uint32_t level = 0; factor->order == FACTOR_MIXED && level < factor->level_count;
             level++) {
            Params rival = params_at_level(review, factor, level);
            if (task_answer(protocol, &rival) != own) return false;
        }
    }
    return ADVISE(review,
                  "every trial of a block has the same right answer, so subjects can answer "
                  "without looking. Mix both, as in \"speed_delta_mph\": [-5, 5] under factors.");
}

// What the subject sees before the onset at one level of a factor, as text that can be compared.
static int add_scene_of_level(Buffer *scene, const Review *review, const Factor *factor,
                              uint32_t level) {
    Params params = params_at_level(review, factor, level);
    int answer = task_answer(review->protocol, &params);
    params.speed_delta_mph = params.accel_mps2 = params.ramp_s = params.timeout_s = 0;
    buffer_clear(scene);
    params_to_json(scene, &params);
    return answer;
}

static bool scene_tells_the_answer(Review *review) {
    const Factor *factor = factor_of_change(review);
    int own;
    if (!factor || factor->source->type != JSON_OBJECT ||
        !task_answer_of_recipe(review->protocol, &review->recipe, &own))
        return false;
    // The other factors change nothing here, so their first levels stand for all.
    size_t place = (size_t)(factor - review->protocol->factors);
    for (size_t i = 0; i < review->protocol->factor_count; i++)
        if (i != place && review->condition.levels[i]) return false;
    Buffer scene = {0}, other = {0};
    add_scene_of_level(&scene, review, factor, review->condition.levels[place]);
    bool has_rival = false, has_twin = false;
    for (uint32_t level = 0; level < factor->level_count && !has_twin; level++) {
        if (add_scene_of_level(&other, review, factor, level) == own) continue;
        has_rival = true;
        has_twin = !strcmp(scene.bytes, other.bytes);
    }
    buffer_release(&scene);
    buffer_release(&other);
    return has_rival && !has_twin &&
           ADVISE(review,
                  "the scene of %s=%s only ever comes with one answer, which gives it away. Make "
                  "speed_delta_mph a factor of its own.",
                  factor->name, factor->labels[review->condition.levels[place]]);
}

static bool waiting_means_withdrawing(Review *review) {
    return review->recipe.settings[PARAM_AT(foreperiod_s)].draw.kind == DRAW_UNIFORM &&
           !protocol_has_catch_trials(review->protocol) &&
           ADVISE(review,
                  "With a uniform wait, \"nothing yet\" comes to mean \"withdrawing\".\n"
                  "  An exponential foreperiod_s, or 0 among the speed changes, prevents that.");
}

const Trap JUDGE_TRAPS[] = {
    CHANGE_TRAPS,
    {answer_is_predictable, .param = PARAM_AT(speed_delta_mph)},
    {scene_tells_the_answer, .param = PARAM_AT(speed_delta_mph)},
    {waiting_means_withdrawing, .is_cue = true},
    {0},
};
