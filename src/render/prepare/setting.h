// The eye, the air and the lights of one frame, and the laws that follow from them.
//
// Places are metres from the eye, along the world's axes. Light is linear, in units of the
// horizon's luminance.
#pragma once

#include <stdint.h>

#include "render/prepare/floats.h"
#include "world/scene.h"
#include "world/view.h"

// A lamp is no point, so the inverse square levels off within 0.3 m. This is that, squared.
#define LAMP_SOFTNESS_M2 0.09F

typedef struct {
    vec3s at;
    float focus;
    vec3s aim;
    float unused;
    vec3s power;     // colour * candela / horizon_cd_m2
    float unseen_m2; // the square of the distance past which it adds nothing that shows
} PointLight;

// Laid out as the uniform block of shaders/frame.glsl, in which a vec3 shares sixteen bytes with
// the scalar after it.
typedef struct {
    mat4s clip_from_world; // OpenGL's usual depth, from VIEW_NEAR_M to infinity
    vec3s eye_right;
    float focal_px;
    vec3s eye_forward;
    float exposure;
    vec3s eye_up;
    float extinction_per_m;       // all of it, falling snow included
    vec3s horizon;                // of luminance 1; also the colour of the haze
    float drawn_extinction_per_m; // the part that the drawn flakes supply...
    vec3s ambient_up;
    float drawn_range_m; // ...out to this distance
    vec3s ambient_down;
    int32_t lamp_count; // lights are the vehicle's lamps, then headlights, then street lamps
    vec3s toward_sun;
    int32_t headlight_count;
    vec3s sunlight;
    int32_t light_count;
    vec3s toward_moon;
    float veil;
    vec3s moonlight;
    float unused;
    float width_px, height_px, padding[2];
    PointLight lights[SCENE_LIGHT_LIMIT];
} FrameSetting;

_Static_assert(sizeof(PointLight) == 48 && offsetof(FrameSetting, lights) == 240, "std140");

// What the drawn flakes take from a line of sight: extinction_per_m * min(distance, range_m).
typedef struct {
    double extinction_per_m, range_m;
} DrawnHaze;

void setting_take(FrameSetting *setting, const Scene *scene, const View *view, DrawnHaze drawn);

// What the haze lets through to the eye. The flakes that are drawn over it take the rest.
static inline float setting_transmittance(const FrameSetting *setting, float distance_m) {
    return expf(setting->drawn_extinction_per_m * glm_min(distance_m, setting->drawn_range_m) -
                setting->extinction_per_m * distance_m);
}

// The luminance of a matt white surface under the sky, the sun and the moon.
static inline vec3s setting_sky_light(const FrameSetting *setting, vec3s normal) {
    vec3s light = floats_mix(setting->ambient_down, setting->ambient_up, 0.5F + 0.5F * normal.z);
    light = glms_vec3_muladds(setting->sunlight,
                              glm_max(glms_vec3_dot(normal, setting->toward_sun), 0), light);
    return glms_vec3_muladds(setting->moonlight,
                             glm_max(glms_vec3_dot(normal, setting->toward_moon), 0), light);
}

// The illuminance, by Allard's law, from `count` lights. `roughness` is the share of the surface
// that faces any light.
vec3s setting_illuminance(const FrameSetting *setting, int first, int count, vec3s at, vec3s normal,
                          float roughness);
