#include "render/landscape/ground_batch.h"

#include <string.h>

#include "base/memory.h"
#include "render/landscape/mesh.h"

enum { OUT_OF_REACH = 1 << SIGHT_SIDES, FAINT = OUT_OF_REACH << 1, SEALED = FAINT << 1 };
enum { PLAIN = SEALED << 1, HIDDEN = FAINT - 1, NEEDS_NO_FRINGE = PLAIN - 1 };
// Past this share of the reach, the haze leaves too little contrast for a jagged edge to show.
// shaders/landscape/ground.vert has faded the fringes out by then.
static const double FAINT_FROM = 0.45;

typedef struct VertexMark {
    unsigned flags;     // the low bits are the sides of the view that it lies outside
    uint32_t last_edge; // of those that start here: its index plus one, or 0
} VertexMark;

typedef struct EdgeLink {
    uint32_t from, to, earlier; // `earlier` is as last_edge
    GroundKind kind;
} EdgeLink;

static Vec3 place_of(const GroundVertex *vertex) {
    return (Vec3){vertex->at[0], vertex->at[1], vertex->at[2]};
}

static void add_indices(IndexList *list, uint32_t a, uint32_t b, uint32_t c) {
    if (list->count + 3 > list->capacity) RESERVE(list->items, list->capacity, list->count + 3);
    list->items[list->count++] = a;
    list->items[list->count++] = b;
    list->items[list->count++] = c;
}

static uint32_t store_vertex(GroundBatch *batch, const GroundVertex *vertex, Vec3 from_eye) {
    if (batch->vertex_count == batch->vertex_capacity) {
        RESERVE(batch->vertices, batch->vertex_capacity, batch->vertex_count + 1);
        RESERVE(batch->marks, batch->mark_capacity, batch->vertex_capacity);
    }
    batch->vertices[batch->vertex_count] = *vertex;
    floats_from_vec3(batch->vertices[batch->vertex_count].at, from_eye);
    return (uint32_t)batch->vertex_count++;
}

void ground_batch_reserve(GroundBatch *batch, size_t vertex_count) {
    size_t corner_count = GROUND_CORNERS_PER_VERTEX * vertex_count;
    RESERVE(batch->vertices, batch->vertex_capacity, vertex_count);
    RESERVE(batch->marks, batch->mark_capacity, batch->vertex_capacity);
    RESERVE(batch->edges, batch->edge_capacity, corner_count);
    for (int i = 0; i < GROUND_LIST_COUNT; i++) {
        IndexList *list = &batch->triangles[i];
        RESERVE(list->items, list->capacity, i < GROUND_ROAD_FRINGE ? corner_count : vertex_count);
    }
}

void ground_batch_begin(GroundBatch *batch, const Sight *sight, Vec3 origin) {
    batch->sight = sight;
    batch->eye = vec3_sub(sight->view->eye.at, origin);
    batch->vertex_count = batch->edge_count = 0;
    // Every shader has something to draw, so a driver builds it in the first frame, not mid-trial.
    uint32_t nowhere = store_vertex(batch, &(GroundVertex){0}, sight->view->eye.forward);
    for (int i = 0; i < GROUND_LIST_COUNT; i++) {
        batch->triangles[i].count = 0;
        if (i < GROUND_KIND_COUNT) add_indices(&batch->triangles[i], nowhere, nowhere, nowhere);
    }
}

uint32_t ground_batch_add_vertex(GroundBatch *batch, const GroundVertex *vertex) {
    const Sight *sight = batch->sight;
    Vec3 at = vec3_sub(place_of(vertex), batch->eye);
    double distance_m = vec3_length(at);
    unsigned flags = (distance_m > sight->reach_m ? OUT_OF_REACH : 0) |
                     (distance_m > FAINT_FROM * sight->reach_m ? FAINT : 0) |
                     (distance_m > sight->plain_from_m ? PLAIN : 0) |
                     (vertex->sealed > 0 ? SEALED : 0);
    for (int i = 0; i < SIGHT_SIDES; i++) flags |= vec3_dot(at, sight->inward[i]) < 0 ? 1u << i : 0;
    uint32_t index = store_vertex(batch, vertex, at);
    batch->marks[index] = (VertexMark){flags, 0};
    return index;
}

