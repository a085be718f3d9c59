#include "review/flash/reach.h"

#include "base/maths.h"
#include "world/light/lamps.h"
#include "world/vehicle/rear_view.h"
#include "world/weather/air.h"

#define PIXEL_RAD 3e-4
#define SNOW_REFLECTANCE 0.9
// The share of snowy ground that faces a grazing beam.
#define ROUGHNESS 0.1
// Of a lamp's light, the share that its housing lets fall on the vehicle, and from how far off.
#define SPILL 0.025
#define STANDOFF_M 0.3
// Conifers and wet asphalt, against the horizon.
#define DARKEST_SCENERY 0.07
// The least of its mean veil that the plume keeps before the vehicle.
#define THINNEST_PLUME 0.5
// For what the estimate leaves out, such as banks that face the lamps. The glow is known better.
#define MARGIN 1.5
#define GLOW_MARGIN 1.15

bool reach_is_saturated_red(Color color) {
    return color.r > 0 && color.r >= 0.8 * (color.r + color.g + color.b);
}

void reach_init(Reach *reach, const Stage *stage, double gap_m, double face_margin_rad) {
    Scene *scene = &reach->scene;
    scene_straight_ahead(stage, gap_m, scene);
    reach->face_margin_rad = face_margin_rad;
    Color paint = params_paint(&stage->params);
    reach->vehicle_is_red = reach_is_saturated_red(
        vehicle_takes_paint(stage->vehicle) ? paint
                                            : rear_view_mean_color(stage->rear_view, paint));
    for (size_t i = 0; i < scene->lamp_count; i++) {
        const Lamp *lamp = &stage->lights->lamps[i];
        Light *light = &scene->lights[i];
        double focus = light->focus;
        // A bend can bring any beam round to the eye, and a beacon's goes everywhere in turn.
        light->candela = lamp_peak_candela(stage, lamp);
        light->focus = 0;
        reach->images[i] = lamp_image_of(scene, i, PIXEL_RAD);
        if (lamp->source != SOURCE_BEACON) light->focus = focus;
    }
}

// How far a direction lies outside a lamp's face, across (x) and up (z).
static Vec3 angles_off_face(const Reach *reach, size_t lamp, Vec3 sight) {
    const LampImage *image = &reach->images[lamp];
    Vec3 apart =
        vec3_sub(sight, vec3_unit(vec3_sub(reach->scene.lights[lamp].at, reach->scene.eye.at)));
    return (Vec3){fmax(fabs(apart.x) - image->width_rad / 2, 0), 0,
                  fmax(fabs(apart.z) - image->height_rad / 2, 0)};
}

static bool meets_vehicle(const Reach *reach, Vec3 sight) {
    const Scene *scene = &reach->scene;
    const Vehicle *vehicle = scene->stage->vehicle;
    Vec3 at = vec3_step(scene->eye.at, sight, scene->gap_m / sight.y);
    return fabs(at.x) <= vehicle->body_width_m / 2 && at.z >= 0 && at.z <= vehicle->high.z;
}

static double range_to_ground_m(const Scene *scene, Vec3 sight) {
    return sight.z < 0 ? scene->eye.at.z / -sight.z : INFINITY;
}

// The next three give cd/m2 at the eye.

static double lit_vehicle(const Scene *scene, const Light *light, Vec3 sight) {
    Vec3 offset = vec3_sub(vec3_step(scene->eye.at, sight, scene->gap_m / sight.y), light->at);
    double squared = vec3_dot(offset, offset) + STANDOFF_M * STANDOFF_M;
    return light->candela / (1 + light->focus) * SPILL * STANDOFF_M /
           (M_PI * squared * sqrt(squared)) *
           air_transmittance(scene->gap_m, scene->stage->params.visibility_m);
}

// Water's facets have Beckmann's spread of slopes, and Schlick's share of the light. This is their
// luminance for each lux.
static double glint(Vec3 to_eye, Vec3 to_lamp) {
    const double spread = 0.014, narrowest_spread = 0.006, water_share = 0.35;
    Vec3 halfway = vec3_add(to_eye, to_lamp);
    double slope_squared = (halfway.x * halfway.x + halfway.y * halfway.y) / pow(halfway.z, 2);
    double fresnel = 0.02 + 0.98 * pow(1 - vec3_length(halfway) / 2, 5);
    return water_share * fresnel * exp(-slope_squared / spread) /
           (4 * M_PI * narrowest_spread * fmax(to_eye.z, 0.05));
}

static double lit_ground(const Scene *scene, const Light *light, Vec3 sight) {
    if (sight.z >= 0) return 0;
    const Params *params = &scene->stage->params;
    double range_m = range_to_ground_m(scene, sight);
    Vec3 at = vec3_step(scene->eye.at, sight, range_m), ray = vec3_sub(light->at, at);
    double distance_m = fmax(vec3_length(ray), STANDOFF_M);
    double lux = light_candela_toward(light, at) / (distance_m * distance_m) *
                 air_transmittance(range_m + distance_m, params->visibility_m);
    double matt = lux * SNOW_REFLECTANCE * lerp(ray.z / distance_m, 1, ROUGHNESS) / M_PI;
    if (params->wetness == 0) return matt;
    // A reflection is drawn to level off at a third of the display's white.
    double mirrored = lux * glint(vec3_scale(sight, -1), vec3_scale(ray, 1 / distance_m));
    double shown = mirrored * fmax(light->color.r, fmax(light->color.g, light->color.b)) *
                   params->exposure / params->horizon_cd_m2;
    return matt + params->wetness * mirrored / (1 + 3 * shown);
}

