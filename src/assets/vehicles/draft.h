// A vehicle on its way from a model file: first in the model's own units and axes, then in ours.
#pragma once

#include <assimp/scene.h>

#include "assets/vehicles/description.h"
#include "world/vehicle/vehicle.h"

typedef struct {
    const char *name, *texture; // the second is NULL for none
    int uv_set;
    struct aiUVTransform uv_transform;
    Color color;
    bool is_glass;
    enum { ALPHA_OPAQUE, ALPHA_MASK, ALPHA_BLEND } alpha_mode; // as in glTF
    double alpha, alpha_cutoff;
} DraftMaterial;

// One mesh at one node.
typedef struct {
    const struct aiMesh *mesh;
    const struct aiNode *node;
    const struct aiNode *wheel_node; // the nearest node, at or above it, named as a wheel
    size_t first_vertex, vertex_count;
    bool is_misnamed; // the "wheel" is the whole vehicle
} Piece;

typedef struct {
    uint32_t corners[3];
    unsigned material;
    bool from_palette; // its colour is its vertices'
    int cover;         // out of FULL_COVER
    const Wheel *wheel;
} Face;

typedef struct {
    Arena arena;
    FileSet *files;
    Edition edition;
    Description description;
    const struct aiScene *scene;
    DraftMaterial *materials; // in the scene's order
    Piece *pieces;
    Face *faces;
    size_t piece_count, face_count;
    const char **texture_names; // in the order of the vehicle's
    size_t texture_pixels;
    Vehicle *vehicle;
} Draft;

typedef struct {
    Vec3 low, high;
} Bounds;

#define BOUNDS_EMPTY ((Bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline Vec3 draft_vector(const float xyz[3]) {
    return (Vec3){xyz[0], xyz[1], xyz[2]};
}

// A line is 0, 1 or 2 for x, y or z.
static inline double along(Vec3 vector, int line) {
    return line == 0 ? vector.x : line == 1 ? vector.y : vector.z;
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
    for (size_t i = 0; i < piece->vertex_count; i++)
        bounds_add(bounds, draft_vector(draft->vehicle->vertices[piece->first_vertex + i].at));
}

static inline Bounds bounds_of_vehicle(const Vehicle *vehicle, double up_to_y) {
    Bounds bounds = BOUNDS_EMPTY;
    for (size_t i = 0; i < vehicle->vertex_count; i++)
        if (vehicle->vertices[i].at[1] <= up_to_y)
            bounds_add(&bounds, draft_vector(vehicle->vertices[i].at));
    return bounds;
}

static inline Vec3 bounds_size(Bounds bounds) {
    return vec3_sub(bounds.high, bounds.low);
}

static inline Vec3 bounds_middle(Bounds bounds) {
    return vec3_step(bounds.low, bounds_size(bounds), 0.5);
}

// Where a vertex's texture coordinates fall on the picture, from its top left corner.
void material_map_uv(const DraftMaterial *material, struct aiVector3D given, float uv[2]);
// How much it hides where its texture has this alpha, out of FULL_COVER.
int material_cover(const DraftMaterial *material, double texture_alpha);
// `name` is as a material gives it, or "" for the palette. The texture belongs to the vehicle.
const VehicleTexture *draft_texture(Draft *draft, const char *name, Error *error);

// Vertex colours are drawn through a texture of all colours, with one texel to each face.
bool palette_colors_mesh(const Draft *draft, const struct aiMesh *mesh);
void palette_find_face(const Draft *draft, const struct aiMesh *mesh, const struct aiFace *face,
                       float uv[2]);
VehicleTexture palette_create(void);

// The steps, in order.
void draft_read_materials(Draft *draft);
bool draft_gather_pieces(Draft *draft, Error *error); // and their faces and vertices
void draft_turn(Draft *draft);
bool draft_place(Draft *draft, Error *error); // scales and measures it
bool draft_find_wheels(Draft *draft, Error *error);
bool draft_cut_out(Draft *draft, Error *error);
bool draft_make_parts(Draft *draft, Error *error); // with their indices and textures
