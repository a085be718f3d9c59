// A vertex of the road or the land, and how it is lit.
#pragma once

#include "render/prepare/landscape/sight.h"
#include "render/prepare/scenery.h"

typedef struct {
    vec3s at, normal;
    float street_lux;
    float place[2]; // metres, for the texture. On the road: across from the lane's middle, along.
    float sealed;   // on a seam, which needs no fringe: 1, or 2 where the verge meets the road
    float snow;     // on the land, the share that it hides; on the road, how much it has drifted
    union {
        struct { // measured as place[0] is, which grows toward the lane's own side
            float centre_line_m, near_edge_m, far_edge_m, lane_width_m;
        } road;
        struct {
            float bank_share, pooling, woods, lumps;
        } land;
    };
} GroundVertex;

GroundVertex ground_vertex_between(const GroundVertex *a, const GroundVertex *b, double share);

// What lighting the ground needs to know of a frame.
typedef struct {
    const Sight *sight;
    float wetness;
    float unplowed_snow, plowed_snow; // the cover where no plow has been, and behind one
    float cleared_m[2]; // along the road: where the cleared lane starts to whiten, and is white
} GroundLight;

// The vertex is measured from the eye.
SceneryVertex ground_light_road(const GroundLight *light, const GroundVertex *vertex);
SceneryVertex ground_light_land(const GroundLight *light, const GroundVertex *vertex);
