#include "world/terrain/terrain.h"

#include "base/maths.h"
#include "base/memory.h"
#include "world/road/start.h"

static const double CUT_SLOPE = 0.42, FILL_SLOPE = 0.3, DITCH_DEPTH_M = 0.9;
static const double BARE_DROP_M = 0.03; // keeps flat land from showing through the road
// Land features smaller than this are cut through or bridged. The road rides over larger ones.
static const double FOLLOW_M = 220;
static const double NEAR_FACET_M = 15, FACET_RAD = 0.11;
static const double STAKE_SPACING_M = 8, DRIVE_SPACING_M = 60;
enum { RUN_STAKES = 12, SCOUTING_STEP = 32 };
// Edges nearer than this put one stretch's banks and poles on the other. Two places are on
// different stretches if the way round by road is this much more than twice the way across.
static const double CLASH_M = 24, DETOUR_M = 40;
// The land closes over a stretch this many stakes before it is left out, which buries its end.
enum { BURIED_STAKES = 2 };
static const double LEAD_IN_M = 24; // of road behind the drive, which counts as part of it

// A place on the road, half way between its edges and as high as the lower one.
typedef struct {
    Vec3 at;
    double s_m, half_width_m;
    bool left_out, buried;
} Stake;

// RUN_STAKES stretches between stakes, which most queries can dismiss together.
typedef struct {
    const Stake *stakes;
    double radius_m, low_z, high_z;
    double shift_m; // the road's height less the map's
} TerrainRun;

struct Terrain {
    TerrainDef def;
    size_t run_count, drive_count;
    Stake *stakes;
    TerrainRun *runs;
    Vec3 *drive;
    double longest_stretch_m; // between two places of the drive
};

static double plan_distance(Vec3 a, double x, double y) {
    return sqrt((a.x - x) * (a.x - x) + (a.y - y) * (a.y - y));
}

// The share of the way from a to b that comes nearest to the place.
static double nearest_share(Vec3 a, Vec3 b, double x, double y) {
    double dx = b.x - a.x, dy = b.y - a.y;
    return clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy + 1e-9), 0, 1);
}

static Vec3 between(Vec3 a, Vec3 b, double share) {
    return vec3_step(a, vec3_sub(b, a), share);
}

static double map_z(const TerrainDef *def, double x, double y) {
    if (!def->map) return 0;
    return def->relief_m * terrain_map_level(def->map, x / def->size_m, y / def->size_m);
}

static Stake stake_at(const Road *road, double s_m) {
    RoadPoint point = road_point_at(road, s_m);
    double half_width_m = (point.left_edge_m - point.right_edge_m) / 2;
    Vec3 at = road_surface_at(&point, point.right_edge_m + half_width_m);
    at.z -= (half_width_m + 1) * fabs(sin(point.bank_rad));
    return (Stake){.at = at, .s_m = s_m, .half_width_m = half_width_m};
}

static TerrainRun run_from(const TerrainDef *def, const Stake *stakes) {
    Vec3 middle = stakes[RUN_STAKES / 2].at;
    TerrainRun run = {stakes, 0, middle.z, middle.z, middle.z - map_z(def, middle.x, middle.y)};
    for (int i = 0; i <= RUN_STAKES; i++) {
        double reach_m = plan_distance(stakes[i].at, middle.x, middle.y) + stakes[i].half_width_m;
        run.radius_m = fmax(run.radius_m, reach_m);
        run.low_z = fmin(run.low_z, stakes[i].at.z);
        run.high_z = fmax(run.high_z, stakes[i].at.z);
    }
    return run;
}

static void stake_out_road(Terrain *terrain) {
    const TerrainDef *def = &terrain->def;
    double first_m = def->from_m - TERRAIN_ROAD_REACH_M;
    double length_m = def->to_m + TERRAIN_ROAD_REACH_M - first_m;
    if (road_is_loop(def->road)) length_m = fmin(length_m, road_length_m(def->road));
    terrain->run_count = (size_t)ceil(length_m / (STAKE_SPACING_M * RUN_STAKES));
    size_t steps = terrain->run_count * RUN_STAKES;
    terrain->stakes = NEW(Stake, steps + 1);
    terrain->runs = NEW(TerrainRun, terrain->run_count);
    for (size_t i = 0; i <= steps; i++)
        terrain->stakes[i] = stake_at(def->road, first_m + length_m * (double)i / (double)steps);
    for (size_t i = 0; i < terrain->run_count; i++)
        terrain->runs[i] = run_from(def, &terrain->stakes[i * RUN_STAKES]);
}

