#include "task/drive/traps.h"

#include "base/maths.h"
#include "task/change.h"
#include "task/drive/following.h"
#include "task/drive/probes.h"
#include "world/weather/air.h"

bool drive_prove(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error) {
    (void)protocol;
    *blamed = PARAM_AT(visible_s);
    return !recipe->settings[PARAM_AT(visible_s)].is_number ||
           FAIL(error, ERROR_INPUT,
                "the task drive does not use visible_s, since nobody can drive blind. Remove it, "
                "and set how long a drive lasts with timeout_s.");
}

static bool braking_can_be_timed(Review *review) {
    return direction_of(&review->condition.closest) == DIRECTION_APPROACH && onset_is_fixed(review);
}

// A subject who brakes fully at the very onset, on the level.
static bool crash_is_certain(Review *review) {
    enum { STEPS = 200 };
    const Params *closest = &review->condition.closest;
    MotionScript script = script_of(closest, 0);
    double friction = review->stage.params.friction, slowing_mps2 = friction * GRAVITY_MPS2;
    double stops_s = fmin(script.own_mps / slowing_mps2, script.end_s);
    for (int i = 1; i <= STEPS && script.has_plow && !script.wave_count; i++) {
        double time_s = stops_s * i / STEPS;
        if (script_at(&script, time_s).gap_m + slowing_mps2 * time_s * time_s / 2 < COLLISION_GAP_M)
            return ADVISE(review,
                          "from %g m at a friction of %g, even full braking at the onset hits the "
                          "plow. Raise gap_m or friction, or slow the plow more gently.",
                          closest->gap_m, friction);
    }
    return false;
}

static bool waves_outlast_the_trial(Review *review) {
    SpeedWaves waves = waves_of(review->stage.params.speed_waves);
    double needed_s = ceil(1.5 * following_segment_s(&waves) - 0.5 / DRIVE_ROWS_PER_S);
    return waves.count && review->recipe.settings[PARAM_AT(timeout_s)].draw.low < needed_s &&
           ADVISE(review,
                  "coherence needs three cycles of the slowest wave, and gain and delay need two. "
                  "Raise timeout_s to %g, or make that wave quicker.",
                  needed_s);
}

static bool probes_may_never_come(Review *review) {
    const Draw *every_s = review->protocol->task.probe;
    if (!every_s) return false;
    double needed_s = every_s->high + PROBE_LATEST_HIT_S;
    return review->recipe.settings[PARAM_AT(timeout_s)].draw.low < needed_s &&
           ADVISE(review,
                  "a drive this short may have no probe, since each needs %g s for its answer. "
                  "Raise timeout_s to %g, or lower every_s.",
                  PROBE_LATEST_HIT_S, needed_s);
}

static bool contrast_cannot_be_held(Review *review) {
    const Params *params = &review->stage.params;
    if (params->contrast_at != CONTRAST_AT_EYE_HELD || params->contrast == 0) return false;
    double held_m =
        log((1 - params->plume) / params->contrast) / air_extinction_per_m(params->visibility_m);
    return held_m < 3 * params->gap_m &&
           ADVISE(review,
                  "A subject who falls more than %.0f m behind sees less than the held contrast.\n"
                  "  A lower contrast holds farther.",
                  held_m);
}

static bool bends_may_be_too_slippery(Review *review) {
    const Params *params = &review->stage.params;
    if (!review->protocol->task.steering) return false;
    double speed_mps = script_bounds(params).fastest_mph * MPS_PER_MPH;
    double held_per_m = params->friction * GRAVITY_MPS2 / fmax(speed_mps * speed_mps, 1);
    double sharpest_per_m = 0;
    const double STEP_M = 10;
    for (int i = 0; i * STEP_M < road_length_m(review->stage.road); i++)
        sharpest_per_m = fmax(sharpest_per_m,
                              fabs(road_point_at(review->stage.road, i * STEP_M).curvature_per_m));
    return fmin(sharpest_per_m, params->curvature_limit_per_m) > held_per_m &&
           ADVISE(review,
                  "at a friction of %g the car slides off this road's sharpest bends at the plow's "
                  "speed. Raise friction, lower the speed, or set curvature_limit_per_m to %.2g.",
                  params->friction, 0.8 * held_per_m);
}

const Trap DRIVE_TRAPS[] = {
    {braking_can_be_timed, .param = PARAM_AT(foreperiod_s)},
    {crash_is_certain, .param = PARAM_AT(gap_m)},
    {waves_outlast_the_trial, .param = PARAM_AT(timeout_s)},
    {probes_may_never_come, .param = PARAM_AT(timeout_s)},
    {bends_may_be_too_slippery, .param = PARAM_AT(friction)},
    {contrast_cannot_be_held, .is_cue = true},
    {0},
};
