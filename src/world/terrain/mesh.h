// The land as triangles, which are small near the drive and large far from it.
#pragma once

#include <stddef.h>

#include "world/terrain/terrain.h"

typedef struct {
    Vec3 at, normal;
    double hollow; // the mean slope up to its neighbours, over and above the lie of the land
    double beyond_edge_m, road_s_m, from_drive_m;
    double needed_m; // from farther off, the triangles that it halves may be drawn whole
} TerrainVertex;

typedef struct {
    uint32_t corners[3]; // anticlockwise from above
} TerrainTriangle;

// A triangle and all that it was halved into. Its first half is the next patch.
typedef struct {
    TerrainTriangle triangle;
    uint32_t middle;      // the vertex that halves it
    uint32_t second_half; // a patch, or 0 if it was not halved
    int depth;            // how many halvings made it
    bool is_absent;       // since it lies out of reach
    float radius_m;       // about `middle`
} TerrainPatch;

enum { TERRAIN_ROOT_COUNT = 4 };

typedef struct {
    size_t vertex_count, triangle_count, patch_count;
    TerrainVertex *vertices;
    TerrainTriangle *triangles; // the smallest
    TerrainPatch *patches;
    uint32_t roots[TERRAIN_ROOT_COUNT]; // the patches that hold all others
} TerrainMesh;

// `origin` is any place on the drive.
TerrainMesh terrain_mesh_create(const Terrain *terrain, Vec3 origin);
void terrain_mesh_release(TerrainMesh *mesh);
