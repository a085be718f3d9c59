#include "world/road/street_lamps.h"

#include "base/maths.h"
#include "world/road/roadside.h"

static const double SPACING_M = 50, HEIGHT_M = 9, SETBACK_M = 3.6, ARM_M = 3.4;
// 15 lux straight below, as on a lit main road.
static const double CANDELA = 1200, FOCUS = 0.5;
static const Color SODIUM = {1.58, 0.9, 0.28};
// The scene's lamps run from this many behind the eye.
enum { LAMPS_BEHIND = 1 };

bool street_lamps_are_lit(const Stage *stage) {
    return stage->params.street_lamps && stage->sky.is_dark;
}

double street_lamps_spacing_m(const Road *road) {
    return roadside_spacing_m(road, SPACING_M);
}

StreetLamp street_lamp_at(const Road *road, long number) {
    RoadPoint point = road_point_at(road, (double)number * street_lamps_spacing_m(road));
    double outward = roadside_own_side(&point);
    double edge_m = outward > 0 ? point.left_edge_m : point.right_edge_m;
    Vec3 left = {-sin(point.heading_rad), cos(point.heading_rad), 0};
    Vec3 foot = vec3_step(road_surface_at(&point, edge_m), left, outward * SETBACK_M);
    Vec3 head = vec3_step(foot, left, -outward * ARM_M);
    head.z += HEIGHT_M;
    return (StreetLamp){foot, {head, {0, 0, -1}, street_lamps_color(), CANDELA, FOCUS}};
}

Color street_lamps_color(void) {
    return color_scale(SODIUM, 1 / color_luminance(SODIUM));
}

double street_lamps_lux(const Stage *stage, double s_m, double from_edge_m) {
    if (!street_lamps_are_lit(stage)) return 0;
    double spacing_m = street_lamps_spacing_m(stage->road);
    double past_m = s_m - spacing_m * round(s_m / spacing_m);
    double aside_m = from_edge_m - (SETBACK_M - ARM_M), lux = 0;
    for (int lamp = -1; lamp <= 1; lamp++) {
        double along_m = past_m + lamp * spacing_m;
        double squared = along_m * along_m + aside_m * aside_m + HEIGHT_M * HEIGHT_M;
        // The beam and the slant of the ground each go with the cosine from the vertical.
        lux += CANDELA * pow(HEIGHT_M / sqrt(squared), FOCUS + 1) / squared;
    }
    return lux;
}

void street_lamps_add_to_scene(Scene *scene) {
    if (!street_lamps_are_lit(scene->stage)) return;
    const Road *road = scene->stage->road;
    double place = scene->eye_s_m / street_lamps_spacing_m(road);
    double passed = place - floor(place);
    for (int i = 0; i < SCENE_STREET_LAMP_LIMIT; i++) {
        Light light = street_lamp_at(road, (long)floor(place) - LAMPS_BEHIND + i).light;
        // The first fades out and the last fades in, so that no light pops as the set moves on.
        if (i == 0) light.candela *= smoothstep(1, 0, passed);
        if (i == SCENE_STREET_LAMP_LIMIT - 1) light.candela *= smoothstep(0, 1, passed);
        scene->lights[scene->light_count++] = light;
    }
}
