#include "world/road/roadside.h"

#include "base/maths.h"
#include "world/road/start.h"

// The soil's height, and how much of the fallen snow and of the bank lies on it.
static const struct {
    double beyond_edge_m, soil_m, fallen, thrown;
} SECTION[VERGE_KNOT_COUNT] = {
    {1.0, 0, 0, 0},          {1.55, -0.02, 0, 0.72}, {2.3, -0.06, 0, 1},
    {3.8, -0.3, 0.55, 0.45}, {6.5, -0.85, 1, 0},     {START_CLEAR_ZONE_M, -0.7, 1, 0},
};

// Snow this deep makes a bank of 63% of the full height, and hides 63% of level ground.
static const double BANK_SCALE_CM = 12, COVER_SCALE_CM = 3;
static const double WASHED_AWAY_CM = 1.5; // by a thorough wetting
static const double SHEDDING_SLOPE = 0.3, STEEP_SHARE = 0.25;

VergeKnot roadside_verge_knot(const Stage *stage, int index) {
    VergeKnot knot = {.beyond_edge_m = SECTION[index].beyond_edge_m};
    if (road_is_bare(stage->road)) return knot;
    double depth_cm = stage->params.snow_depth_cm;
    double grown = 1 - exp(-depth_cm / BANK_SCALE_CM);
    knot.height_m = SECTION[index].soil_m + SECTION[index].fallen * depth_cm / 100 +
                    SECTION[index].thrown * grown * START_BANK_HEIGHT_M;
    knot.bank_share = index == 0 ? grown : SECTION[index].thrown * grown;
    return knot;
}

double roadside_snow_cover(const Params *params, double slope) {
    double steepness = slope / SHEDDING_SLOPE;
    double held = lerp(STEEP_SHARE, 1, 1 / (1 + steepness * steepness));
    double depth_cm = params->snow_depth_cm * held - WASHED_AWAY_CM * params->wetness;
    return 1 - exp(-fmax(depth_cm, 0) / COVER_SCALE_CM);
}

double roadside_verge_cover(const Params *params, const VergeKnot *knot, double slope) {
    return lerp(roadside_snow_cover(params, slope), 1, smoothstep(0, 0.3, knot->bank_share));
}

double roadside_own_side(const RoadPoint *point) {
    return point->lane_middle_m > point->centre_line_m ? 1 : -1;
}

double roadside_spacing_m(const Road *road, double wanted_m) {
    if (!road_is_loop(road)) return wanted_m;
    return road_length_m(road) / fmax(1, round(road_length_m(road) / wanted_m));
}
