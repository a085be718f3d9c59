// Right triangles are halved across their long side until they are small enough. The test depends
// only on that side, which two triangles share, so they split together and leave no crack.
#include "world/terrain/mesh.h"

#include <assert.h>

#include "base/memory.h"

static const double GRID_M = 10;
// A long drive has small triangles far ahead. Two are drawn as one where its side looks shorter
// than this, and where that moves the land by less than this, which is 1.4 minutes of arc.
static const double WHOLE_SIDE_RAD = 0.04, WHOLE_ERROR_RAD = 0.0004;
enum { DEEPEST = 32 };
enum { HALF_SIDE_CELLS = 8192, FIRST_SLOT_COUNT = 1 << 15 };

typedef struct {
    int x, y;
} Node;

typedef struct {
    Node node;
    uint32_t number; // the vertex's index plus one, or 0 in an empty slot
} Slot;

typedef struct {
    const Terrain *terrain;
    double origin_x, origin_y;
    TerrainMesh mesh;
    size_t vertex_capacity, triangle_capacity, patch_capacity, slot_count;
    Slot *slots;
} Builder;

static Slot *slot_for(Slot *slots, size_t count, Node node) {
    uint64_t key = (uint64_t)(uint32_t)node.x << 32 | (uint32_t)node.y;
    size_t i = (size_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15 >> 40) & (count - 1);
    while (slots[i].number && (slots[i].node.x != node.x || slots[i].node.y != node.y))
        i = (i + 1) & (count - 1);
    return &slots[i];
}

static void grow_slots(Builder *builder) {
    size_t count = builder->slot_count ? 2 * builder->slot_count : FIRST_SLOT_COUNT;
    Slot *slots = NEW(Slot, count);
    for (size_t i = 0; i < builder->slot_count; i++)
        if (builder->slots[i].number)
            *slot_for(slots, count, builder->slots[i].node) = builder->slots[i];
    free(builder->slots);
    builder->slots = slots;
    builder->slot_count = count;
}

static uint32_t vertex_at(Builder *builder, Node node) {
    TerrainMesh *mesh = &builder->mesh;
    if (2 * mesh->vertex_count >= builder->slot_count) grow_slots(builder);
    Slot *slot = slot_for(builder->slots, builder->slot_count, node);
    if (slot->number) return slot->number - 1;

    double x = builder->origin_x + GRID_M * node.x, y = builder->origin_y + GRID_M * node.y;
    TerrainPoint point = terrain_at(builder->terrain, x, y);
    RESERVE(mesh->vertices, builder->vertex_capacity, mesh->vertex_count + 1);
    mesh->vertices[mesh->vertex_count++] =
        (TerrainVertex){.at = {x, y, point.z},
                        .normal = {0, 0, 1e-9}, // for one that no smallest triangle has
                        .beyond_edge_m = point.beyond_edge_m,
                        .road_s_m = point.road_s_m,
                        .from_drive_m = terrain_from_drive_m(builder->terrain, x, y)};
    *slot = (Slot){node, (uint32_t)mesh->vertex_count};
    return slot->number - 1;
}

typedef struct {
    double low_z, high_z;
} Heights;

static Heights heights_of_both(Heights a, Heights b) {
    return (Heights){fmin(a.low_z, b.low_z), fmax(a.high_z, b.high_z)};
}

// The long side runs from a to b, and the right angle is at c.
static Heights add_patch(Builder *builder, Node a, Node b, Node c, int depth) {
    assert(depth <= DEEPEST);
    TerrainMesh *mesh = &builder->mesh;
    double side_m = GRID_M * hypot(a.x - b.x, a.y - b.y);
    double from_drive_m =
        terrain_from_drive_m(builder->terrain, builder->origin_x + GRID_M * (a.x + b.x) / 2,
                             builder->origin_y + GRID_M * (a.y + b.y) / 2);
    TerrainPatch patch = {.depth = depth, .is_absent = from_drive_m - side_m / 2 > TERRAIN_REACH_M};
    RESERVE(mesh->patches, builder->patch_capacity, mesh->patch_count + 1);
    size_t number = mesh->patch_count++;
    Heights heights = {INFINITY, -INFINITY};
    const Node corners[] = {a, b, c};
    for (int i = 0; i < 3 && !patch.is_absent; i++) {
        uint32_t corner = patch.triangle.corners[i] = vertex_at(builder, corners[i]);
        double z = mesh->vertices[corner].at.z;
        heights = heights_of_both(heights, (Heights){z, z});
    }
    if (!patch.is_absent && side_m > terrain_facet_m(from_drive_m)) {
        Node middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
        patch.middle = vertex_at(builder, middle);
        heights = heights_of_both(heights, add_patch(builder, c, a, middle, depth + 1));
        patch.second_half = (uint32_t)mesh->patch_count;
        heights = heights_of_both(heights, add_patch(builder, b, c, middle, depth + 1));
        double z = mesh->vertices[patch.middle].at.z;
        patch.radius_m = (float)hypot(side_m / 2, fmax(heights.high_z - z, z - heights.low_z));
    } else if (!patch.is_absent) {
        RESERVE(mesh->triangles, builder->triangle_capacity, mesh->triangle_count + 1);
        mesh->triangles[mesh->triangle_count++] = patch.triangle;
    }
    mesh->patches[number] = patch;
    return heights;
}

