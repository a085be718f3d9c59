// The road, its verges and the land.
#pragma once

#include "render/prepare/landscape/land.h"
#include "render/prepare/landscape/ribbon.h"

// It starts as {0}.
typedef struct {
    Ribbon ribbon;
    Land land;
    GroundBatch batch; // of the frame
} SiteGround;

void ground_prepare(SiteGround *ground, const Site *site, const Stage *stage);
void ground_gather(SiteGround *ground, const Sight *sight);
void ground_find_glints(Scenery *scenery, const FrameSetting *setting);
void ground_set_look(SceneryLook *look, const Stage *stage);
void ground_release(SiteGround *ground);
