// The land and trees around one drive. They are slow to make, and no weather or hour changes them.
#pragma once

#include "world/road/trees.h"
#include "world/stage.h"

// All that a site depends on.
typedef struct {
    TerrainDef terrain;
    double detail;
    // A road or a map may be freed and another take its address, so these tell them apart.
    double road_checksum;
    uint64_t map_checksum;
} SiteDef;

// It starts as {0}.
typedef struct {
    SiteDef def;
    Vec3 origin; // where the drive starts
    double heading_rad;
    Terrain *terrain;
    TerrainMesh mesh;
    Woods woods;
} Site;

// One site serves a whole trial. A subject who drives on past its end gets others.
SiteDef site_def_for(const Stage *stage, double eye_s_m);
bool site_serves(const Site *site, double eye_s_m);
// Does nothing if the site is already the one described.
void site_update(Site *site, const SiteDef *def);
void site_release(Site *site);
