// A vehicle's triangles on the graphics card, lit as they naturally are.
#pragma once

#include "render/gl/gl.h"
#include "render/prepare/vehicle.h"

// It starts as {0}, which is safe to destroy.
typedef struct {
    GLuint plain_program, textured_program;
    GLuint array, vertices, indices;
    GLuint *textures;
    size_t texture_count;
} VehicleMesh;

bool vehicle_mesh_create(VehicleMesh *mesh, Error *error);
void vehicle_mesh_destroy(VehicleMesh *mesh);
bool vehicle_mesh_load(VehicleMesh *mesh, const VehicleImage *image, Error *error);
// Draws the colour in this frame's light and, as alpha, the luminance by overcast day.
void vehicle_mesh_draw(const VehicleMesh *mesh, const VehicleImage *image, mat4s clip_from_vehicle);