// Henyey-Greenstein's function, with a little of the light sent back.
static double flake_phase(double cosine) {
    const double g = 0.67, back_per_sr = 0.08;
    double base = 1 + g * g - 2 * g * cosine;
    return (1 - g * g) / (4 * M_PI * base * sqrt(base)) + back_per_sr * pow(fmin(cosine, 0), 4);
}

// The plume thins out behind the vehicle. What is deep in a thick one is hidden by the rest.
static double plume_scatter_per_m(const Scene *scene, double behind_m) {
    const double spray = 0.03, surge = 1.5;
    const Params *params = &scene->stage->params;
    double depth = params->flake_blending == BLENDING_ADDITIVE ? -log(1 - fmin(params->plume, 0.99))
                                                               : params->plume;
    if (params->rain_mm_h > 0) depth += spray;
    double length_m = fmin(10, scene->gap_m / 2);
    return depth > 0 ? surge * depth / length_m * exp(-fabs(behind_m) / length_m) : 0;
}

// A sight line that misses a lamp by b gathers I / b times the scattering per metre and per
// steradian, summed over the angle that the line fills as the lamp sees it.
static double lit_flakes(const Scene *scene, Light light, Vec3 sight, double range_m) {
    enum { STEPS = 10 };
    const double narrowest_focus = 20; // a narrower beam could slip between the steps
    const Params *params = &scene->stage->params;
    if (params->snow_mm_h + params->rain_mm_h + params->plume == 0) return 0;
    double falling_per_m =
        air_snow_extinction_per_m(params->snow_mm_h) + air_rain_extinction_per_m(params->rain_mm_h);
    light.focus = fmin(light.focus, narrowest_focus);
    Vec3 to_lamp = vec3_sub(light.at, scene->eye.at);
    double abreast_m = vec3_dot(to_lamp, sight);
    double miss_m = hypot(vec3_length(vec3_cross(to_lamp, sight)), STANDOFF_M);
    double first_rad = atan(-abreast_m / miss_m), sum = 0;
    double step_rad = (atan((range_m - abreast_m) / miss_m) - first_rad) / STEPS;
    for (int i = 0; i < STEPS; i++) {
        double slope = tan(first_rad + (i + 0.5) * step_rad);
        Vec3 at = vec3_step(scene->eye.at, sight, abreast_m + miss_m * slope);
        sum += light_candela_toward(&light, at) * flake_phase(-slope / sqrt(1 + slope * slope)) *
               (falling_per_m + plume_scatter_per_m(scene, -at.y));
    }
    return sum * step_rad / miss_m * air_transmittance(scene->gap_m, params->visibility_m);
}

void reach_add_lamp(const Reach *reach, size_t lamp, Vec3 sight, Shine *shine) {
    const Scene *scene = &reach->scene;
    const Light *light = &scene->lights[lamp];
    const LampImage *image = &reach->images[lamp];
    double lit_cd_m2 = lit_ground(scene, light, sight) +
                       lit_flakes(scene, *light, sight, range_to_ground_m(scene, sight));
    if (meets_vehicle(reach, sight)) lit_cd_m2 += lit_vehicle(scene, light, sight);
    Color direct = color_scale(light->color, lit_cd_m2 / scene->stage->params.horizon_cd_m2);

    Vec3 off = angles_off_face(reach, lamp, sight);
    if (fmax(off.x, off.z) <= reach->face_margin_rad)
        direct =
            color_add(direct, color_scale(image->flux, 1 / (image->width_rad * image->height_rad)));
    Color glow = lamp_image_glow(image, vec3_length(off));
    if (vec3_length(off) > radians(BLOOM_SCALES[BLOOM_NEAR_SCALE_COUNT - 1].radius_deg))
        shine->wide_glow = color_add(shine->wide_glow, glow);
    else
        direct = color_add(direct, glow);
    shine->direct = color_add(shine->direct, direct);
}

// Other lamps' glows are compressed along with these, which can only lessen what these add.
Color reach_as_shown(const Reach *reach, const Shine *shine) {
    double exposure = reach->scene.stage->params.exposure;
    return color_add(
        color_scale(shine->direct, MARGIN * exposure),
        color_scale(lamp_glow_as_shown(shine->wide_glow, exposure), GLOW_MARGIN * exposure));
}

bool reach_meets_red(const Reach *reach, Vec3 sight) {
    return reach->vehicle_is_red && meets_vehicle(reach, sight);
}

Color reach_of_backdrop(const Reach *reach, Vec3 sight) {
    const Scene *scene = &reach->scene;
    const Params *params = &scene->stage->params;
    double clear_m = fmin(scene->gap_m, range_to_ground_m(scene, sight));
    double share =
        lerp(1, meets_vehicle(reach, sight) ? THINNEST_PLUME * params->plume : DARKEST_SCENERY,
             air_transmittance(clear_m, params->visibility_m));
    return color_scale(scene->stage->sky.horizon, share * params->exposure / MARGIN);
}
