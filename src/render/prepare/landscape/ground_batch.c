#include "render/prepare/landscape/ground_batch.h"

#include "base/memory.h"

enum { OUT_OF_REACH = 1 << SIGHT_SIDES, FAINT = OUT_OF_REACH << 1, SEALED = FAINT << 1 };
enum { PLAIN = SEALED << 1, HIDDEN = FAINT - 1, NEEDS_NO_FRINGE = PLAIN - 1 };
// Past this share of the reach, the haze leaves too little contrast for a jagged edge to show.
// Fringes fade out on the way there.
static const float FADING_FROM = 0.3F, FAINT_FROM = 0.45F;

typedef struct VertexMark {
    unsigned flags;     // the low bits are the sides of the view that it lies outside
    uint32_t last_edge; // of those that start here: its index plus one, or 0
    uint32_t lit;       // its index plus one in the lit mesh, or 0
} VertexMark;

typedef struct EdgeLink {
    uint32_t from, to, earlier; // `earlier` is as last_edge
    GroundKind kind;
} EdgeLink;

static Vec3 place_of(const GroundVertex *vertex) {
    return doubles_of(vertex->at);
}

static uint32_t store_vertex(GroundBatch *batch, const GroundVertex *vertex, Vec3 from_eye) {
    if (batch->vertex_count == batch->vertex_capacity) {
        RESERVE(batch->vertices, batch->vertex_capacity, batch->vertex_count + 1);
        RESERVE(batch->marks, batch->mark_capacity, batch->vertex_capacity);
    }
    batch->vertices[batch->vertex_count] = *vertex;
    batch->vertices[batch->vertex_count].at = floats_of(from_eye);
    return (uint32_t)batch->vertex_count++;
}

void ground_batch_reserve(GroundBatch *batch, size_t vertex_count) {
    size_t corner_count = GROUND_CORNERS_PER_VERTEX * vertex_count;
    RESERVE(batch->vertices, batch->vertex_capacity, vertex_count);
    RESERVE(batch->marks, batch->mark_capacity, batch->vertex_capacity);
    RESERVE(batch->edges, batch->edge_capacity, corner_count);
    RESERVE(batch->lit.vertices, batch->lit.capacity, vertex_count);
    for (int i = 0; i < GROUND_LIST_COUNT; i++) {
        IndexList *list = &batch->triangles[i];
        RESERVE(list->items, list->capacity, i < GROUND_ROAD_FRINGE ? corner_count : vertex_count);
    }
}

void ground_batch_begin(GroundBatch *batch, const GroundLight *light, Vec3 origin) {
    batch->sight = light->sight;
    batch->light = *light;
    batch->eye = vec3_sub(light->sight->view->eye.at, origin);
    batch->vertex_count = batch->edge_count = batch->lit.count = 0;
    for (int i = 0; i < GROUND_LIST_COUNT; i++) batch->triangles[i].count = 0;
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
    batch->marks[index] = (VertexMark){flags, 0, 0};
    return index;
}

static void add_edge(GroundBatch *batch, GroundKind kind, uint32_t from, uint32_t to) {
    if (batch->marks[from].flags & batch->marks[to].flags & NEEDS_NO_FRINGE) return;
    if (batch->edge_count == batch->edge_capacity)
        RESERVE(batch->edges, batch->edge_capacity, batch->edge_count + 1);
    batch->edges[batch->edge_count++] = (EdgeLink){from, to, batch->marks[from].last_edge, kind};
    batch->marks[from].last_edge = (uint32_t)batch->edge_count;
}

// A vertex is lit when a triangle first uses it.
static uint32_t lit_index(GroundBatch *batch, GroundKind kind, uint32_t index) {
    VertexMark *mark = &batch->marks[index];
    if (!mark->lit) {
        SceneryVertex lit = kind == GROUND_ROAD
                                ? ground_light_road(&batch->light, &batch->vertices[index])
                                : ground_light_land(&batch->light, &batch->vertices[index]);
        mark->lit = mesh_add(&batch->lit, &lit) + 1;
    }
    return mark->lit - 1;
}

void ground_batch_add_triangle(GroundBatch *batch, GroundKind kind, uint32_t a, uint32_t b,
                               uint32_t c) {
    unsigned shared = batch->marks[a].flags & batch->marks[b].flags & batch->marks[c].flags;
    if (shared & HIDDEN) return;
    Vec3 across = vec3_cross(place_of(&batch->vertices[b]), place_of(&batch->vertices[c]));
    if (vec3_dot(place_of(&batch->vertices[a]), across) >= 0) return;
    uint32_t first = lit_index(batch, kind, a), second = lit_index(batch, kind, b);
    index_list_add(&batch->triangles[kind == GROUND_LAND && shared & PLAIN ? GROUND_PLAIN : kind],
                   first, second, lit_index(batch, kind, c));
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

static void add_inner_vertex(GroundBatch *batch, uint32_t index) {
    SceneryVertex vertex = batch->lit.vertices[batch->marks[index].lit - 1];
    float reach = glms_vec3_norm(vertex.at) / (float)batch->sight->reach_m;
    vertex.more.w = 1 - glm_smoothstep(FADING_FROM, FAINT_FROM, reach);
    mesh_add(&batch->lit, &vertex);
}

static void add_outer_vertex(GroundBatch *batch, uint32_t index, vec3s outward) {
    const FrameSetting *setting = batch->sight->setting;
    SceneryVertex vertex = batch->lit.vertices[batch->marks[index].lit - 1];
    float pixel_m = glms_vec3_dot(vertex.at, setting->eye_forward) / setting->focal_px;
    vertex.at = glms_vec3_muladds(outward, pixel_m, vertex.at);
    vertex.more.w = 0;
    mesh_add(&batch->lit, &vertex);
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
        add_inner_vertex(batch, edge.to);
        add_inner_vertex(batch, edge.from);
        add_outer_vertex(batch, edge.from, floats_of(outward));
        add_outer_vertex(batch, edge.to, floats_of(outward));
        index_list_add_polygon(list, &batch->lit, 4);
    }
}

void ground_batch_release(GroundBatch *batch) {
    free(batch->vertices);
    free(batch->marks);
    free(batch->edges);
    free(batch->lit.vertices);
    for (int i = 0; i < GROUND_LIST_COUNT; i++) free(batch->triangles[i].items);
    *batch = (GroundBatch){0};
}
