#include "world/light/sky.h"

#include "base/maths.h"
#include "base/memory.h"

// Minnesota in early February. A trial starts heading south-west, toward the evening sun.
static const double LATITUDE_DEG = 45, SUN_DECLINATION_DEG = -17, MOON_DECLINATION_DEG = -14;
static const double START_BEARING_DEG = 234;
static const double GROUND_REFLECTANCE = 0.75;
static const double HEADLIGHTS_BELOW_DEG = 1;

// The sky at one height of the sun. Its colours were chosen by eye.
typedef struct {
    double sun_deg, horizon_cd_m2, exposure;
    Color clear_horizon, clear_zenith, overcast_tint, sunlight;
} Keyframe;

static const Keyframe KEYFRAMES[] = {
    {-16, 0.25, 0.012, {0.74, 1, 1.7}, {0.12, 0.2, 0.52}, {0.86, 1, 1.4}, {0, 0, 0}},
    {-10, 0.6, 0.03, {0.85, 0.98, 1.6}, {0.08, 0.16, 0.55}, {0.74, 1, 1.7}, {0, 0, 0}},
    {-5, 6, 0.13, {1.6, 0.85, 0.6}, {0.1, 0.26, 0.7}, {0.64, 1.03, 1.72}, {0, 0, 0}},
    {-1, 60, 0.27, {1.9, 0.79, 0.36}, {0.15, 0.38, 0.85}, {0.8, 1.01, 1.42}, {0, 0, 0}},
    {2, 400, 0.36, {1.6, 0.87, 0.48}, {0.15, 0.39, 0.85}, {0.94, 1, 1.18}, {2.8, 1.25, 0.4}},
    {8, 1500, 0.45, {1.12, 0.98, 0.86}, {0.11, 0.36, 0.84}, {0.98, 1, 1.08}, {3.6, 2.6, 1.4}},
    {20, 3000, 0.5, {0.8, 1.03, 1.28}, {0.07, 0.3, 0.86}, {0.97, 1, 1.07}, {3.05, 2.7, 2.05}},
};

static double lerp_ratio(double from, double to, double share) {
    return from * pow(to / from, share);
}

static Keyframe keyframe_at(double sun_deg) {
    size_t next = 1;
    while (next + 1 < COUNT_OF(KEYFRAMES) && KEYFRAMES[next].sun_deg < sun_deg) next++;
    const Keyframe *a = &KEYFRAMES[next - 1], *b = &KEYFRAMES[next];
    double share = clamp((sun_deg - a->sun_deg) / (b->sun_deg - a->sun_deg), 0, 1);
    return (Keyframe){sun_deg,
                      lerp_ratio(a->horizon_cd_m2, b->horizon_cd_m2, share),
                      lerp_ratio(a->exposure, b->exposure, share),
                      color_mix(a->clear_horizon, b->clear_horizon, share),
                      color_mix(a->clear_zenith, b->clear_zenith, share),
                      color_mix(a->overcast_tint, b->overcast_tint, share),
                      color_mix(a->sunlight, b->sunlight, share)};
}

double sky_hour(TimeOfDay time) {
    switch (time.kind) {
    case TIME_DAY: return 12;
    case TIME_DAWN: return 7.1;
    case TIME_DUSK: return 16.9;
    case TIME_NIGHT: return 23;
    case TIME_HOUR: break;
    }
    return time.hour;
}

// The hour angle is 0 when the body is due south, and grows by 15 degrees an hour.
static Vec3 toward_body(double hour_angle_rad, double declination_deg, double heading_rad) {
    double latitude = radians(LATITUDE_DEG), declination = radians(declination_deg);
    double meridian = cos(declination) * cos(hour_angle_rad);
    double east = -cos(declination) * sin(hour_angle_rad);
    double north = cos(latitude) * sin(declination) - sin(latitude) * meridian;
    double up = sin(latitude) * sin(declination) + cos(latitude) * meridian;
    double turn = heading_rad - radians(90 - START_BEARING_DEG);
    return (Vec3){east * cos(turn) - north * sin(turn), east * sin(turn) + north * cos(turn), up};
}

static Color with_luminance(Color color, double luminance) {
    return color_scale(color, luminance / color_luminance(color));
}

Sky sky_for(const Params *params, double heading_rad) {
    Sky sky = {.hour = sky_hour(params->time_of_day)};
    double hour_angle = radians(15 * (sky.hour - 12));
    // A waxing moon trails the sun by the angle that gives it its phase.
    double elongation = acos(1 - 2 * params->moon);
    sky.toward_sun = toward_body(hour_angle, SUN_DECLINATION_DEG, heading_rad);
    sky.toward_moon = toward_body(hour_angle - elongation, MOON_DECLINATION_DEG, heading_rad);
    sky.toward_pole = toward_body(0, 90, heading_rad);

    double sun_deg = degrees(asin(sky.toward_sun.z));
    Keyframe key = keyframe_at(sun_deg);
    sky.horizon_cd_m2 = key.horizon_cd_m2;
    sky.exposure = key.exposure;
    sky.is_dark = sun_deg < HEADLIGHTS_BELOW_DEG;
    sky.darkness = smoothstep(-4, -14, sun_deg);
    sky.twilight = smoothstep(-12, -3, sun_deg) * smoothstep(12, 2, sun_deg);

    // Broken cloud leaves the light much as it is; the last gaps closing change it most.
    sky.overcast = smoothstep(0.45, 1, params->cloud_cover);
    Color cloud = with_luminance(key.overcast_tint, 1);
    sky.horizon = color_mix(with_luminance(key.clear_horizon, 1), cloud, sky.overcast);
    sky.zenith = color_mix(key.clear_zenith, color_scale(cloud, 1.75), sky.overcast);
    sky.sunlight = color_scale(key.sunlight, 1 - sky.overcast);
    double moonshine = params->moon * params->moon * sky.darkness * (1 - sky.overcast) *
                       smoothstep(0, 0.1, sky.toward_moon.z);
    sky.moonlight = color_scale((Color){3.4, 4, 5.2}, moonshine);

    // Level ground sees a sky that goes with the sine of the elevation as 2/3 zenith, 1/3 horizon.
    // A clear sky's bright band is narrower than that.
    sky.ambient_up = color_mix(sky.horizon, sky.zenith, lerp(0.84, 2.0 / 3, sky.overcast));
    Color direct = color_add(color_scale(sky.sunlight, fmax(sky.toward_sun.z, 0)),
                             color_scale(sky.moonlight, fmax(sky.toward_moon.z, 0)));
    sky.ambient_down = color_scale(color_add(sky.ambient_up, direct), GROUND_REFLECTANCE);
    return sky;
}
