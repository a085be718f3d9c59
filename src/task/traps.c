#include "task/traps.h"

const Factor *review_factor_setting(const Review *review, size_t param) {
    const Protocol *protocol = review->protocol;
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (settings_find(&protocol->factors[i].levels[review->condition.levels[i]],
                          param_at(param)))
            return &protocol->factors[i];
    return NULL;
}

bool review_is_constant(const Review *review, size_t param) {
    const Draw *draw = &review->recipe.settings[param].draw;
    return draw->low == draw->high;
}

bool review_never_varies(const Review *review, size_t param) {
    return review_is_constant(review, param) && !review_factor_setting(review, param);
}

bool review_has_lamp(const Review *review, bool braking) {
    for (size_t i = 0; i < review->stage.lights->count; i++) {
        const Lamp *lamp = &review->stage.lights->lamps[i];
        if (lamp->candela > 0 && lamp->only_when_braking == braking) return true;
    }
    return false;
}
