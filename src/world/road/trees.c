#include "world/road/trees.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/random.h"
#include "world/road/start.h"
#include "world/terrain/noise.h"

// In forest, at a roadside_detail of 1. Only the edge of a wood shows, so its inside is sparse.
static const double EDGE_TREES_PER_M2 = 1.0 / 75, INSIDE_SHARE = 0.22, EDGE_DEPTH_M = 28;
static const double FIELD_SHARE = 0.02, BROADLEAF_SHARE = 0.2;
static const double GROVES_FROM_M = 300, GROVES_UNTIL_M = 3200, GROVES_PER_M2 = 1.0 / 1100;
static const double STEEPEST_TREE = 1.2, STEEPEST_GROVE = 0.55; // rise over run
static const double THICKETS_PER_M2 = 1.0 / 28, THICKETS_WITHIN_M = 22;
enum { PATTERN_FOREST = 1, PATTERN_CLEARINGS, PATTERN_BROADLEAF, PATTERN_AGE, PATTERN_BRUSH };

typedef struct {
    const Terrain *terrain;
    double detail;
    Woods woods;
    size_t capacity;
} Planter;

double woods_share_at(double x, double y, double detail) {
    if (detail == 0) return 0;
    double growth = 0.62 * terrain_noise(x / 430, y / 430, PATTERN_FOREST) +
                    0.38 * terrain_noise(x / 110, y / 110, PATTERN_CLEARINGS);
    double from = lerp(0.58, 0.34, detail);
    return smoothstep(from, from + 0.07, growth);
}

static void grow(Tree *tree, Random *random) {
    Vec3 at = tree->foot;
    tree->look = random_unit(random);
    if (tree->kind == TREE_GROVE) {
        tree->height_m = random_between(random, 14, 19);
        tree->width_m = tree->height_m * random_between(random, 4, 5);
        return;
    }
    if (tree->kind == TREE_THICKET) {
        tree->height_m = random_between(random, 1.2, 2.6);
        tree->width_m = tree->height_m * random_between(random, 2.2, 3);
        return;
    }
    double broadleaf = 3 * BROADLEAF_SHARE *
                       smoothstep(0.4, 0.8, terrain_noise(at.x / 70, at.y / 70, PATTERN_BROADLEAF));
    if (random_unit(random) < broadleaf) tree->kind = TREE_BROADLEAF;
    double age = terrain_noise(at.x / 45, at.y / 45, PATTERN_AGE);
    tree->height_m = lerp(9, 16, age) * random_between(random, 0.45, 1.1);
    tree->width_m = tree->height_m * random_between(random, 0.52, 0.68);
}

static double thriving_share(const Tree *tree, double detail) {
    Vec3 at = tree->foot;
    if (tree->kind == TREE_THICKET)
        return smoothstep(0.45, 0.75, terrain_noise(at.x / 28, at.y / 28, PATTERN_BRUSH));
    double share = woods_share_at(at.x, at.y, detail);
    return tree->kind == TREE_GROVE ? share : fmax(share, FIELD_SHARE);
}

static void try_planting(Planter *planter, Tree tree, Random *random) {
    double share = thriving_share(&tree, planter->detail), chance = random_unit(random);
    if (chance >= share) return;
    TerrainPoint point = terrain_at(planter->terrain, tree.foot.x, tree.foot.y);
    double inside = smoothstep(EDGE_DEPTH_M, 2 * EDGE_DEPTH_M, point.beyond_edge_m);
    if (tree.kind != TREE_GROVE && chance >= share * lerp(1, INSIDE_SHARE, inside)) return;
    grow(&tree, random);
    if (point.beyond_edge_m - tree.width_m / 2 < START_CLEAR_ZONE_M + 1) return;
    tree.beyond_edge_m = point.beyond_edge_m;
    tree.road_s_m = point.road_s_m;
    RESERVE(planter->woods.trees, planter->capacity, planter->woods.count + 1);
    planter->woods.trees[planter->woods.count++] = tree;
}

// Planting on the very triangles that are drawn leaves no tree in the air.
static void scatter(Planter *planter, const Vec3 corners[3], TreeKind kind, double per_m2) {
    Vec3 to_a = vec3_sub(corners[0], corners[2]), to_b = vec3_sub(corners[1], corners[2]);
    Vec3 normal = vec3_cross(to_a, to_b);
    double steepest = kind == TREE_GROVE ? STEEPEST_GROVE : STEEPEST_TREE;
    if (hypot(normal.x, normal.y) > steepest * normal.z) return;
    Vec3 sum = vec3_add(vec3_add(corners[0], corners[1]), corners[2]);
    Random random = random_stream((uint64_t)(llround(sum.x) * 1000003 + llround(sum.y)),
                                  kind == TREE_THICKET ? "thickets" : "trees");
    int count = (int)(normal.z / 2 * per_m2 * planter->detail + random_unit(&random));
    for (int i = 0; i < count; i++) {
        double u = random_unit(&random), v = random_unit(&random);
        if (u + v > 1) u = 1 - u, v = 1 - v;
        try_planting(planter,
                     (Tree){.kind = kind,
                            .foot = vec3_step(vec3_step(corners[2], to_a, u), to_b, v),
                            .rise_east = -normal.x / normal.z,
                            .rise_north = -normal.y / normal.z},
                     &random);
    }
}

static void plant_triangle(Planter *planter, const TerrainVertex *a, const TerrainVertex *b,
                           const TerrainVertex *c) {
    const Vec3 corners[] = {a->at, b->at, c->at};
    if (c->from_drive_m > GROVES_UNTIL_M) return;
    if (c->from_drive_m > GROVES_FROM_M) {
        // Groves hide one another more, the flatter the angle at which they are seen.
        scatter(planter, corners, TREE_GROVE, GROVES_PER_M2 * GROVES_FROM_M / c->from_drive_m);
        return;
    }
    scatter(planter, corners, TREE_CONIFER, EDGE_TREES_PER_M2);
    if (c->beyond_edge_m < THICKETS_WITHIN_M)
        scatter(planter, corners, TREE_THICKET, THICKETS_PER_M2);
}

Woods woods_plant(const Terrain *terrain, const TerrainMesh *mesh, double detail) {
    Planter planter = {.terrain = terrain, .detail = detail};
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        plant_triangle(&planter, &mesh->vertices[corners[0]], &mesh->vertices[corners[1]],
                       &mesh->vertices[corners[2]]);
    }
    return planter.woods;
}

void woods_release(Woods *woods) {
    free(woods->trees);
    *woods = (Woods){0};
}
