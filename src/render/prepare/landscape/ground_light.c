// The numbers that are not named here were set by eye, against photographs of winter roads.
#include "render/prepare/landscape/ground_light.h"

#include <string.h>

#include "render/prepare/materials.h"

GroundVertex ground_vertex_between(const GroundVertex *a, const GroundVertex *b, double share) {
    enum { FLOATS = sizeof(GroundVertex) / sizeof(float) };
    float from[FLOATS], to[FLOATS];
    memcpy(from, a, sizeof from);
    memcpy(to, b, sizeof to);
    for (int i = 0; i < FLOATS; i++) from[i] += (to[i] - from[i]) * (float)share;
    GroundVertex vertex;
    memcpy(&vertex, from, sizeof vertex);
    return vertex;
}

typedef struct {
    vec3s normal;
    float distance_m;
    float clear;   // what the air lets through
    float grazing; // the sine of the angle at which the eye meets it
} Seen;

static Seen seen_from_eye(const Sight *sight, const GroundVertex *vertex) {
    Seen seen = {glms_vec3_normalize(vertex->normal), glms_vec3_norm(vertex->at) + 1e-6F, 0, 0};
    seen.clear =
        setting_transmittance(sight->setting, seen.distance_m) * sight_fade(sight, seen.distance_m);
    seen.grazing = glm_clamp_zo(-glms_vec3_dot(vertex->at, seen.normal) / seen.distance_m);
    return seen;
}

// Any road mirrors some of the sky at a glancing angle.
static float road_sheen(const Seen *seen) {
    return 0.7F * expf(-28 * seen->grazing);
}

// Schlick's form of Fresnel's law, for water.
static float mirror(const Seen *seen) {
    float slant = 1 - seen->grazing, squared = slant * slant;
    return 0.02F + 0.98F * squared * squared * slant;
}

static vec4s light_on(const Sight *sight, const GroundVertex *vertex, const Seen *seen, float sheen,
                      float roughness) {
    vec3s lamps = sight_lamp_light(sight, vertex->at, seen->normal, roughness, vertex->street_lux);
    vec3s lit =
        glms_vec3_muladds(setting_sky_light(sight->setting, seen->normal), 1 - sheen, lamps);
    return glms_vec4(glms_vec3_scale(lit, seen->clear), 1 - seen->clear * (1 - sheen));
}

SceneryVertex ground_light_road(const GroundLight *light, const GroundVertex *vertex) {
    Seen seen = seen_from_eye(light->sight, vertex);
    float cleared = 1 - glm_smoothstep(light->cleared_m[0], light->cleared_m[1], vertex->place[1]);
    float drift = 0.24F * (vertex->snow - 0.5F), roughness = 0.1F * (1 - 0.6F * light->wetness);
    return (SceneryVertex){
        .at = vertex->at,
        .light = light_on(light->sight, vertex, &seen, road_sheen(&seen), roughness),
        .place = {{vertex->place[0], vertex->place[1], light->unplowed_snow + drift,
                   glm_lerp(light->unplowed_snow, light->plowed_snow, cleared) + drift}},
        .detail = {{vertex->road.centre_line_m, vertex->road.near_edge_m, vertex->road.far_edge_m,
                    vertex->road.lane_width_m}},
        .more = {{seen.normal.x, seen.normal.y, mirror(&seen), seen.clear}}};
}

SceneryVertex ground_light_land(const GroundLight *light, const GroundVertex *vertex) {
    static const vec3s SNOW = {{SNOW_COLOR}}, GRASS = {{GRASS_COLOR}};
    static const vec3s FOREST_SHADE = {{0.13F, 0.155F, 0.145F}};
    const Sight *sight = light->sight;
    Seen seen = seen_from_eye(sight, vertex);
    float sheen = vertex->sealed > 1 ? (vertex->sealed - 1) * road_sheen(&seen) : 0;
    vec4s lit = light_on(sight, vertex, &seen, sheen, 0.08F + 0.14F * vertex->land.lumps);
    vec3s shaded = glms_vec3_mul(glms_vec3(lit),
                                 floats_mix(glms_vec3_one(), FOREST_SHADE, vertex->land.woods));
    vec3s mean = floats_mix(glms_vec3_scale(GRASS, 1 - 0.5F * light->wetness), SNOW, vertex->snow);
    vec3s plain = glms_vec3_muladds(sight->setting->horizon, lit.w, glms_vec3_mul(mean, shaded));

    float textured = 1 - glm_smoothstep(0.4F, 1, seen.distance_m / (float)sight->plain_from_m);
    // Far off, the texture blurs to its mean, and the edges of patches must soften with it.
    float sharpness = textured > 0 ? textured * (1 + 3 * expf(-seen.distance_m / 90)) : 0;
    float sun = floats_luminance(sight->setting->sunlight);
    float dimples = 0.3F + 2.5F * sun / (sun + 8) + 0.9F * vertex->land.lumps;
    return (SceneryVertex){
        .at = vertex->at,
        .light = glms_vec4(shaded, lit.w),
        .place = {{vertex->place[0], vertex->place[1], vertex->snow, sharpness}},
        .detail = glms_vec4_scale(
            (vec4s){{vertex->land.bank_share, vertex->land.pooling, 1, dimples}}, textured),
        .more = glms_vec4(plain, mirror(&seen))};
}
