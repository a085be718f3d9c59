// Each trap is a test of one condition, and is reported for the first condition that falls in it.
#include "review/review.h"

#include "base/memory.h"
#include "protocol/adaptive.h"
#include "review/confounds.h"
#include "review/flash/safety.h"
#include "world/road/start.h"
#include "world/vehicle/contrast.h"
#include "world/vehicle/lamp_places.h"
#include "world/weather/air.h"

static bool is_constant(const Review *review, size_t param) {
    const Draw *draw = &review->recipe.settings[param].draw;
    return draw->low == draw->high;
}

static bool has_lamp(const Review *review, bool braking) {
    for (size_t i = 0; i < review->stage.lights->count; i++) {
        const Lamp *lamp = &review->stage.lights->lamps[i];
        if (lamp->candela > 0 && lamp->only_when_braking == braking) return true;
    }
    return false;
}

static bool brake_lamps_tell(Review *review) {
    return has_lamp(review, true) && review->condition.closest.speed_delta_mph < 0 &&
           ADVISE(review,
                  "brake lamps light only when the plow slows, which gives the answer away. "
                  "Unless that is the question, use lights without \"when\": \"braking\".");
}

static bool lamps_loom_without_contrast(Review *review) {
    const Adaptive *adaptive = review->protocol->adaptive;
    bool varied = factor_setting(review, PARAM_AT(contrast)) ||
                  (adaptive && param_index(adaptive->param) == PARAM_AT(contrast));
    return varied && has_lamp(review, false) &&
           ADVISE(review,
                  "contrast is a factor while lamps are on. Lamps loom even on an invisible "
                  "plow, so they can hide its effect. Set \"lights\": \"off\".");
}

static bool lamp_hangs_in_the_air(Review *review) {
    const Lamp *lamp = vehicle_stray_lamp(review->stage.vehicle, review->stage.lights);
    return lamp && ADVISE(review,
                          "the lamp at [%g, %g] hangs in the air, clear of the vehicle %s. Move it "
                          "onto the rear face.",
                          lamp->right_m, lamp->up_m, review->stage.params.vehicle);
}

static bool paint_desaturates(Review *review) {
    const Params *params = &review->stage.params;
    return contrast_desaturates(review->stage.rear_view, params) &&
           ADVISE(review,
                  "%s paint at contrast %g is outside the display's gamut, so it loses saturation. "
                  "Its luminance stays exact. A lower exposure leaves more room.",
                  params->paint, params->contrast);
}

static bool plow_is_lost_in_the_air(Review *review) {
    const double FAINTEST_SEEN = 0.005;
    const Params *params = &review->condition.typical;
    double left = air_transmittance(params->gap_m, params->visibility_m);
    return left < FAINTEST_SEEN &&
           ADVISE(review,
                  "at visibility_m %g the air leaves under %g%% of the plow's contrast at %.0f m, "
                  "so only lamps can be seen. Unless that is meant, raise visibility_m or lower "
                  "gap_m.",
                  params->visibility_m, 100 * FAINTEST_SEEN, params->gap_m);
}

static bool strictest_curvature_rules(Review *review) {
    StartNeeds shared;
    double own = review->condition.typical.curvature_limit_per_m;
    return !review->recipe.settings[PARAM_AT(start_m)].is_number &&
           design_start_needs(review->design, &shared) && own > shared.curvature_limit_per_m &&
           ADVISE(review,
                  "all conditions start from the same places, so the strictest "
                  "curvature_limit_per_m, %g, holds for them all. To compare bends, set start_m.",
                  shared.curvature_limit_per_m);
}

static bool visibility_exceeds_snowfall(Review *review) {
    const Params *params = &review->condition.closest;
    double allowed_m = air_visibility_m(params->snow_mm_h, params->rain_mm_h);
    return params->snow_mm_h + params->rain_mm_h > 0 && params->visibility_m > allowed_m + 0.5 &&
           ADVISE(review,
                  "visibility_m is %g, more than the %.0f m that this %s allows. Visibility "
                  "wins, so what falls is drawn thinner than it really is. Leave visibility_m out "
                  "to have it follow.",
                  params->visibility_m, allowed_m, params->snow_mm_h > 0 ? "snowfall" : "rainfall");
}

static bool plume_tells(Review *review) {
    return review->stage.params.plume_reacts && review->stage.params.plume > 0 &&
           ADVISE(review, "with plume_reacts the snow cloud follows the speed change, which can "
                          "give the answer away. Unless that is the question, leave it out.");
}

