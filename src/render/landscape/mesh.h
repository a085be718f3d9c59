// What the landscape's passes share of OpenGL: vertex buffers, textures and programs.
#pragma once

#include <stdint.h>

#include "base/vec3.h"
#include "render/gl.h"

// It starts as {0}, which is safe to destroy.
typedef struct {
    GLuint layout, vertices, indices;
} Mesh;

// A vertex is floats alone. `sizes` says how many go to each attribute, and ends with 0.
Mesh mesh_create(const int *sizes);
void mesh_destroy(Mesh *mesh);
// Both leave the mesh bound.
void mesh_set_vertices(const Mesh *mesh, const void *vertices, size_t bytes);
void mesh_set_indices(const Mesh *mesh, const uint32_t *indices, size_t count);
void mesh_draw_indexed(size_t first, size_t count);

// Draws the triangles from vertex `first` up to `end`, if there are any.
void mesh_draw_span(const Mesh *mesh, GLuint program, size_t first, size_t end);

typedef enum { TEXTURE_TILED, TEXTURE_TILED_UNFILTERED, TEXTURE_ATLAS } TextureUse;

// Loads one of roads/scenery/, unless *texture already holds it.
bool scenery_texture_load(GLuint *texture, const char *name, TextureUse use, Error *error);

// For shaders/landscape/NAME.vert and NAME.frag. 0 on failure.
GLuint scenery_program_create(const char *name, const char *defines, Error *error);

static inline void floats_from_vec3(float out[3], Vec3 vector) {
    out[0] = (float)vector.x;
    out[1] = (float)vector.y;
    out[2] = (float)vector.z;
}
