#include "render/prepare/landscape/site.h"

// Drives start and end on whole legs, so that most changes to a trial's timing keep its site.
static const double LEG_M = 50, SPARE_M = 50, LATER_DRIVE_M = 500;
// Over half an hour at 80 mph, and as far as a terrain's mesh can reach.
static const double LONGEST_DRIVE_M = 65000;

static double road_checksum(const Road *road, double from_m, double to_m) {
    RoadPoint a = road_point_at(road, from_m), b = road_point_at(road, to_m);
    return road_length_m(road) + vec3_dot(vec3_add(a.at, b.at), (Vec3){1, 3, 7}) + a.left_edge_m +
           b.right_edge_m + road_is_bare(road);
}

SiteDef site_def_for(const Stage *stage, double eye_s_m) {
    const Params *params = &stage->params;
    double driven_m = fmin(trajectory_longest_travel_m(&stage->trajectory), LONGEST_DRIVE_M);
    double from_m = LEG_M * floor((params->start_m - 1) / LEG_M);
    // On the inside of a bend, s runs faster than the lane.
    double to_m = LEG_M * ceil((params->start_m + 1.1 * driven_m + SPARE_M) / LEG_M);
    if (eye_s_m < from_m || eye_s_m >= to_m) {
        double known_m = eye_s_m < from_m ? from_m : to_m;
        from_m = known_m + LATER_DRIVE_M * floor((eye_s_m - known_m) / LATER_DRIVE_M);
        to_m = from_m + LATER_DRIVE_M;
    }
    bool bare = road_is_bare(stage->road);
    const TerrainMap *map = bare ? NULL : stage->terrain_map;
    return (SiteDef){
        {stage->road, map, params->terrain_relief_m, params->terrain_size_m, from_m, to_m},
        bare ? 0 : params->roadside_detail,
        road_checksum(stage->road, from_m, to_m),
        map ? terrain_map_checksum(map) : 0};
}

bool site_serves(const Site *site, double eye_s_m) {
    return eye_s_m >= site->def.terrain.from_m && eye_s_m < site->def.terrain.to_m;
}

static bool same_site(const SiteDef *a, const SiteDef *b) {
    const TerrainDef *land = &a->terrain, *other = &b->terrain;
    return land->road == other->road && land->map == other->map &&
           land->relief_m == other->relief_m && land->size_m == other->size_m &&
           land->from_m == other->from_m && land->to_m == other->to_m && a->detail == b->detail &&
           a->road_checksum == b->road_checksum && a->map_checksum == b->map_checksum;
}

void site_update(Site *site, const SiteDef *def) {
    if (same_site(&site->def, def)) return;
    site_release(site);
    RoadPoint start = road_point_at(def->terrain.road, def->terrain.from_m);
    site->def = *def;
    site->origin = start.at;
    site->heading_rad = start.heading_rad;
    site->terrain = terrain_create(&def->terrain);
    site->mesh = terrain_mesh_create(site->terrain, site->origin);
    site->woods = woods_plant(site->terrain, &site->mesh, def->detail);
}

void site_release(Site *site) {
    terrain_destroy(site->terrain);
    terrain_mesh_release(&site->mesh);
    woods_release(&site->woods);
    *site = (Site){0};
}
