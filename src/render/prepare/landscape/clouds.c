#include "render/prepare/landscape/clouds.h"

#include "world/weather/air.h"

// By eye: haze lies this deep, so the sky shows through it first overhead.
static const double HAZE_DEPTH_M = 130;
// By eye: the texture's repeats for each height of the layer, and the lift that keeps the layer
// from running to infinity at the horizon.
static const float CLOUD_SCALE = 0.13F, CLOUD_LIFT = 0.1F;

void clouds_set_look(SceneryLook *look, const Stage *stage) {
    look->cloud_cover = (float)stage->params.cloud_cover;
    look->cloud_pattern = road_is_bare(stage->road) ? 0 : 1;
    look->cloud_softness =
        2 * glm_clamp(glm_min(look->cloud_cover, 1 - look->cloud_cover), 1e-4F, 0.16F);
    look->overcast = (float)stage->sky.overcast;
    look->sky_haze_depth = (float)(HAZE_DEPTH_M * air_extinction_per_m(stage->params.visibility_m));
}

float clouds_clearness(const SceneryLook *look, float height) {
    return expf(glm_max(-look->sky_haze_depth / glm_max(height, 1e-4F), -60));
}

// They turn with the sun, so that the sky is alike from every start.
vec3s clouds_place(const Stage *stage, vec3s toward) {
    Vec3 pole = stage->sky.toward_pole;
    vec3s north = glms_vec3_normalize(floats_of((Vec3){pole.x, pole.y, 0}));
    return (vec3s){{CLOUD_SCALE * glms_vec3_cross(toward, north).z,
                    CLOUD_SCALE * glms_vec3_dot(toward, north), glm_max(toward.z, 0) + CLOUD_LIFT}};
}

float clouds_opacity(const SceneryLook *look, const SceneryTexture *texture, vec3s place) {
    int x = (int)floorf(place.x / place.z * (float)texture->width) & (texture->width - 1);
    int y = (int)floorf(place.y / place.z * (float)texture->height) & (texture->height - 1);
    float comes_at =
        glm_lerp(0.001F, 0.999F, (float)texture->rgba[4 * (y * texture->width + x)] / 255);
    float patchy = 0.5F + (look->cloud_cover - comes_at) / look->cloud_softness;
    return glm_clamp_zo(glm_lerp(look->cloud_cover, patchy, look->cloud_pattern));
}
