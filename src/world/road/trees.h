// Where trees stand. Far from the drive, one grove stands for many. Thickets of brush and dry
// grass line the ditches.
#pragma once

#include "world/terrain/mesh.h"

typedef enum { TREE_CONIFER, TREE_BROADLEAF, TREE_GROVE, TREE_THICKET } TreeKind;

typedef struct {
    TreeKind kind;
    Vec3 foot;
    double height_m, width_m;
    double rise_east, rise_north; // the slope of the ground
    double beyond_edge_m, road_s_m;
    double look; // from 0 to 1: picks among the pictures of its kind
} Tree;

typedef struct {
    size_t count;
    Tree *trees;
} Woods;

// `detail` is roadside_detail. No crown reaches into the road's clear zone.
Woods woods_plant(const Terrain *terrain, const TerrainMesh *mesh, double detail);
void woods_release(Woods *woods);
// From 0 in open fields to 1 in forest.
double woods_share_at(double x, double y, double detail);
