// A vehicle on its way from a model file: first in the model's own units and axes, then in ours.
#pragma once

#include <assimp/scene.h>

#include "world/vehicle.h"
#include "world/vehicles/description.h"

// One mesh at one node.
typedef struct {
    const struct aiMesh *mesh;
    const struct aiNode *wheel_node; // the nearest node, at or above it, named as a wheel
    size_t first_vertex;
    bool mirrored;
    const Wheel *wheel;
} Piece;

typedef struct {
    Arena arena;
    FileSet *files;
    Description description;
    const struct aiScene *scene;
    Piece *pieces;
    size_t piece_count;
    Vehicle *vehicle;
} Draft;

typedef struct {
    Vec3 low, high;
} Bounds;

#define BOUNDS_EMPTY ((Bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline Vec3 draft_vector(const float xyz[3]) {
    return (Vec3){xyz[0], xyz[1], xyz[2]};
}

static inline void draft_store(float xyz[3], Vec3 vector) {
    xyz[0] = (float)vector.x;
    xyz[1] = (float)vector.y;
    xyz[2] = (float)vector.z;
}

static inline void bounds_add(Bounds *bounds, Vec3 at) {
    Vec3 low = bounds->low, high = bounds->high;
    bounds->low = (Vec3){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
    bounds->high = (Vec3){fmax(high.x, at.x), fmax(high.y, at.y), fmax(high.z, at.z)};
}

static inline void bounds_add_piece(Bounds *bounds, const Draft *draft, const Piece *piece) {
    for (size_t i = 0; i < piece->mesh->mNumVertices; i++)
        bounds_add(bounds, draft_vector(draft->vehicle->vertices[piece->first_vertex + i].at));
}

static inline Vec3 bounds_size(Bounds bounds) {
    return vec3_sub(bounds.high, bounds.low);
}

static inline Vec3 bounds_middle(Bounds bounds) {
    return vec3_step(bounds.low, bounds_size(bounds), 0.5);
}

// The steps, in order.
bool draft_gather_pieces(Draft *draft, Error *error); // and the vehicle's vertices
bool draft_place(Draft *draft, Error *error);         // turns, scales and measures it
bool draft_find_wheels(Draft *draft, Error *error);
bool draft_make_parts(Draft *draft, Error *error); // with their indices and textures
