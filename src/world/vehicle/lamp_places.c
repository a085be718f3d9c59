#include "world/vehicle/lamp_places.h"

#include <string.h>

#include "base/maths.h"
#include "base/text.h"

// The least rear that carries the bundled configurations: those named car, and all the rest.
typedef struct {
    double width_m, height_m;
} LampLayout;
static const LampLayout CAR_LAYOUT = {1.79, 1.3}, PLOW_LAYOUT = {2.49, 3.4};
// How far past the vehicle's outline a bracket could hold a lamp.
#define BRACKET_M 0.15

// How far from the centre line the body reaches at a height.
static double half_width_m(const Vehicle *vehicle, double height_m) {
    double most_m = 0;
    for (size_t i = 0; i < vehicle->index_count; i++) {
        const float *from = vehicle->vertices[vehicle->indices[i]].at;
        const float *to = vehicle->vertices[vehicle->indices[i % 3 == 2 ? i - 2 : i + 1]].at;
        if ((from[2] < height_m) == (to[2] < height_m)) continue;
        double share = (height_m - from[2]) / (to[2] - from[2]);
        most_m = fmax(most_m, fabs(lerp(from[0], to[0], share)));
    }
    return fmin(most_m, vehicle->body_width_m / 2);
}

// Below any sign, aerial or exhaust stack.
static double roof_m(const Vehicle *vehicle) {
    enum { LEVELS = 30 };
    double step_m = vehicle->body_height_m / LEVELS;
    int level = LEVELS;
    while (level > LEVELS / 2 &&
           half_width_m(vehicle, (level - 0.5) * step_m) < vehicle->body_width_m / 4)
        level--;
    return level * step_m;
}

static bool is_bundled(const char *name) {
    Arena arena = {0};
    bool found = text_find_word(name, file_kind_bundled_names(&arena, FILE_LIGHTS)) >= 0;
    arena_release(&arena);
    return found;
}

void vehicle_fit_lights(const Vehicle *vehicle, const char *name, Lights *lights) {
    if (!vehicle->index_count) lights->count = 0;
    if (!lights->count || !is_bundled(name)) return;
    LampLayout layout = strncmp(name, "car", strlen("car")) == 0 ? CAR_LAYOUT : PLOW_LAYOUT;
    double upward = fmin(roof_m(vehicle) / layout.height_m, 1);
    double across = fmin(vehicle->body_width_m / layout.width_m, 1);
    if (upward == 1 && across == 1) return;
    for (Lamp *lamp = lights->lamps; lamp < lights->lamps + lights->count; lamp++) {
        lamp->up_m *= upward;
        // A car narrows toward its roof.
        lamp->right_m *=
            clamp(2 * half_width_m(vehicle, lamp->up_m) / layout.width_m, across / 2, across);
        lamp->width_m *= across;
        lamp->height_m *= upward;
    }
}

void vehicle_scale_lights(double factor, const char *name, Lights *lights) {
    if (!is_bundled(name)) return;
    for (Lamp *lamp = lights->lamps; lamp < lights->lamps + lights->count; lamp++) {
        lamp->right_m *= factor;
        lamp->up_m *= factor;
        lamp->width_m *= factor;
        lamp->height_m *= factor;
    }
}

const Lamp *vehicle_stray_lamp(const Vehicle *vehicle, const Lights *lights) {
    for (const Lamp *lamp = lights->lamps; lamp < lights->lamps + lights->count; lamp++)
        if (fabs(lamp->right_m) - lamp->width_m / 2 > vehicle->body_width_m / 2 + BRACKET_M ||
            lamp->up_m - lamp->height_m / 2 > vehicle->high.z + BRACKET_M)
            return lamp;
    return NULL;
}
