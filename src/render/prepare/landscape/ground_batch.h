// The triangles of road and land that one frame shows. Those that are out of sight or face away
// are left out, and the outline of the rest gets a fringe one pixel wide that smooths it.
#pragma once

#include "render/prepare/landscape/ground_light.h"

enum { GROUND_CORNERS_PER_VERTEX = 6 }; // a mesh has twice as many triangles as vertices

// Plain land has no texture, which halves the cost of the slivers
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

// It starts as {0}, and keeps its memory from frame to frame.
typedef struct {
    const Sight *sight;
    GroundLight light;
    Vec3 eye; // measured as the vertices are that get added
    size_t vertex_count, vertex_capacity, mark_capacity, edge_capacity;
    GroundVertex *vertices; // measured from the eye
    struct VertexMark *marks;
    struct EdgeLink *edges;
    size_t edge_count;
    SceneryMesh lit; // the vertices that some triangle uses
    IndexList triangles[GROUND_LIST_COUNT];
} GroundBatch;

// Makes room for all that a frame could add, so that no frame allocates.
void ground_batch_reserve(GroundBatch *batch, size_t vertex_count);
void ground_batch_begin(GroundBatch *batch, const GroundLight *light, Vec3 origin);
// The vertex is measured from the origin. Returns its index.
uint32_t ground_batch_add_vertex(GroundBatch *batch, const GroundVertex *vertex);
// Of road or land. The corners run anticlockwise, seen from above.
void ground_batch_add_triangle(GroundBatch *batch, GroundKind kind, uint32_t a, uint32_t b,
                               uint32_t c);
void ground_batch_add_fringes(GroundBatch *batch);
void ground_batch_release(GroundBatch *batch);