static bool flakes_only_add_light(Review *review) {
    return review->stage.params.flake_blending == BLENDING_ADDITIVE &&
           ADVISE(review,
                  "additive flakes hide nothing, so the stated contrast and visibility do not "
                  "hold. Unless that is the question, leave flake_blending out.");
}

static bool gap_is_fixed(Review *review) {
    double gap_m = review->stage.params.gap_m;
    return is_constant(review, PARAM_AT(gap_m)) && !factor_setting(review, PARAM_AT(gap_m)) &&
           ADVISE(review,
                  "with a fixed gap_m subjects can judge the plow's size in place of its motion. "
                  "Draw it, as in {\"uniform\": [%.0f, %.0f]}.",
                  gap_m, fmin(gap_m * 1.2, param_at(PARAM_AT(gap_m))->high));
}

static bool onset_is_fixed(Review *review) {
    return is_constant(review, PARAM_AT(foreperiod_s)) &&
           !factor_setting(review, PARAM_AT(foreperiod_s)) &&
           ADVISE(review,
                  "with a fixed foreperiod_s subjects can anticipate the onset. Draw it, as in "
                  "{\"exponential\": [1.5, 3, 8]}.");
}

static bool flash_marks_the_onset(Review *review) {
    return is_constant(review, PARAM_AT(flash_phase)) &&
           flash_safety_needs_notice(review->stage.lights) &&
           ADVISE(review, "a fixed flash_phase locks the flashes to the onset, which is a cue. "
                          "Leave it out to have it drawn.");
}

static bool start_hides_the_plow(Review *review) {
    const Condition *condition = &review->condition;
    if (!review->recipe.settings[PARAM_AT(start_m)].is_number) return false;
    StartNeeds needs = start_needs_merge(start_needs_of(&condition->closest),
                                         start_needs_of(&condition->farthest));
    double starts_m[] = {condition->closest.start_m, condition->typical.start_m,
                         condition->farthest.start_m};
    Error cause;
    for (size_t i = 0; i < COUNT_OF(starts_m); i++)
        if (!start_keeps_sight(review->stage.road, &needs, starts_m[i], &cause))
            return ADVISE(review, "%s", cause.message);
    return false;
}

static const struct {
    bool (*catches)(Review *review);
    size_t param; // whose line is given
} TRAPS[] = {
    {brake_lamps_tell, PARAM_AT(lights)},
    {lamps_loom_without_contrast, PARAM_AT(contrast)},
    {lamp_hangs_in_the_air, PARAM_AT(lights)},
    {paint_desaturates, PARAM_AT(contrast)},
    {plow_is_lost_in_the_air, PARAM_AT(visibility_m)},
    {strictest_curvature_rules, PARAM_AT(curvature_limit_per_m)},
    {visibility_exceeds_snowfall, PARAM_AT(visibility_m)},
    {plume_tells, PARAM_AT(plume_reacts)},
    {flakes_only_add_light, PARAM_AT(flake_blending)},
    {gap_is_fixed, PARAM_AT(gap_m)},
    {onset_is_fixed, PARAM_AT(foreperiod_s)},
    {flash_marks_the_onset, PARAM_AT(flash_phase)},
    {start_hides_the_plow, PARAM_AT(start_m)},
    {answer_is_predictable, PARAM_AT(speed_delta_mph)},
    {scene_tells_the_answer, PARAM_AT(speed_delta_mph)},
    {trial_value_is_overruled, PARAM_COUNT},
};

static const Json *place_of(const Review *review, size_t param) {
    return param < PARAM_COUNT ? review->recipe.settings[param].source
                               : json_member(review->protocol->source, "trial");
}

void review_traps(const Design *design, Findings *findings) {
    Review review = {design, .protocol = design_protocol(design)};
    bool reported[COUNT_OF(TRAPS)] = {0};
    for (size_t index = 0; index < design_condition_count(design); index++) {
        review.condition = design_condition(design, index);
        recipe_init(&review.recipe, review.protocol, review.condition.levels);
        review.stage = design_stage(design, &review.condition.farthest);
        for (size_t i = 0; i < COUNT_OF(TRAPS); i++) {
            buffer_clear(&review.advice);
            if (reported[i] || !TRAPS[i].catches(&review)) continue;
            review_warn_at(findings, review.protocol, place_of(&review, TRAPS[i].param),
                           buffer_text(&review.advice));
            reported[i] = true;
        }
    }
    buffer_release(&review.advice);
}
