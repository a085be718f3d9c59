#include "world/motion/script.h"

#include <assert.h>

#include "base/maths.h"
#include "base/random.h"

// Long enough to be seen, when the speed changes at once.
static const double SHORTEST_BRAKING_S = 1;
// Where a steady acceleration ends: the most that plow_speed_mph and speed_delta_mph can add up to.
static const double TOP_SPEED_MPH = 150;
// A search's step is a twentieth of the quickest wave, and 50 halvings leave nothing of it.
static const double SEARCH_STEP_S = 0.05 / WAVE_HIGHEST_HZ, SEARCH_LIMIT_S = 3600;
enum { HALVINGS = 50 };

// The first time, from 0, at which `holds` does.
static double first_time_s(bool (*holds)(const MotionScript *, double time_s, double level),
                           const MotionScript *script, double level) {
    if (holds(script, 0, level)) return 0;
    double before_s = 0;
    while (!holds(script, before_s + SEARCH_STEP_S, level)) {
        before_s += SEARCH_STEP_S;
        if (before_s > SEARCH_LIMIT_S) return INFINITY;
    }
    double after_s = before_s + SEARCH_STEP_S;
    for (int i = 0; i < HALVINGS; i++) {
        double middle_s = (before_s + after_s) / 2;
        *(holds(script, middle_s, level) ? &after_s : &before_s) = middle_s;
    }
    return after_s;
}

static double waves_mps(const MotionScript *script, double time_s) {
    double sum = 0;
    for (const ScriptWave *wave = script->waves; wave < script->waves + script->wave_count; wave++)
        sum += wave->size_mps * sin(wave->rad_s * time_s + wave->phase_rad);
    return sum;
}

// The integral of waves_mps from the onset.
static double waves_m(const MotionScript *script, double time_s) {
    double sum = 0;
    for (const ScriptWave *wave = script->waves; wave < script->waves + script->wave_count; wave++)
        sum += wave->size_mps / wave->rad_s *
               (cos(wave->phase_rad) - cos(wave->rad_s * time_s + wave->phase_rad));
    return sum;
}

static bool waves_have_crossed(const MotionScript *script, double time_s, double first_mps) {
    return waves_mps(script, time_s) * first_mps <= 0;
}

// The drawn waves are entered where their sum next crosses zero, so the plow's speed never jumps.
static void draw_waves(MotionScript *script, const Params *params, uint32_t seed) {
    SpeedWaves waves = waves_of(params->speed_waves);
    Random random = random_stream(seed, "speed_waves");
    script->wave_count = waves.count;
    for (size_t i = 0; i < waves.count; i++)
        script->waves[i] =
            (ScriptWave){waves.items[i].mph * MPS_PER_MPH, 2 * M_PI * waves.items[i].hz,
                         random_between(&random, 0, 2 * M_PI)};
    double crossing_s = first_time_s(waves_have_crossed, script, waves_mps(script, 0));
    assert(isfinite(crossing_s)); // their mean over an hour is all but zero
    for (size_t i = 0; i < waves.count; i++)
        script->waves[i].phase_rad += script->waves[i].rad_s * crossing_s;
}

static double own_speed_mph(const Params *params) {
    return isnan(params->own_speed_mph) ? params->plow_speed_mph : params->own_speed_mph;
}

// All but the waves. Where there is no vehicle, its place keeps pace with the subject.
static MotionScript script_without_waves(const Params *params) {
    assert(params->ramp_s >= 0);
    MotionScript script = {.start_s = -params->foreperiod_s,
                           .end_s = params->timeout_s,
                           .own_mps = own_speed_mph(params) * MPS_PER_MPH,
                           .gap_m = params->gap_m};
    script.plow_mps = script.own_mps;
    if (!params_have_vehicle(params)) return script;
    script.has_plow = true;
    script.plow_mps = params->plow_speed_mph * MPS_PER_MPH;
    if (params->accel_mps2 == 0) {
        script.change_mps = params->speed_delta_mph * MPS_PER_MPH;
        script.ramp_s = params->ramp_s;
        script.braking_s = script.change_mps < 0 ? fmax(script.ramp_s, SHORTEST_BRAKING_S) : 0;
    } else { // a ramp to a stand, where the driver stays on the brake, or to the top speed
        bool slows = params->accel_mps2 < 0;
        script.change_mps = (slows ? 0 : TOP_SPEED_MPH * MPS_PER_MPH) - script.plow_mps;
        script.ramp_s = script.change_mps / params->accel_mps2;
        script.braking_s = slows ? INFINITY : 0;
    }
    return script;
}

