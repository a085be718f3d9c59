#include "render/prepare/landscape/sight.h"

#include "world/road/street_lamps.h"
#include "world/terrain/terrain.h"
#include "world/weather/air.h"

// Here the air leaves one percent of a contrast, which is about one grey level.
static const double HIDING_OPTICAL_DEPTH = 4.6;
// By eye: the land's texture has blurred to its mean at this share of that range, or this far off.
static const double PLAIN_SHARE = 0.3, PLAIN_FROM_M = 260;
static const double MARGIN_PX = 2; // for the soft fringes of things just off the screen

static double unwrapped_eye_s_m(const Scene *scene) {
    const Stage *stage = scene->stage;
    if (!road_is_loop(stage->road)) return scene->eye_s_m;
    double length_m = road_length_m(stage->road);
    double about_m = stage->params.start_m + scene->eye_travel_m;
    return scene->eye_s_m + length_m * round((about_m - scene->eye_s_m) / length_m);
}

Sight sight_of(const Scene *scene, const View *view, const FrameSetting *setting) {
    double hidden_m =
        HIDING_OPTICAL_DEPTH / air_extinction_per_m(scene->stage->params.visibility_m);
    Sight sight = {.scene = scene,
                   .view = view,
                   .setting = setting,
                   .street_color = floats_of_color(street_lamps_color()),
                   .eye_s_m = unwrapped_eye_s_m(scene),
                   .reach_m = fmin(hidden_m, TERRAIN_REACH_M),
                   .plain_from_m = fmin(PLAIN_SHARE * hidden_m, PLAIN_FROM_M)};
    double wide = (view->width / 2.0 + MARGIN_PX) / view->focal_px;
    double high = (view->height / 2.0 + MARGIN_PX) / view->focal_px;
    const Vec3 inward[SIGHT_SIDES] = {{1, wide, 0}, {-1, wide, 0}, {0, high, 1}, {0, high, -1}};
    for (int i = 0; i < SIGHT_SIDES; i++)
        sight.inward[i] = pose_direction(&view->eye, vec3_unit(inward[i]));
    return sight;
}

bool sight_meets(const Sight *sight, Vec3 middle, double radius_m) {
    for (int i = 0; i < SIGHT_SIDES; i++)
        if (vec3_dot(middle, sight->inward[i]) < -radius_m) return false;
    return vec3_length(middle) < sight->reach_m + radius_m;
}

int sight_band(Vec3 at) {
    static const double FROM_M[SIGHT_BANDS] = {900, 450, 250, 150, 100, 65, 40, 0};
    double squared = at.x * at.x + at.y * at.y;
    int band = 0;
    while (squared < FROM_M[band] * FROM_M[band]) band++;
    return band;
}

vec3s sight_lamp_light(const Sight *sight, vec3s at, vec3s normal, float roughness,
                       float street_lux) {
    // By eye: from behind the headlights, the facets that show are the very ones that are lit.
    const float OPPOSITION = 3.5F;
    const FrameSetting *setting = sight->setting;
    vec3s sum =
        glms_vec3_add(setting_illuminance(setting, 0, setting->lamp_count, at, normal, roughness),
                      setting_illuminance(setting, setting->lamp_count, setting->headlight_count,
                                          at, normal, OPPOSITION * roughness));
    if (street_lux > 0)
        sum = glms_vec3_muladds(sight->street_color,
                                street_lux / (float)sight->scene->stage->params.horizon_cd_m2, sum);
    // Lit snow would clip, lose its hue and outshine the lamps, so it levels off at 0.7 of white.
    float shown = glms_vec3_max(sum) * setting->exposure * GLM_1_PIf;
    return shown > 0 ? glms_vec3_scale(sum, GLM_1_PIf / sqrtf(1 + 2 * shown * shown)) : sum;
}
