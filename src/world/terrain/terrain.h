// The land around the stretch of road that a trial drives. It follows the height map, is shifted
// so that the road lies on it, and meets the road with cuttings and embankments.
#pragma once

#include "world/road/road.h"
#include "world/terrain/map.h"

// How much road there is before and after the drive, and how far the land reaches.
#define TERRAIN_ROAD_REACH_M 2500.0
#define TERRAIN_REACH_M 8000.0
// Distances from the road are exact up to this, and no more is reported.
#define TERRAIN_ROADSIDE_M 150.0

typedef struct {
    const Road *road;
    const TerrainMap *map; // NULL for none
    double relief_m, size_m;
    double from_m, to_m; // the drive. On a loop it does not wrap.
} TerrainDef;

typedef struct Terrain Terrain;

Terrain *terrain_create(const TerrainDef *def);
void terrain_destroy(Terrain *terrain);
// Where a road crosses or retraces itself, only the pass that the subject comes to first is built.
bool terrain_leaves_out(const Terrain *terrain, double s_m);

typedef struct {
    double z;             // of the soil. Under the road and its verges it is a hidden trench.
    double beyond_edge_m; // from the nearest painted edge
    double road_s_m;      // of that edge
} TerrainPoint;

TerrainPoint terrain_at(const Terrain *terrain, double x, double y);
// About how near the subject comes. Detail depends on this alone, so none changes during a trial.
double terrain_from_drive_m(const Terrain *terrain, double x, double y);
// The longest side that a triangle may have at that distance, if it is never to cover the road.
double terrain_facet_m(double from_drive_m);
