// A vehicle's shape in metres: x right, y forward, z up, from the road under the middle of its
// rear face.
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/color.h"
#include "base/vec3.h"

typedef struct {
    float at[3], normal[3], uv[2];
} VehicleVertex;

typedef struct {
    int width, height;
    uint8_t *rgba; // sRGB; the first row is v = 0
} VehicleTexture;

typedef struct {
    Vec3 hub;
    double radius_m;
    bool steers;
} Wheel;

enum { FULL_COVER = 16 };

// Triangles that share a material and move together.
typedef struct {
    size_t first_index, index_count;
    Color color;                   // reflectance, times the texture where there is one
    const VehicleTexture *texture; // or NULL
    bool painted;                  // takes the trial's paint
    bool retroreflective;
    int clearness;      // how much of what is behind it shows through, out of FULL_COVER
    const Wheel *wheel; // or NULL for the body
} VehiclePart;

typedef struct {
    size_t vertex_count, index_count, part_count, wheel_count, texture_count;
    VehicleVertex *vertices;
    uint32_t *indices;
    VehiclePart *parts;
    Wheel *wheels;
    VehicleTexture *textures;
    Vec3 low, high;                     // bounds of everything, blade and mirrors too
    double body_width_m, body_height_m; // the width is the one that looms: no blade, no mirrors
    double rear_axle_m, front_axle_m;   // y of each
    const char *assumed_forward;        // the model's axis, such as "+z", if nothing showed it
    const char *assumed_up;             // the same for its top
    const char *wheels_up; // the top that its wheels show, if its description gives another
} Vehicle;

void vehicle_destroy(Vehicle *vehicle);
// False for a model that keeps its own colours whatever the trial's paint.
bool vehicle_takes_paint(const Vehicle *vehicle);
// A sentence if it may be upside down or on its side, and otherwise nothing.
void vehicle_doubt_stance(Buffer *out, const Vehicle *vehicle);
// Sentences on its size and wheels, and on a front that had to be assumed.
void vehicle_describe(Buffer *out, const Vehicle *vehicle);
