#include "render/prepare/landscape/land.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "world/road/roadside.h"
#include "world/road/start.h"
#include "world/road/street_lamps.h"
#include "world/terrain/noise.h"

// Metres of land to a metre of texture, across the road and along it. The land is seen from afar.
static const double COARSER_ACROSS = 3, COARSER_ALONG = 4;
enum { PATTERN_SCOURING = 21 };

static bool under_verge(const TerrainVertex *vertex) {
    return vertex->beyond_edge_m < START_CLEAR_ZONE_M;
}

static GroundVertex land_vertex(const Site *site, const Stage *stage, const TerrainVertex *from) {
    bool bare = road_is_bare(stage->road);
    Vec3 at = vec3_sub(from->at, site->origin), normal = from->normal;
    if (!bare) at.z += stage->params.snow_depth_cm / 100;
    double slope = sqrt(normal.x * normal.x + normal.y * normal.y) / normal.z;
    // Wind scours some ground as bare as if it were a slope.
    double scoured = bare ? 0 : terrain_noise(from->at.x / 37, from->at.y / 37, PATTERN_SCOURING);
    double cosine = cos(site->heading_rad), sine = sin(site->heading_rad);
    GroundVertex vertex = {
        .sealed = under_verge(from),
        .place = {(float)((at.x * sine - at.y * cosine) / COARSER_ACROSS),
                  (float)((at.x * cosine + at.y * sine) / COARSER_ALONG)},
        .snow = (float)roadside_snow_cover(&stage->params, slope + 0.3 * scoured * scoured),
        .land.pooling = (float)(smoothstep(0, 0.01, from->hollow) * smoothstep(0.06, 0.01, slope))};
    if (from->beyond_edge_m < TERRAIN_ROADSIDE_M)
        vertex.street_lux = (float)street_lamps_lux(stage, from->road_s_m, from->beyond_edge_m);
    // Far woods are drawn sparsely, and the ground stands in for the trees left out.
    vertex.land.woods = (float)(woods_share_at(from->at.x, from->at.y, site->def.detail) *
                                smoothstep(10, 40, from->beyond_edge_m) *
                                lerp(0.2, 1, smoothstep(250, 900, from->from_drive_m)) *
                                smoothstep(0, 0.5, site->def.detail));
    vertex.at = floats_of(at);
    vertex.normal = floats_of(normal);
    return vertex;
}

void land_prepare(Land *land, const Site *site, const Stage *stage) {
    land->site = site;
    RESERVE(land->vertices, land->vertex_capacity, site->mesh.vertex_count);
    RESERVE(land->batch_indices, land->index_capacity, site->mesh.vertex_count);
    for (size_t i = 0; i < site->mesh.vertex_count; i++)
        land->vertices[i] = land_vertex(site, stage, &site->mesh.vertices[i]);
}

// Corners far apart along the road lie under different stretches of it, with open land between.
static bool is_buried(const TerrainMesh *mesh, const TerrainTriangle *triangle) {
    const double SAME_STRETCH_M = 20;
    for (int i = 0; i < 3; i++) {
        const TerrainVertex *corner = &mesh->vertices[triangle->corners[i]];
        const TerrainVertex *next = &mesh->vertices[triangle->corners[(i + 1) % 3]];
        if (!under_verge(corner) || fabs(corner->road_s_m - next->road_s_m) > SAME_STRETCH_M)
            return false;
    }
    return true;
}

static void add_triangle(Land *land, GroundBatch *batch, const TerrainTriangle *triangle) {
    if (is_buried(&land->site->mesh, triangle)) return;
    uint32_t corners[3];
    for (int i = 0; i < 3; i++) {
        uint32_t *index = &land->batch_indices[triangle->corners[i]];
        if (!*index) *index = ground_batch_add_vertex(batch, &land->vertices[triangle->corners[i]]);
        corners[i] = *index;
    }
    ground_batch_add_triangle(batch, GROUND_LAND, corners[0], corners[1], corners[2]);
}

static void add_patch(Land *land, GroundBatch *batch, const TerrainPatch *patch) {
    const double DEEPEST_SNOW_M = 1;
    const TerrainMesh *mesh = &land->site->mesh;
    if (patch->is_absent) return;
    if (patch->second_half) {
        const TerrainVertex *vertex = &mesh->vertices[patch->middle];
        Vec3 middle = vec3_sub(vertex->at, batch->sight->view->eye.at);
        if (!sight_meets(batch->sight, middle, patch->radius_m + DEEPEST_SNOW_M)) return;
        if (vec3_dot(middle, middle) < vertex->needed_m * vertex->needed_m) {
            add_patch(land, batch, patch + 1);
            add_patch(land, batch, &mesh->patches[patch->second_half]);
            return;
        }
    }
    add_triangle(land, batch, &patch->triangle);
}

void land_add_to_batch(Land *land, GroundBatch *batch) {
    const TerrainMesh *mesh = &land->site->mesh;
    memset(land->batch_indices, 0, mesh->vertex_count * sizeof *land->batch_indices);
    for (int i = 0; i < TERRAIN_ROOT_COUNT; i++)
        add_patch(land, batch, &mesh->patches[mesh->roots[i]]);
}

void land_release(Land *land) {
    free(land->vertices);
    free(land->batch_indices);
    *land = (Land){0};
}
