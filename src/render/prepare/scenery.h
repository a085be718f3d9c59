// Everything seen that is neither the vehicle nor falling, as lit triangles in the order in which
// to draw them.
#pragma once

#include <stdint.h>

#include "render/prepare/setting.h"

// Each says what a vertex's four groups of values hold. `light` is that on a white surface through
// the haze, and then the share of the horizon's colour, unless it says otherwise.
typedef enum {
    // place: metres across from the lane's middle and along, then the snow's cover outside the
    // subject's lane and in it. detail: the centre line, both edges and the lane's width. more: the
    // normal's x and y, how far water mirrors the sky, and what the air lets through.
    MATERIAL_ROAD,
    // place: metres, the snow's cover and the sharpness of its patches. detail: the shares of grit
    // and of pools, and how much of the texture shows in soil and in snow. more.w: the mirror.
    MATERIAL_LAND,
    MATERIAL_PLAIN, // more.xyz: its colour
    // light.xyz: the place from the eye. place: that on the building, and the building's height.
    // detail.xyz: the normal.
    MATERIAL_WALL,
    // light.xyz: the open sky. place.xy / place.z: on the clouds' texture. detail.xyz: the cloud's
    // colour. more.xyz: its relief.
    MATERIAL_SKY,
    // The rest blend, as premultiplied colour, and write no depth.
    MATERIAL_STAR, // light.xyz: its colour. place.xy: pixels from its middle
    // light: the disc's colour, and its lit share. place: as the sky's, then the height of the line
    // of sight. detail: radii from its middle, a pixel in radii, and 1 for the moon. more.xyz: the
    // aureole's colour.
    MATERIAL_DISC,
    MATERIAL_ROAD_FRINGE, // as the road, with the opacity in more.w
    MATERIAL_TINT,        // more: colour and opacity
    MATERIAL_TREE,        // place: in the atlas, then the footing and the opacity
    // light: colour and opacity, premultiplied. place: in the bar, and its half size, in widths of
    // the blur.
    MATERIAL_BAR,
    MATERIAL_COUNT
} Material;

static inline bool material_blends(Material material) {
    return material >= MATERIAL_STAR;
}

typedef struct {
    vec3s at; // from the eye
    float unused;
    union {
        struct {
            vec4s light, place, detail, more;
        };
        float values[16];
    };
} SceneryVertex;

_Static_assert(sizeof(SceneryVertex) == 5 * sizeof(vec4s),
               "shaders/scenery/scenery.vert reads five vec4");

// These two start as {0}, and keep their memory from frame to frame.
typedef struct {
    size_t count, capacity;
    SceneryVertex *vertices;
} SceneryMesh;

typedef struct {
    size_t count, capacity;
    uint32_t *items;
} IndexList;

// Returns the vertex's index.
uint32_t mesh_add(SceneryMesh *mesh, const SceneryVertex *vertex);
void index_list_add(IndexList *list, uint32_t a, uint32_t b, uint32_t c);
// A convex polygon of the mesh's last few vertices.
void index_list_add_polygon(IndexList *list, const SceneryMesh *mesh, uint32_t corner_count);

typedef enum {
    MESH_GROUND,
    MESH_WALLS,
    MESH_SKY,
    MESH_TREES,
    MESH_BARS,
    MESH_VEIL,
    MESH_COUNT
} MeshName;

typedef struct {
    Material material;
    MeshName mesh;
    const uint32_t *indices;
    size_t index_count;
} SceneryBatch;

// What the materials need to know of the trial.
typedef struct {
    float wetness;
    float shoulder_snow;            // its cover
    float verge_from_m, verge_snow; // how far past the painted edge it starts, and its cover
    float laden;                    // the share of the boughs under snow
    float cloud_cover, overcast;
    float cloud_pattern;  // 0 for an even layer
    float cloud_softness; // the width of their edges, in the texture's red
    float sky_haze_depth; // the optical depth straight up
} SceneryLook;

// A light's reflection in a wet road, which runs down the screen from under it.
typedef struct {
    float x_px, half_px;
    float thrown; // multiplies the light
    int light;    // in the FrameSetting
} Glint;

enum { SCENERY_BATCH_LIMIT = 48 };

typedef struct {
    SceneryLook look;
    size_t glint_count;
    Glint glints[SCENE_LIGHT_LIMIT];
    const SceneryMesh *meshes[MESH_COUNT];
    size_t batch_count; // those that blend come last
    SceneryBatch batches[SCENERY_BATCH_LIMIT];
} Scenery;

// Adds the indices from `first` up to `end`, if there are any.
void scenery_add(Scenery *scenery, Material material, MeshName mesh, const IndexList *list,
                 size_t first, size_t end);