// The drive comes first, then the road ahead of it, and last the road behind.
static double precedence_m(const TerrainDef *def, double s_m) {
    double ahead_m = s_m - def->from_m + LEAD_IN_M, lap_m = road_length_m(def->road);
    if (road_is_loop(def->road)) return ahead_m - lap_m * floor(ahead_m / lap_m);
    return ahead_m >= 0 ? ahead_m : def->to_m - def->from_m + 2 * TERRAIN_ROAD_REACH_M - ahead_m;
}

static bool is_driven(const TerrainDef *def, const Stake *stake) {
    return precedence_m(def, stake->s_m) <= def->to_m - def->from_m + LEAD_IN_M;
}

static bool gives_way_to(const TerrainDef *def, const Stake *stake, const Stake *other) {
    double across_m = plan_distance(other->at, stake->at.x, stake->at.y);
    double round_m = fabs(stake->s_m - other->s_m);
    if (road_is_loop(def->road)) round_m = fmin(round_m, road_length_m(def->road) - round_m);
    return across_m < stake->half_width_m + other->half_width_m + CLASH_M &&
           round_m > 2 * across_m + DETOUR_M &&
           precedence_m(def, other->s_m) < precedence_m(def, stake->s_m);
}

static bool gives_way(const Terrain *terrain, const Stake *stake) {
    for (const TerrainRun *run = terrain->runs; run < terrain->runs + terrain->run_count; run++) {
        double away_m = plan_distance(run->stakes[RUN_STAKES / 2].at, stake->at.x, stake->at.y);
        if (away_m > run->radius_m + stake->half_width_m + CLASH_M) continue;
        for (int i = 0; i < RUN_STAKES; i++)
            if (gives_way_to(&terrain->def, stake, &run->stakes[i])) return true;
    }
    return false;
}

static void leave_out_clashes(Terrain *terrain) {
    Stake *stakes = terrain->stakes;
    size_t last = terrain->run_count * RUN_STAKES;
    for (size_t i = 0; i <= last; i++) {
        stakes[i].left_out =
            !is_driven(&terrain->def, &stakes[i]) && gives_way(terrain, &stakes[i]);
        if (!stakes[i].left_out) continue;
        for (size_t j = i > BURIED_STAKES ? i - BURIED_STAKES : 0;
             j <= i + BURIED_STAKES && j <= last; j++)
            stakes[j].buried = !is_driven(&terrain->def, &stakes[j]);
    }
}

bool terrain_leaves_out(const Terrain *terrain, double s_m) {
    const Stake *stakes = terrain->stakes;
    double past_m = s_m - stakes[0].s_m, lap_m = road_length_m(terrain->def.road);
    if (road_is_loop(terrain->def.road)) past_m -= lap_m * floor(past_m / lap_m);
    double nearest = round(past_m / (stakes[1].s_m - stakes[0].s_m));
    return stakes[(size_t)clamp(nearest, 0, (double)(terrain->run_count * RUN_STAKES))].left_out;
}

Terrain *terrain_create(const TerrainDef *def) {
    Terrain *terrain = NEW(Terrain, 1);
    terrain->def = *def;
    stake_out_road(terrain);
    leave_out_clashes(terrain);
    double length_m = def->to_m - def->from_m;
    if (road_is_loop(def->road)) length_m = fmin(length_m, road_length_m(def->road));
    size_t steps = (size_t)ceil(fmax(length_m, 1) / DRIVE_SPACING_M);
    terrain->drive_count = steps + 1;
    terrain->drive = NEW(Vec3, terrain->drive_count);
    for (size_t i = 0; i <= steps; i++)
        terrain->drive[i] =
            road_point_at(def->road, def->from_m + length_m * (double)i / (double)steps).at;
    terrain->longest_stretch_m = 1;
    for (const Vec3 *at = terrain->drive; at < terrain->drive + steps; at++)
        terrain->longest_stretch_m =
            fmax(terrain->longest_stretch_m, plan_distance(at[1], at->x, at->y));
    return terrain;
}

void terrain_destroy(Terrain *terrain) {
    if (!terrain) return;
    free(terrain->stakes);
    free(terrain->runs);
    free(terrain->drive);
    free(terrain);
}

