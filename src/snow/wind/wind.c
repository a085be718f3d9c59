#include "snow/wind/wind.h"

#include "base/random.h"

// Periods with no common measure, so that the gusts never repeat. The shares add up to 1.
static const struct {
    double period_s, share;
} GUSTS[GUST_COUNT] = {{11.3, 0.35}, {5.9, 0.3}, {2.71, 0.22}, {1.27, 0.13}};

Wind wind_for(const Stage *stage) {
    const Params *params = &stage->params;
    Wind wind = {
        .mean_mps = {-params->wind_mps * cos(stage->wind_from_rad),
                     -params->wind_mps * sin(stage->wind_from_rad), 0},
        .gustiness = params->gustiness,
        .wander_m = params->turbulence * (0.3 + 0.03 * params->wind_mps),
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