static void find_normals(TerrainMesh *mesh) {
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        Vec3 a = mesh->vertices[corners[0]].at;
        Vec3 normal = vec3_cross(vec3_sub(mesh->vertices[corners[1]].at, a),
                                 vec3_sub(mesh->vertices[corners[2]].at, a));
        for (int j = 0; j < 3; j++)
            mesh->vertices[corners[j]].normal = vec3_add(mesh->vertices[corners[j]].normal, normal);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i].normal = vec3_unit(mesh->vertices[i].normal);
}

static void find_hollows(TerrainMesh *mesh) {
    const double MEAN_NEIGHBOURS = 6;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        for (int j = 0; j < 3; j++) {
            TerrainVertex *vertex = &mesh->vertices[corners[j]];
            Vec3 away = vec3_unit(vec3_sub(mesh->vertices[corners[(j + 1) % 3]].at, vertex->at));
            vertex->hollow += vec3_dot(away, vertex->normal) / MEAN_NEIGHBOURS;
        }
    }
}

// A vertex is needed wherever one that halves its halves is, so no crack opens. The rule is
// Lindstrom and Pascucci's (2002).
static void find_need(TerrainMesh *mesh, const TerrainPatch *patch) {
    TerrainVertex *middle = &mesh->vertices[patch->middle];
    Vec3 a = mesh->vertices[patch->triangle.corners[0]].at;
    Vec3 b = mesh->vertices[patch->triangle.corners[1]].at;
    double needed_m = fmax(vec3_length(vec3_sub(a, b)) / WHOLE_SIDE_RAD,
                           fabs(middle->at.z - (a.z + b.z) / 2) / WHOLE_ERROR_RAD);
    const TerrainPatch *halves[] = {patch + 1, &mesh->patches[patch->second_half]};
    for (int i = 0; i < 2; i++) {
        if (!halves[i]->second_half) continue;
        const TerrainVertex *finer = &mesh->vertices[halves[i]->middle];
        needed_m = fmax(needed_m, finer->needed_m + vec3_length(vec3_sub(finer->at, middle->at)));
    }
    middle->needed_m = fmax(middle->needed_m, needed_m);
}

static void find_needs(TerrainMesh *mesh) {
    for (int depth = DEEPEST; depth >= 0; depth--)
        for (const TerrainPatch *patch = mesh->patches; patch < mesh->patches + mesh->patch_count;
             patch++)
            if (patch->depth == depth && patch->second_half) find_need(mesh, patch);
}

TerrainMesh terrain_mesh_create(const Terrain *terrain, Vec3 origin) {
    Builder builder = {.terrain = terrain,
                       .origin_x = GRID_M * round(origin.x / GRID_M),
                       .origin_y = GRID_M * round(origin.y / GRID_M)};
    const int HALF = HALF_SIDE_CELLS;
    const Node corners[] = {{-HALF, -HALF}, {HALF, -HALF}, {HALF, HALF}, {-HALF, HALF}};
    for (int i = 0; i < TERRAIN_ROOT_COUNT; i++) {
        builder.mesh.roots[i] = (uint32_t)builder.mesh.patch_count;
        add_patch(&builder, corners[i], corners[(i + 1) % TERRAIN_ROOT_COUNT], (Node){0}, 0);
    }
    free(builder.slots);
    find_normals(&builder.mesh);
    find_hollows(&builder.mesh);
    find_needs(&builder.mesh);
    return builder.mesh;
}

void terrain_mesh_release(TerrainMesh *mesh) {
    free(mesh->vertices);
    free(mesh->triangles);
    free(mesh->patches);
    *mesh = (TerrainMesh){0};
}
