#include "plan/motion_proof.h"

#include "base/maths.h"
#include "world/motion/script.h"

// Whichever of the plow's speed and the subject's is left automatic stays so.
static Params with_speeds(const Recipe *recipe, Params params, bool own_high, bool plow_high) {
    const Setting *own = &recipe->settings[PARAM_AT(own_speed_mph)];
    const Draw *plow = &recipe->settings[PARAM_AT(plow_speed_mph)].draw;
    if (!own->is_number) return params;
    params.own_speed_mph = own_high ? own->draw.high : own->draw.low;
    params.plow_speed_mph = plow_high ? plow->high : plow->low;
    return params;
}

Params motion_closest(const Recipe *recipe) {
    Params params = recipe_closest(recipe);
    Params gaining = with_speeds(recipe, params, true, false);
    Params losing = with_speeds(recipe, params, false, true);
    return script_bounds(&losing).nearest_m < script_bounds(&gaining).nearest_m ? losing : gaining;
}

Params motion_farthest(const Recipe *recipe) {
    Params params = recipe_farthest(recipe);
    Params gaining = with_speeds(recipe, params, true, false);
    Params losing = with_speeds(recipe, params, false, true);
    return script_bounds(&gaining).farthest_m > script_bounds(&losing).farthest_m ? gaining
                                                                                  : losing;
}

Params motion_fastest(const Recipe *recipe, const Params *params) {
    return with_speeds(recipe, *params, true, true);
}

static bool may_act(const Setting *setting) {
    return setting->draw.low != 0 || setting->draw.high != 0;
}

static const char *name_given(const Setting *setting) {
    return setting->alias ? setting->alias->name : setting->info->name;
}

bool motion_prove_one_change(const Recipe *recipe, Error *error) {
    const Setting *rival = &recipe->settings[PARAM_AT(speed_delta_mph)];
    if (!may_act(rival)) rival = &recipe->settings[PARAM_AT(ramp_s)];
    return !may_act(&recipe->settings[PARAM_AT(accel_mps2)]) || !may_act(rival) ||
           FAIL(error, ERROR_INPUT,
                "accel_mps2 and %s both say how the plow's speed changes. Remove one.",
                name_given(rival));
}

static bool refuse_start_too_near(const Params *params, double first_m, Error *error) {
    return FAIL(error, ERROR_INPUT,
                "the subject would start inside the plow: gap_m is the gap at the onset, and at %g "
                "mph behind a plow at %g mph it is %.1f m smaller %g s before.\nRaise gap_m to %g "
                "or more, lower foreperiod_s, or bring own_speed_mph nearer the plow's.",
                params->own_speed_mph, params->plow_speed_mph, params->gap_m - first_m,
                params->foreperiod_s, ceil(params->gap_m - first_m + COLLISION_GAP_M));
}

static bool refuse_waves(const Params *params, double left_m, Error *error) {
    return FAIL(error, ERROR_INPUT,
                "the subject could hit the plow: with its speed_waves it can come %.1f m nearer "
                "than the %g m gap.\nRaise gap_m to %g or more, or make the waves smaller or "
                "quicker.",
                params->gap_m - left_m, params->gap_m,
                ceil(params->gap_m - left_m + COLLISION_GAP_M));
}

// What closes the gap, such as "slowing by 5 mph". Returns the change that would help.
static const char *add_cause(Buffer *out, Arena *arena, const Recipe *recipe,
                             const Params *params) {
    const Setting *change = &recipe->settings[PARAM_AT(speed_delta_mph)];
    const char *fix = "lower own_speed_mph";
    if (params->accel_mps2 < 0) {
        buffer_printf(out, "slowing at %g m/s\u00B2", -params->accel_mps2);
        fix = "make accel_mps2 gentler";
    } else if (params->speed_delta_mph < 0) {
        buffer_printf(out, "slowing by %g %s",
                      -params->speed_delta_mph / setting_converted(change, 1),
                      change->alias ? change->alias->unit : change->info->unit);
        fix = arena_printf(arena, "make %s smaller", name_given(change));
    }
    if (params->own_speed_mph > params->plow_speed_mph)
        buffer_printf(out, "%sa subject %.3g mph faster", out->length ? " ahead of " : "",
                      params->own_speed_mph - params->plow_speed_mph);
    return fix;
}

bool motion_prove_no_collision(const Recipe *recipe, const Params *closest, Error *error) {
    double left_m = script_bounds(closest).nearest_m;
    MotionScript script = script_of(closest, 0);
    double first_m = script_at(&script, script.start_s).gap_m;
    if (first_m < COLLISION_GAP_M) return refuse_start_too_near(closest, first_m, error);
    if (left_m >= COLLISION_GAP_M) return true;
    if (script.wave_count) return refuse_waves(closest, left_m, error);

    bool closes = left_m <= 0;
    double touch_s = script_time_at_gap_s(&script, COLLISION_GAP_M);
    Arena arena = {0};
    Buffer cause = {0};
    const char *fix = add_cause(&cause, &arena, recipe, closest);
    error_format(
        error, ERROR_INPUT,
        "the subject would hit the plow: %s closes the %g m gap%s in %.1f s, before the %g "
        "s timeout.\nRaise gap_m to %g or more, lower timeout_s to %g or less, or %s.",
        buffer_text(&cause), closest->gap_m, closes ? "" : " to the car's bonnet",
        closes ? script_time_at_gap_s(&script, 0) : touch_s, closest->timeout_s,
        ceil(closest->gap_m - left_m + COLLISION_GAP_M), floor(touch_s * 10) / 10, fix);
    buffer_release(&cause);
    arena_release(&arena);
    return false;
}

bool motion_prove_no_reversing(const Recipe *recipe, const Params *closest, Error *error) {
    Params slowest = *closest;
    slowest.plow_speed_mph = recipe->settings[PARAM_AT(plow_speed_mph)].draw.low;
    double lowest_mph = script_bounds(&slowest).slowest_plow_mph;
    if (lowest_mph >= 0) return true;
    if (waves_of(slowest.speed_waves).count)
        return FAIL(error, ERROR_INPUT,
                    "in the trough of its speed_waves the plow could reverse, at %.3g mph. Raise "
                    "plow_speed_mph, make the waves smaller, or slow the plow less.",
                    -lowest_mph);
    return FAIL(
        error, ERROR_INPUT,
        "a plow at %g mph cannot slow by %g mph without reversing. Raise plow_speed_mph, or "
        "make speed_delta_mph smaller.",
        slowest.plow_speed_mph, -slowest.speed_delta_mph);
}
