#include "review/confounds.h"

#include <string.h>

const Factor *factor_setting(const Review *review, size_t param) {
    const Protocol *protocol = review->protocol;
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (settings_find(&protocol->factors[i].levels[review->condition.levels[i]],
                          param_at(param)))
            return &protocol->factors[i];
    return NULL;
}

bool answer_is_predictable(Review *review) {
    const Factor *factor = factor_setting(review, PARAM_AT(speed_delta_mph));
    const Protocol *protocol = review->protocol;
    Direction own, other;
    if (!recipe_direction(&review->recipe, &own)) return false;
    // A bundle that leaves the speed change alone has rivals that set it.
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *each = &protocol->factors[i];
        if (each->order != FACTOR_MIXED || (factor && each != factor)) continue;
        for (size_t level = 0; level < each->level_count; level++) {
            const Setting *rival =
                settings_find(&each->levels[level], param_at(PARAM_AT(speed_delta_mph)));
            if (!rival) rival = settings_find(protocol->trial, param_at(PARAM_AT(speed_delta_mph)));
            if (!rival) rival = &protocol->defaults->items[PARAM_AT(speed_delta_mph)];
            other = direction_of_change(rival->draw.middle);
            if (other != own) return false;
        }
    }
    return ADVISE(review,
                  "every trial of a block has the same right answer, so subjects can answer "
                  "without looking. Mix both, as in \"speed_delta_mph\": [-5, 5] under factors.");
}

// What the subject sees before the onset at one level of a factor, as text that can be compared.
static Direction add_scene_of_level(Buffer *scene, const Review *review, const Factor *factor,
                                    uint32_t level) {
    Condition rival = review->condition;
    rival.levels[factor - review->protocol->factors] = level;
    Recipe recipe;
    recipe_init(&recipe, review->protocol, rival.levels);
    Params params = recipe_typical(&recipe);
    Direction direction = direction_of_change(params.speed_delta_mph);
    params.speed_delta_mph = params.ramp_s = params.timeout_s = 0;
    buffer_clear(scene);
    params_to_json(scene, &params);
    return direction;
}

bool scene_tells_the_answer(Review *review) {
    const Factor *factor = factor_setting(review, PARAM_AT(speed_delta_mph));
    Direction own;
    if (!factor || factor->source->type != JSON_OBJECT || !recipe_direction(&review->recipe, &own))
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

bool trial_value_is_overruled(Review *review) {
    const Settings *trial = review->protocol->trial;
    for (size_t i = 0; i < trial->count; i++) {
        const ParamInfo *info = trial->items[i].info;
        const Factor *factor = factor_setting(review, param_index(info));
        size_t level = 0;
        while (factor && level < factor->level_count && settings_find(&factor->levels[level], info))
            level++;
        if (factor && level == factor->level_count)
            return ADVISE(review,
                          "%s under \"trial\" is never used, since the factor %s always sets it.",
                          info->name, factor->name);
    }
    return false;
}
