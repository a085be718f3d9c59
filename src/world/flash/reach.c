#include "world/flash/reach.h"

#include "base/maths.h"
#include "world/air.h"
#include "world/lamps.h"

#define PIXEL_RAD 3e-4
#define SNOW_REFLECTANCE 0.9
// Of a lamp's light, the share that its housing lets fall on the vehicle, and from how far off.
#define SPILL 0.04
#define STANDOFF_M 0.3
// For what the estimate leaves out, such as banks that face the lamps.
#define MARGIN 1.5

void reach_init(Reach *reach, const Stage *stage, double gap_m, double face_margin_rad) {
    Pose ahead = {.right.x = 1, .forward.y = 1, .up.z = 1};
    Scene *scene = &reach->scene;
    *scene = (Scene){.stage = stage, .gap_m = gap_m, .eye = ahead, .vehicle = ahead};
    scene->eye.at = (Vec3){0, -gap_m, stage->params.eye_height_m};
    reach->face_margin_rad = face_margin_rad;
    lamps_add_to_scene(scene);
    for (size_t i = 0; i < scene->lamp_count; i++) {
        const Lamp *lamp = &stage->lights->lamps[i];
        Light *light = &scene->lights[i];
        double focus = light->focus;
        // A bend can bring any beam round to the eye, and a beacon's goes everywhere in turn.
        light->candela = lamp->candela;
        light->focus = 0;
        reach->images[i] = lamp_image_of(scene, i, PIXEL_RAD);
        if (lamp->source != SOURCE_BEACON) light->focus = focus;
    }
}

static Color face_and_glow(const Reach *reach, size_t lamp, Vec3 sight) {
    const LampImage *image = &reach->images[lamp];
    Vec3 apart =
        vec3_sub(sight, vec3_unit(vec3_sub(reach->scene.lights[lamp].at, reach->scene.eye.at)));
    double across = fmax(fabs(apart.x) - image->width_rad / 2, 0);
    double up = fmax(fabs(apart.z) - image->height_rad / 2, 0);
    Color glow = lamp_image_glow(image, sqrt(across * across + up * up));
    if (fmax(across, up) > reach->face_margin_rad) return glow;
    return color_add(glow, color_scale(image->flux, 1 / (image->width_rad * image->height_rad)));
}

// The rest give cd/m2 at the eye.

static double lit_vehicle(const Scene *scene, const Light *light, Vec3 sight) {
    const Vehicle *vehicle = scene->stage->vehicle;
    Vec3 at = vec3_step(scene->eye.at, sight, scene->gap_m / sight.y);
    if (fabs(at.x) > vehicle->body_width_m / 2 || at.z < 0 || at.z > vehicle->high.z) return 0;
    Vec3 offset = vec3_sub(at, light->at);
    double squared = vec3_dot(offset, offset) + STANDOFF_M * STANDOFF_M;
    return light->candela / (1 + light->focus) * SPILL * STANDOFF_M /
           (M_PI * squared * sqrt(squared)) *
           air_transmittance(scene->gap_m, scene->stage->params.visibility_m);
}

static double lit_ground(const Scene *scene, const Light *light, Vec3 sight) {
    if (sight.z >= 0) return 0;
    double range_m = scene->eye.at.z / -sight.z;
    Vec3 at = vec3_step(scene->eye.at, sight, range_m);
    double distance_m = fmax(vec3_length(vec3_sub(at, light->at)), STANDOFF_M);
    double lux = light_candela_toward(light, at) * fmax(light->at.z, 1) / pow(distance_m, 3);
    return SNOW_REFLECTANCE * lux / M_PI *
           air_transmittance(range_m + distance_m, scene->stage->params.visibility_m);
}

// A sight line that misses a lamp by b gathers I / b times the scattering per metre and per
// steradian, summed over half a turn. Flakes send light mostly forward: that sum is about a half.
static double lit_flakes(const Scene *scene, const Light *light, Vec3 sight) {
    const double half_turn_sum = 0.5, plume_depth_m = 10;
    const Params *params = &scene->stage->params;
    double scatter_per_m = air_snow_extinction_per_m(params->snow_mm_h) +
                           air_rain_extinction_per_m(params->rain_mm_h) -
                           log(1 - fmin(params->plume, 0.99)) / plume_depth_m;
    if (scatter_per_m <= 0) return 0;
    double miss_m = vec3_length(vec3_cross(vec3_sub(light->at, scene->eye.at), sight));
    return light->candela * scatter_per_m * half_turn_sum / fmax(miss_m, STANDOFF_M) *
           air_transmittance(scene->gap_m, params->visibility_m);
}

Color reach_of_lamp(const Reach *reach, size_t lamp, Vec3 sight) {
    const Scene *scene = &reach->scene;
    const Params *params = &scene->stage->params;
    const Light *light = &scene->lights[lamp];
    double lit_cd_m2 = lit_vehicle(scene, light, sight) + lit_ground(scene, light, sight) +
                       lit_flakes(scene, light, sight);
    Color added = color_add(face_and_glow(reach, lamp, sight),
                            color_scale(light->color, lit_cd_m2 / params->horizon_cd_m2));
    return color_scale(added, MARGIN * params->exposure);
}

Color reach_of_haze(const Reach *reach, Vec3 sight) {
    const Scene *scene = &reach->scene;
    const Params *params = &scene->stage->params;
    double clear_m = sight.z < 0 ? fmin(scene->gap_m, scene->eye.at.z / -sight.z) : scene->gap_m;
    double share = 1 - air_transmittance(clear_m, params->visibility_m);
    return color_scale(scene->stage->sky.horizon, share * params->exposure / MARGIN);
}
