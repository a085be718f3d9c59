// How fine a difference in contrast a design asks its subjects to feel.
#include "base/memory.h"
#include "protocol/adaptive.h"
#include "review/review.h"
#include "world/vehicle/contrast.h"
#include "world/weather/air.h"

// About the least contrast that is seen in a large object. A finer step is lost whatever is behind.
static const double FINEST_STEP = 0.02;

static double eye_contrast(const Design *design, Params params) {
    params.luminance_offset = 0; // it stands for the subject's own zero
    Stage stage = design_stage(design, &params);
    return contrast_at_eye(&stage, 0);
}

typedef struct {
    const Design *design;
    ContrastStep worst;
    double risk; // the share of the landscape's contrast that reaches the eye, over its step
} StepSearch;

static void weigh(StepSearch *search, const Condition *condition, double size, bool from_zero) {
    Params params = design_stage(search->design, &condition->typical).params;
    ContrastStep step = {*condition, size, fmax(size, FINEST_STEP), from_zero};
    double risk = air_transmittance(params.gap_m, params.visibility_m) * (1 - params.plume) *
                  (1 - params.veil) / step.swamped_above;
    if (params_have_vehicle(&params) && risk > search->risk)
        *search = (StepSearch){search->design, step, risk};
}

static void weigh_factor(StepSearch *search, size_t factor) {
    const Design *design = search->design;
    const Protocol *protocol = design_protocol(design);
    size_t count = design_condition_count(design);
    double *contrasts = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        contrasts[i] = eye_contrast(design, design_condition(design, i).typical);
    for (size_t i = 0; i < count; i++) {
        double finest = fabs(contrasts[i]);
        for (size_t level = 0; level < protocol->factors[factor].level_count; level++) {
            double other = contrasts[review_condition_at_level(protocol, i, factor, level)];
            if (other != contrasts[i]) finest = fmin(finest, fabs(other - contrasts[i]));
        }
        Condition condition = design_condition(design, i);
        weigh(search, &condition, finest, finest == fabs(contrasts[i]));
    }
    free(contrasts);
}

bool review_finest_contrast_step(const Design *design, ContrastStep *step) {
    const Protocol *protocol = design_protocol(design);
    const Adaptive *adaptive = protocol->adaptive;
    StepSearch search = {.design = design};
    for (size_t factor = 0; factor < protocol->factor_count; factor++)
        if (factor_sets(&protocol->factors[factor], PARAM_AT(contrast)))
            weigh_factor(&search, factor);
    bool tracked = adaptive && param_index(adaptive->param) == PARAM_AT(contrast);
    for (size_t i = 0; tracked && i < design_condition_count(design); i++) {
        Condition condition = design_condition(design, i);
        Params lowest = condition.typical;
        adaptive_set_level(adaptive, &lowest, adaptive->low);
        weigh(&search, &condition, fabs(eye_contrast(design, lowest)), true);
    }
    *step = search.worst;
    return search.risk > 0;
}
