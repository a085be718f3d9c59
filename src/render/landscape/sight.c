#include "render/landscape/sight.h"

#include "world/road/street_lamps.h"
#include "world/terrain/terrain.h"
#include "world/weather/air.h"

// Here the air leaves one percent of a contrast, which is about one grey level.
static const double HIDING_OPTICAL_DEPTH = 4.6;
static const double PLAIN_SHARE = 0.3, PLAIN_FROM_M = 260;
static const double MARGIN_PX = 2; // for the soft fringes of things just off the screen

static double unwrapped_eye_s_m(const Scene *scene) {
    const Stage *stage = scene->stage;
    if (!road_is_loop(stage->road)) return scene->eye_s_m;
    double length_m = road_length_m(stage->road);
    double about_m = stage->params.start_m + scene->eye_travel_m;
    return scene->eye_s_m + length_m * round((about_m - scene->eye_s_m) / length_m);
}

Sight sight_of(const Scene *scene, const View *view) {
    double hidden_m =
        HIDING_OPTICAL_DEPTH / air_extinction_per_m(scene->stage->params.visibility_m);
    Sight sight = {.scene = scene,
                   .view = view,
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

void sight_use_program(const Sight *sight, GLuint program) {
    glUseProgram(program);
    gl_set_float(program, "reach_m", sight->reach_m);
    gl_set_color(program, "street_color", street_lamps_color());
}