static void add_edge(GroundBatch *batch, GroundKind kind, uint32_t from, uint32_t to) {
    if (batch->marks[from].flags & batch->marks[to].flags & NEEDS_NO_FRINGE) return;
    if (batch->edge_count == batch->edge_capacity)
        RESERVE(batch->edges, batch->edge_capacity, batch->edge_count + 1);
    batch->edges[batch->edge_count++] = (EdgeLink){from, to, batch->marks[from].last_edge, kind};
    batch->marks[from].last_edge = (uint32_t)batch->edge_count;
}

void ground_batch_add_triangle(GroundBatch *batch, GroundKind kind, uint32_t a, uint32_t b,
                               uint32_t c) {
    unsigned shared = batch->marks[a].flags & batch->marks[b].flags & batch->marks[c].flags;
    if (shared & HIDDEN) return;
    Vec3 across = vec3_cross(place_of(&batch->vertices[b]), place_of(&batch->vertices[c]));
    if (vec3_dot(place_of(&batch->vertices[a]), across) >= 0) return;
    add_indices(&batch->triangles[kind == GROUND_LAND && shared & PLAIN ? GROUND_PLAIN : kind], a,
                b, c);
    GroundKind fringe = kind == GROUND_ROAD ? GROUND_ROAD_FRINGE : GROUND_LAND_FRINGE;
    add_edge(batch, fringe, a, b);
    add_edge(batch, fringe, b, c);
    add_edge(batch, fringe, c, a);
}

static bool has_edge(const GroundBatch *batch, uint32_t from, uint32_t to) {
    for (uint32_t link = batch->marks[from].last_edge; link; link = batch->edges[link - 1].earlier)
        if (batch->edges[link - 1].to == to) return true;
    return false;
}

static uint32_t add_outer_vertex(GroundBatch *batch, uint32_t inner, Vec3 outward) {
    const View *view = batch->sight->view;
    GroundVertex vertex = batch->vertices[inner];
    Vec3 at = place_of(&vertex);
    vertex.opacity = 0;
    double pixel_m = vec3_dot(at, view->eye.forward) / view->focal_px;
    return store_vertex(batch, &vertex, vec3_step(at, outward, pixel_m));
}

// Inside the ground, each edge is run both ways by the triangles on its two sides.
void ground_batch_add_fringes(GroundBatch *batch) {
    for (size_t i = 0; i < batch->edge_count; i++) {
        EdgeLink edge = batch->edges[i];
        if (has_edge(batch, edge.to, edge.from)) continue;
        int band = sight_band(place_of(&batch->vertices[edge.from]));
        IndexList *list = &batch->triangles[ground_list((int)edge.kind, band)];
        Vec3 outward = vec3_unit(
            vec3_cross(place_of(&batch->vertices[edge.from]), place_of(&batch->vertices[edge.to])));
        uint32_t from = add_outer_vertex(batch, edge.from, outward);
        uint32_t to = add_outer_vertex(batch, edge.to, outward);
        add_indices(list, edge.to, edge.from, from);
        add_indices(list, edge.to, from, to);
    }
}

void ground_batch_release(GroundBatch *batch) {
    free(batch->vertices);
    free(batch->marks);
    free(batch->edges);
    for (int i = 0; i < GROUND_LIST_COUNT; i++) free(batch->triangles[i].items);
    *batch = (GroundBatch){0};
}

GroundVertex ground_vertex_between(const GroundVertex *a, const GroundVertex *b, double share) {
    enum { FLOATS = sizeof(GroundVertex) / sizeof(float) };
    float from[FLOATS], to[FLOATS];
    memcpy(from, a, sizeof from);
    memcpy(to, b, sizeof to);
    for (int i = 0; i < FLOATS; i++) from[i] += (to[i] - from[i]) * (float)share;
    GroundVertex vertex;
    memcpy(&vertex, from, sizeof vertex);
    return vertex;
}
