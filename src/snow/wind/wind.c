#include "snow/wind/wind.h"

#include <assert.h>

#include "base/random.h"

// By eye, with slow gusts the strongest. The periods have no common measure, so that the gusts
// never repeat. The shares add up to 1.
static const struct {
    double period_s, share;
} GUSTS[GUST_COUNT] = {{11.3, 0.35}, {5.9, 0.3}, {2.71, 0.22}, {1.27, 0.13}};

// By eye: at full turbulence a flake strays this far in still air, and further in a wind.
static const double STILL_WANDER_M = 0.3, WANDER_M_PER_MPS = 0.03;

Wind wind_for(const Stage *stage) {
    const Params *params = &stage->params;
    assert(params->gustiness <= 1); // or a lull would blow backward
    Wind wind = {
        .mean_mps = {-params->wind_mps * cos(stage->wind_from_rad),
                     -params->wind_mps * sin(stage->wind_from_rad), 0},
        .gustiness = params->gustiness,
        .wander_m = params->turbulence * (STILL_WANDER_M + WANDER_M_PER_MPS * params->wind_mps),
    };
    Random random = random_stream(stage->seed, "gusts");
    for (int i = 0; i < GUST_COUNT; i++) wind.phases[i] = random_between(&random, 0, 2 * M_PI);
    return wind;
}

Vec3 wind_velocity_mps(const Wind *wind, double time_s) {
    double swing = 0;
    for (int i = 0; i < GUST_COUNT; i++)
        swing += GUSTS[i].share * cos(2 * M_PI * time_s / GUSTS[i].period_s + wind->phases[i]);
    return vec3_scale(wind->mean_mps, 1 + wind->gustiness * swing);
}

Vec3 wind_run_m(const Wind *wind, double time_s) {
    double swing_s = 0;
    for (int i = 0; i < GUST_COUNT; i++) {
        double rate = 2 * M_PI / GUSTS[i].period_s;
        swing_s += GUSTS[i].share * sin(rate * time_s + wind->phases[i]) / rate;
    }
    return vec3_scale(wind->mean_mps, time_s + wind->gustiness * swing_s);
}
