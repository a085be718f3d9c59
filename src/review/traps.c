// Each trap is a test of one condition, and is reported for the first condition that falls in it.
#include "review/review.h"

#include <assert.h>

#include "base/memory.h"
#include "protocol/adaptive.h"
#include "review/flash/safety.h"
#include "task/task.h"
#include "world/road/start.h"
#include "world/vehicle/contrast.h"
#include "world/vehicle/lamp_places.h"
#include "world/weather/air.h"

enum { TRAP_LIMIT = 64 };

static bool lamps_loom_without_contrast(Review *review) {
    const Adaptive *adaptive = review->protocol->adaptive;
    bool varied = review_factor_setting(review, PARAM_AT(contrast)) ||
                  (adaptive && param_index(adaptive->param) == PARAM_AT(contrast));
    return varied && review_has_lamp(review, false) &&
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
    double own = review->condition.typical.curvature_limit_per_m;
    return !review->recipe.settings[PARAM_AT(start_m)].is_number &&
           own > review->shared_curvature_limit_per_m &&
           ADVISE(review,
                  "all conditions start from the same places, so the strictest "
                  "curvature_limit_per_m, %g, holds for them all. To compare bends, set start_m.",
                  review->shared_curvature_limit_per_m);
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

static bool flakes_only_add_light(Review *review) {
    return review->stage.params.flake_blending == BLENDING_ADDITIVE &&
           ADVISE(review,
                  "additive flakes hide nothing, so the stated contrast and visibility do not "
                  "hold. Unless that is the question, leave flake_blending out.");
}

static bool flash_marks_the_onset(Review *review) {
    Timeline timeline =
        task_timeline(review->protocol, &(Trial){.params = review->condition.typical}, 0);
    return timeline.parts[0].kind == PART_SCENE &&
           review_is_constant(review, PARAM_AT(flash_phase)) &&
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

static bool trial_value_is_overruled(Review *review) {
    const Settings *trial = review->protocol->trial;
    for (size_t i = 0; i < trial->count; i++) {
        const ParamInfo *info = trial->items[i].info;
        const Factor *factor = review_factor_setting(review, param_index(info));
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

static const Trap COMMON_TRAPS[] = {
    {lamps_loom_without_contrast, .param = PARAM_AT(contrast)},
    {lamp_hangs_in_the_air, .param = PARAM_AT(lights)},
    {paint_desaturates, .param = PARAM_AT(contrast)},
    {plow_is_lost_in_the_air, .param = PARAM_AT(visibility_m)},
    {strictest_curvature_rules, .param = PARAM_AT(curvature_limit_per_m)},
    {visibility_exceeds_snowfall, .param = PARAM_AT(visibility_m)},
    {flakes_only_add_light, .param = PARAM_AT(flake_blending)},
    {flash_marks_the_onset, .param = PARAM_AT(flash_phase)},
    {start_hides_the_plow, .param = PARAM_AT(start_m)},
    {trial_value_is_overruled, .param = PARAM_COUNT},
    {0},
};

static const Json *place_of(const Review *review, size_t param) {
    if (param == TRAP_AT_TASK) return review->protocol->task.source;
    return param < PARAM_COUNT ? review->recipe.settings[param].source
                               : json_member(review->protocol->source, "trial");
}

typedef struct {
    const Trap *trap;
    bool reported;
} Watch;

static size_t add_watches(Watch *watches, size_t count, const Trap *traps, bool cues) {
    for (; traps->catches; traps++) {
        assert(count < TRAP_LIMIT);
        if (traps->is_cue == cues) watches[count++] = (Watch){.trap = traps};
    }
    return count;
}

void review_find_traps(const Design *design, bool cues, TrapSink tell, void *context) {
    StartNeeds shared = {.curvature_limit_per_m = INFINITY};
    design_start_needs(design, &shared);
    Review review = {design_protocol(design),
                     .shared_curvature_limit_per_m = shared.curvature_limit_per_m};
    Watch watches[TRAP_LIMIT];
    size_t count = add_watches(watches, 0, COMMON_TRAPS, cues);
    count = add_watches(watches, count, task_of(review.protocol)->traps, cues);
    for (size_t index = 0; index < design_condition_count(design); index++) {
        review.condition = design_condition(design, index);
        recipe_init(&review.recipe, review.protocol, review.condition.levels);
        review.stage = design_stage(design, &review.condition.farthest);
        for (Watch *watch = watches; watch < watches + count; watch++) {
            buffer_clear(&review.advice);
            if (watch->reported || !watch->trap->catches(&review)) continue;
            tell(context, &review, watch->trap);
            watch->reported = true;
        }
    }
    buffer_release(&review.advice);
}

static void warn(void *findings, const Review *review, const Trap *trap) {
    review_warn_at(findings, review->protocol, place_of(review, trap->param),
                   buffer_text(&review->advice));
}

void review_traps(const Design *design, Findings *findings) {
    review_find_traps(design, false, warn, findings);
}