MotionScript script_of(const Params *params, uint32_t seed) {
    MotionScript script = script_without_waves(params);
    if (script.has_plow) draw_waves(&script, params, seed);
    return script;
}

TrajectoryPoint script_at(const MotionScript *script, double time_s) {
    double change_mps = 0, gained_m = 0;
    if (time_s >= 0) {
        change_mps = script->change_mps * (time_s < script->ramp_s ? time_s / script->ramp_s : 1);
        // The mean change over the ramp is half the change at its end.
        gained_m = change_mps * (time_s - fmin(time_s, script->ramp_s) / 2);
        change_mps += waves_mps(script, time_s);
        gained_m += waves_m(script, time_s);
    }
    double first_rate_mps = script->plow_mps - script->own_mps;
    return (TrajectoryPoint){
        .own_m = script->own_mps * (time_s - script->start_s),
        .plow_m = script->plow_mps * (time_s - script->start_s) + gained_m,
        .own_mps = script->own_mps,
        .plow_mps = script->plow_mps + change_mps,
        .gap_m = script->gap_m + first_rate_mps * time_s + gained_m,
        .gap_rate_mps = first_rate_mps + change_mps,
    };
}

bool script_is_braking(const MotionScript *script, double time_s) {
    return time_s >= 0 && time_s < script->braking_s;
}

static bool is_within(const MotionScript *script, double time_s, double gap_m) {
    return script_at(script, time_s).gap_m <= gap_m;
}

double script_time_at_gap_s(const MotionScript *script, double gap_m) {
    return first_time_s(is_within, script, gap_m);
}

// Without waves the gap can turn only at the onset, and where the ramp passes the subject's speed.
MotionBounds script_bounds(const Params *params) {
    MotionScript script = script_without_waves(params);
    SpeedWaves waves = waves_of(script.has_plow ? params->speed_waves : NULL);
    double swing_mph = 0, swing_m = 0;
    for (size_t i = 0; i < waves.count; i++) {
        // A wave gains most over the half cycle about its crest, or as much of that as there is.
        double rad_s = 2 * M_PI * waves.items[i].hz;
        swing_mph += waves.items[i].mph;
        swing_m += 2 * waves.items[i].mph * MPS_PER_MPH / rad_s *
                   sin(fmin(rad_s * script.end_s, M_PI) / 2);
    }
    double level_share =
        script.change_mps == 0 ? 0 : (script.own_mps - script.plow_mps) / script.change_mps;
    double turn_s = fmin(clamp(level_share, 0, 1) * script.ramp_s, script.end_s);
    double first_m = script_at(&script, script.start_s).gap_m;
    double turn_m = script_at(&script, turn_s).gap_m;
    TrajectoryPoint last = script_at(&script, script.end_s);

    // Speeds stay in mph where they can, so that 5 mph less 5 is exactly a stand.
    bool exact = params->accel_mps2 == 0 && script.has_plow;
    double first_mph = script.has_plow ? params->plow_speed_mph : own_speed_mph(params);
    double last_mph = exact ? first_mph + params->speed_delta_mph : last.plow_mps / MPS_PER_MPH;
    MotionBounds bounds = {
        .nearest_m = fmin(first_m, fmin(script.gap_m, fmin(turn_m, last.gap_m)) - swing_m),
        .farthest_m = fmax(first_m, fmax(script.gap_m, fmax(turn_m, last.gap_m)) + swing_m),
        .travel_m = last.own_m,
        .fastest_mph = fmax(own_speed_mph(params), fmax(first_mph, last_mph) + swing_mph),
        .slowest_plow_mph = fmin(first_mph, last_mph) - swing_mph,
    };
    if (params->driven && script.has_plow) {
        bounds.nearest_m = COLLISION_GAP_M;
        bounds.travel_m = fmax(last.own_m + last.gap_m + swing_m - script.gap_m, 0);
    }
    return bounds;
}
