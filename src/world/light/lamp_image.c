#include "world/light/lamp_image.h"

#include "base/maths.h"
#include "world/light/lamps.h"
#include "world/vehicle/contrast.h"
#include "world/weather/air.h"

const BloomScale BLOOM_SCALES[BLOOM_SCALE_COUNT] = {
    {0.16, 0.36}, {0.5, 0.3}, {0.5, 0.17}, {1.8, 0.17}};

#define FACE_LIMIT_TIMES_WHITE 3.0
#define STREET_LAMP_SIZE_M 0.4
// Henyey-Greenstein's function straight ahead, times HALO_WIDTH_RAD: its integral over the angle.
#define HALO_SCATTER 1.064

// The bright pass. Glare grows more slowly than the light that is lost to clipping, or a lamp at
// night, thousands of times the display's white, would drown the picture.
static double bloom_share(double times_white) {
    if (times_white <= 1) return 0;
    return 0.5 * (1 - 1 / times_white) / cbrt(times_white);
}

// The vehicle hides its rear lamps from a camera ahead of them.
static double share_in_sight(const Scene *scene) {
    Vec3 eye = pose_to_local(&scene->vehicle, scene->eye.at);
    return smoothstep(0, 0.1, -eye.y / fmax(vec3_length(eye), 0.1));
}

// Of a street lamp, which the vehicle's body may stand in front of.
static double share_behind_vehicle(const Scene *scene, Vec3 at) {
    const double EDGE_M = 0.15;
    const Vehicle *vehicle = scene->stage->vehicle;
    Vec3 eye = pose_to_local(&scene->vehicle, scene->eye.at),
         lamp = pose_to_local(&scene->vehicle, at);
    if (scene->vehicle_hidden || eye.y >= 0 || lamp.y <= 0) return 0;
    Vec3 on_rear_face = vec3_step(eye, vec3_sub(lamp, eye), eye.y / (eye.y - lamp.y));
    return smoothstep(-EDGE_M, EDGE_M, vehicle->body_width_m / 2 - fabs(on_rear_face.x)) *
           smoothstep(-EDGE_M, EDGE_M, vehicle->body_height_m - on_rear_face.z);
}

Color lamp_backdrop(const Scene *scene) {
    const Stage *stage = scene->stage;
    if (scene->vehicle_hidden) return stage->sky.horizon;
    return color_scale(stage->sky.horizon, 1 + contrast_at_eye(stage, scene->time_s));
}

LampImage lamp_image_of(const Scene *scene, size_t index, double smallest_rad) {
    const Params *params = &scene->stage->params;
    const Light *light = &scene->lights[index];
    Vec3 sight = vec3_sub(light->at, scene->eye.at);
    double distance_m = fmax(vec3_length(sight), 0.1);
    double width_m = STREET_LAMP_SIZE_M, height_m = STREET_LAMP_SIZE_M;
    double candela = light_candela_toward(light, scene->eye.at);
    double hidden = index < scene->lamp_count ? 0 : share_behind_vehicle(scene, light->at);
    if (index < scene->lamp_count) {
        const Lamp *lamp = &scene->stage->lights->lamps[index];
        width_m = lamp->width_m * vec3_length(vec3_cross(sight, scene->vehicle.right)) / distance_m;
        height_m = lamp->height_m * vec3_length(vec3_cross(sight, scene->vehicle.up)) / distance_m;
        candela *= share_in_sight(scene);
    }

    // Allard's law gives the illuminance at the eye, which is the flux of the lamp's image.
    double lux =
        candela * air_transmittance(distance_m, params->visibility_m) / (distance_m * distance_m);
    LampImage image = {
        .width_rad = fmax(width_m / distance_m, smallest_rad),
        .height_rad = fmax(height_m / distance_m, smallest_rad),
        .flux = color_scale(light->color, lux / params->horizon_cd_m2),
        // The fog around a hidden lamp still glows, but shows no bright core.
        .halo_core_rad = fmax(0.6 / distance_m, radians(0.4)) + hidden * HALO_WIDTH_RAD / 2,
    };
    Color face = color_scale(image.flux, 1 / (image.width_rad * image.height_rad));
    double times_white = color_peak(face) * params->exposure;
    image.shown_flux =
        color_scale(image.flux, FACE_LIMIT_TIMES_WHITE / fmax(times_white, FACE_LIMIT_TIMES_WHITE));
    image.clipped =
        times_white > 0 && color_peak(color_add(face, lamp_backdrop(scene))) * params->exposure >
                               contrast_knee(params);
    if (params->bloom)
        image.bloom_flux = color_scale(image.flux, bloom_share(times_white) * (1 - hidden));
    // Light scattered once, at a small angle, along a path little longer than the direct one.
    double optical_depth = air_extinction_per_m(params->visibility_m) * distance_m;
    image.halo = color_scale(image.flux, optical_depth * HALO_SCATTER);
    return image;
}

Color lamp_image_glow(const LampImage *image, double angle_rad) {
    double bloom = 0;
    for (size_t i = 0; i < BLOOM_SCALE_COUNT; i++) {
        double radius = radians(BLOOM_SCALES[i].radius_deg), r2 = pow(angle_rad / radius, 2);
        double shape = i < BLOOM_NEAR_SCALE_COUNT ? 5 * pow(fmax(1 - r2, 0), 4) : pow(1 + r2, -2);
        bloom += BLOOM_SCALES[i].share * shape / (M_PI * radius * radius);
    }
    double halo =
        (1 - angle_rad / hypot(angle_rad, HALO_WIDTH_RAD)) / hypot(angle_rad, image->halo_core_rad);
    return color_add(color_scale(image->bloom_flux, bloom), color_scale(image->halo, halo));
}

Color lamp_glow_as_shown(Color glow, double exposure) {
    double x = color_peak(glow) * exposure / GLOW_KNEE;
    return x > 0 ? color_scale(glow, asinh(x) / x) : glow;
}
