// The triangles of road and land that one frame shows. Those that are out of sight or face away
// are left out, and the outline of the rest gets a fringe one pixel wide that smooths it.
#pragma once

#include "render/landscape/sight.h"

enum { GROUND_CORNERS_PER_VERTEX = 6 }; // a mesh has twice as many triangles as vertices

// As shaders/landscape/ground.vert reads it.
typedef struct {
    float at[3], street_lux;
    float normal[3];
    float opacity;  // 0 on the outer side of a fringe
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

// Each has a shader of its own. Plain land has no texture, which halves the cost of the slivers
// that crowd the horizon.
typedef enum {
    GROUND_ROAD,
    GROUND_LAND,
    GROUND_PLAIN,
    GROUND_ROAD_FRINGE,
    GROUND_LAND_FRINGE,
    GROUND_KIND_COUNT
} GroundKind;

// Each kind has a list of triangles. Fringes blend, and so have one for each band of distance.
enum { GROUND_LIST_COUNT = GROUND_KIND_COUNT + 2 * (SIGHT_BANDS - 1) };

static inline int ground_list(int kind, int band) {
    return kind + 2 * band;
}

typedef struct {
    size_t count, capacity;
    uint32_t *items;
} IndexList;

// It starts as {0}, and keeps its memory from frame to frame.
typedef struct {
    const Sight *sight;
    Vec3 eye; // measured as the vertices are that get added
    size_t vertex_count, vertex_capacity, mark_capacity, edge_capacity;
    GroundVertex *vertices; // measured from the eye
    struct VertexMark *marks;
    struct EdgeLink *edges;
    size_t edge_count;
    IndexList triangles[GROUND_LIST_COUNT];
} GroundBatch;

// Makes room for all that a frame could add, so that no frame allocates.
void ground_batch_reserve(GroundBatch *batch, size_t vertex_count);
void ground_batch_begin(GroundBatch *batch, const Sight *sight, Vec3 origin);
// The vertex is measured from the origin. Returns its index.
uint32_t ground_batch_add_vertex(GroundBatch *batch, const GroundVertex *vertex);
// Of road or land. The corners run anticlockwise, seen from above.
void ground_batch_add_triangle(GroundBatch *batch, GroundKind kind, uint32_t a, uint32_t b,
                               uint32_t c);
void ground_batch_add_fringes(GroundBatch *batch);
void ground_batch_release(GroundBatch *batch);

GroundVertex ground_vertex_between(const GroundVertex *a, const GroundVertex *b, double share);
