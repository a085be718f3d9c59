// The ground beside the road: a shoulder, the bank that plows have thrown up, and a ditch.
#pragma once

#include "world/stage.h"

enum { VERGE_KNOT_COUNT = 6 };

// The verge's cross-section is straight between knots. The first is where the shoulder ends.
typedef struct {
    double beyond_edge_m; // from the painted edge
    double height_m;      // above the shoulder
    double bank_share;    // 1 where the snow was thrown, 0 where it fell
} VergeKnot;

VergeKnot roadside_verge_knot(const Stage *stage, int index);
// The share of ground of this slope (rise over run) that snow hides.
double roadside_snow_cover(const Params *params, double slope);
// The same at a knot of the verge, where thrown snow lies thicker.
double roadside_verge_cover(const Params *params, const VergeKnot *knot, double slope);
// 1 where traffic keeps left, and -1 where it keeps right.
double roadside_own_side(const RoadPoint *point);
// A spacing near `wanted_m` that comes out even on a loop.
double roadside_spacing_m(const Road *road, double wanted_m);