double terrain_from_drive_m(const Terrain *terrain, double x, double y) {
    // A first bound from a few places lets the search skip from the start.
    double least_m = INFINITY;
    for (size_t i = 0; i < terrain->drive_count; i += SCOUTING_STEP)
        least_m = fmin(least_m, plan_distance(terrain->drive[i], x, y));
    for (size_t i = 1; i < terrain->drive_count; i++) {
        Vec3 a = terrain->drive[i - 1], b = terrain->drive[i];
        double distance_m = plan_distance(between(a, b, nearest_share(a, b, x, y)), x, y);
        if (distance_m < least_m) least_m = distance_m;
        // So many of the next stretches cannot come back any nearer.
        i += (size_t)((distance_m - least_m) / terrain->longest_stretch_m);
    }
    return least_m;
}

double terrain_facet_m(double from_drive_m) {
    return fmax(NEAR_FACET_M, FACET_RAD * from_drive_m);
}

// The map, shifted by a mean of the road's shifts that is weighted toward the nearest (Shepard).
static double natural_z(const Terrain *terrain, double x, double y) {
    double sum = 0, total = 0;
    for (size_t i = 0; i < terrain->run_count; i++) {
        Vec3 at = terrain->runs[i].stakes[RUN_STAKES / 2].at;
        double spread = (at.x - x) * (at.x - x) + (at.y - y) * (at.y - y) + FOLLOW_M * FOLLOW_M;
        double weight = 1 / (spread * spread);
        sum += weight * terrain->runs[i].shift_m;
        total += weight;
    }
    return map_z(&terrain->def, x, y) + sum / total;
}

// The heights between which the road's earthworks leave the land.
typedef struct {
    double toe_m; // how far beyond the edge a cutting starts to rise from the ditch
    double floor_z, ceiling_z;
    TerrainPoint nearest; // with the road's height
} Earthworks;

// It goes on falling under the road, so that flat triangles follow it exactly on either side.
static double cut_z(const Earthworks *works, double road_z, double beyond_edge_m) {
    return road_z - DITCH_DEPTH_M + CUT_SLOPE * (beyond_edge_m - works->toe_m);
}

static double fill_z(double road_z, double beyond_edge_m) {
    double out_m = beyond_edge_m - START_CLEAR_ZONE_M;
    return road_z - DITCH_DEPTH_M - (out_m > 0 ? FILL_SLOPE * out_m : 0);
}

static void add_earthworks(Earthworks *works, const TerrainRun *run, double x, double y) {
    for (const Stake *a = run->stakes; a < run->stakes + RUN_STAKES; a++) {
        if (a->buried || a[1].buried) continue;
        double share = nearest_share(a->at, a[1].at, x, y);
        Vec3 at = between(a->at, a[1].at, share);
        double beyond_m = plan_distance(at, x, y) - a->half_width_m;
        double ceiling_z = cut_z(works, at.z, beyond_m), floor_z = fill_z(at.z, beyond_m);
        if (ceiling_z < works->ceiling_z) works->ceiling_z = ceiling_z;
        if (floor_z > works->floor_z) works->floor_z = floor_z;
        if (beyond_m < works->nearest.beyond_edge_m)
            works->nearest = (TerrainPoint){at.z, beyond_m, lerp(a->s_m, a[1].s_m, share)};
    }
}

TerrainPoint terrain_at(const Terrain *terrain, double x, double y) {
    bool bare = road_is_bare(terrain->def.road);
    double z = natural_z(terrain, x, y) - (bare ? 0 : DITCH_DEPTH_M);
    double facet_m = terrain_facet_m(terrain_from_drive_m(terrain, x, y));
    Earthworks works = {
        fmax(START_CLEAR_ZONE_M - 0.5, 0.55 * facet_m), z, INFINITY, {z, TERRAIN_ROADSIDE_M, 0}};
    for (size_t i = 0; i < terrain->run_count; i++) {
        const TerrainRun *run = &terrain->runs[i];
        double least_m = plan_distance(run->stakes[RUN_STAKES / 2].at, x, y) - run->radius_m;
        if (least_m < TERRAIN_ROADSIDE_M || cut_z(&works, run->low_z, least_m) < z ||
            fill_z(run->high_z, least_m) > z)
            add_earthworks(&works, run, x, y);
    }
    TerrainPoint point = works.nearest;
    point.z = bare ? fmin(z, point.z) - BARE_DROP_M : fmin(works.floor_z, works.ceiling_z);
    return point;
}
