// The land as triangles, which are small near the drive and large far from it.
#pragma once

#include <stddef.h>

#include "world/terrain/terrain.h"

typedef struct {
    Vec3 at, normal;
    double hollow; // the mean slope up to its neighbours, over and above the lie of the land
    double beyond_edge_m, road_s_m, from_drive_m;
} TerrainVertex;

typedef struct {
    uint32_t corners[3]; // anticlockwise from above
} TerrainTriangle;

// Neighbouring triangles, with a sphere around them.
typedef struct {
    size_t first, count;
    Vec3 middle;
    double radius_m;
} TerrainPatch;

typedef struct {
    size_t vertex_count, triangle_count, patch_count;
    TerrainVertex *vertices;
    TerrainTriangle *triangles;
    TerrainPatch *patches;
} TerrainMesh;

// `origin` is any place on the drive.
TerrainMesh terrain_mesh_create(const Terrain *terrain, Vec3 origin);
void terrain_mesh_release(TerrainMesh *mesh);
