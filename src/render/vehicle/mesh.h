// A vehicle's triangles on the graphics card, lit as they naturally are.
#pragma once

#include "render/gl.h"
#include "world/scene.h"
#include "world/view.h"

enum { MESH_SLICE_COUNT = 12 };

// A triangle's corner, as shaders/vehicle_mesh.vert leaves it.
typedef struct {
    float clip[4], shade[4];
} LitCorner;

// It starts as {0}, which is safe to destroy.
typedef struct {
    GLuint plain_program, textured_program, capture_program;
    GLuint array, vertices, indices, captured;
    const Vehicle *vehicle; // the one that is loaded
    GLuint *textures;
    size_t texture_count;
    struct {
        Vec3 low, high;
    } slices[MESH_SLICE_COUNT]; // boxes along its length, which fit its picture better than one
    Color paint;
    Sky overcast;
} VehicleMesh;

// A linear function of a place on the vehicle.
typedef struct {
    Vec3 slope;
    double offset;
} Linear;

// From a place on the vehicle to OpenGL's clip coordinates.
typedef struct {
    Linear x, y, z, w;
} Projection;

typedef struct {
    PixelRect rect; // holds the vehicle and its shadow; of no width when they are off the screen
    double nearest_m, farthest_m;
} VehicleBounds;

bool vehicle_mesh_create(VehicleMesh *mesh, Error *error);
void vehicle_mesh_destroy(VehicleMesh *mesh);
bool vehicle_mesh_prepare(VehicleMesh *mesh, const Stage *stage, Error *error);

VehicleBounds vehicle_mesh_bounds(const VehicleMesh *mesh, const Scene *scene, const View *view);
// Draws the colour in this frame's light and, as alpha, the luminance by overcast day.
void vehicle_mesh_draw(const VehicleMesh *mesh, const Scene *scene, const Projection *projection);
// Lights and projects an untextured mesh without drawing it: one corner for each of its indices.
void vehicle_mesh_capture(const VehicleMesh *mesh, const Scene *scene, const Projection *projection,
                          LitCorner *corners);
