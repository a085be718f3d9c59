// Which cells of each band's lattice are in view.
#include "snow/sources/fall.h"

#include <assert.h>

// Within a wind grid a cluster follows the local wind for a short life, and then starts again from
// its place in the lattice. It fades for this share of its life at each end.
static const double RENEWAL_SHARE = 0.2;
// By eye: a drop is too heavy to wander as a flake does, and its bounce is over sooner.
static const double DROP_WANDER_SHARE = 0.2, FLAKE_HOP_S = 0.3, DROP_HOP_S = 0.08;

// One band at one instant. Places are from the eye.
typedef struct {
    const Fall *fall;
    const Band *band;
    const AirFlow *flow;
    const Scene *scene;
    Vec3 centre;   // that the range counts from
    Vec3 wind_mps; // outside any grid
    double wander_m, hop_m;
    double life_s, stray_m; // in a wind grid: how far a cluster gets from the lattice
} Sweep;

static double follow_wind_grid(const Sweep *sweep, ClusterDef *cluster) {
    uint32_t key = cluster->key;
    double cycles = sweep->scene->time_s / sweep->life_s + flurry_draw(&key);
    double share = cycles - floor(cycles), since_middle_s = (share - 0.5) * sweep->life_s;
    Vec3 world = vec3_add(sweep->scene->eye.at, cluster->at);
    Vec3 at_middle = vec3_step(world, cluster->velocity_mps, -since_middle_s);
    Vec3 extra = vec3_sub(air_flow_at(sweep->flow, at_middle, sweep->wind_mps), sweep->wind_mps);
    cluster->at = vec3_step(cluster->at, extra, since_middle_s);
    cluster->velocity_mps = vec3_add(cluster->velocity_mps, extra);
    return clamp((0.5 - fabs(share - 0.5)) / RENEWAL_SHARE, 0, 1) / (1 - RENEWAL_SHARE);
}

static void add_cell(const Sweep *sweep, Vec3 at, uint32_t key, Flurry *flurry) {
    const Band *band = sweep->band;
    const Fall *fall = sweep->fall;
    double half_m = band->cell_m / 2;
    ClusterDef cluster = {
        .at = at,
        .extent_m = {half_m, half_m, half_m},
        .velocity_mps = {sweep->wind_mps.x, sweep->wind_mps.y, -band->speed_mps},
        .key = key,
        .wander_m = sweep->wander_m,
        .hop_m = sweep->hop_m,
        .opacity = fall->opacity,
        .brightness = 1,
    };
    if (sweep->life_s > 0) cluster.opacity *= follow_wind_grid(sweep, &cluster);
    double distance_m = vec3_length(vec3_sub(cluster.at, sweep->centre));
    double widening = band == &fall->at_plow ? 1 : sqrt(1 + distance_m / fall->doubling_m);
    cluster.opacity *= fall_range_fade(band, distance_m);
    // A flake that lingers on its pixels can hide no more than its own area. A drop never lingers.
    if (fall->kind == FALL_SNOW && cluster.opacity > 1) {
        widening *= sqrt(cluster.opacity);
        cluster.opacity = 1;
    }
    cluster.smallest_m = band->smallest_m * widening;
    cluster.size_span_m = band->size_span_m * widening;
    flurry_add(flurry, &cluster);
}

// Narrows low to high, along z, to where a column's cells of this reach may show.
static void clip_column(const Sweep *sweep, const Flurry *flurry, Vec3 foot, double reach_m,
                        double *low, double *high) {
    double range_m = sweep->band->range_m + sweep->stray_m;
    double dx = foot.x - sweep->centre.x, dy = foot.y - sweep->centre.y;
    double squared = range_m * range_m - dx * dx - dy * dy;
    *low = 1;
    *high = 0;
    if (squared <= 0) return;
    double sunk_z = -flurry_height_above_ground(flurry, foot) - 1.1 * reach_m - sweep->hop_m;
    *low = sweep->centre.z - sqrt(squared);
    *high = sweep->centre.z + sqrt(squared);
    if (sunk_z > *low) *low = sunk_z;
    for (int side = 0; side < 4; side++) {
        const float *n = flurry->view_planes[side];
        double inside_m = n[0] * foot.x + n[1] * foot.y + FLAKE_MARGIN_M +
                          reach_m * (fabsf(n[0]) + fabsf(n[1]) + fabsf(n[2]));
        double rise = fabsf(n[2]) > 1e-6 ? n[2] : 1e-6, limit_z = -inside_m / rise;
        if (rise > 0 && limit_z - sweep->hop_m > *low) *low = limit_z - sweep->hop_m;
        if (rise < 0 && limit_z < *high) *high = limit_z;
    }
}

static void add_band(const Sweep *sweep, Flurry *flurry) {
    const Band *band = sweep->band;
    double cell_m = band->cell_m, time_s = sweep->scene->time_s;
    assert(cell_m > 0 && isfinite(cell_m));
    uint32_t key = band->key;
    Vec3 origin = vec3_sub(wind_run_m(&sweep->flow->wind, time_s), sweep->scene->eye.at);
    origin.x += cell_m * flurry_draw(&key);
    origin.y += cell_m * flurry_draw(&key);
    origin.z += cell_m * flurry_draw(&key) - band->speed_mps * time_s;
    double reach_m = cell_m / 2 + 1.5 * sweep->wander_m + sweep->stray_m;
    int64_t cells = (int64_t)((band->range_m + sweep->stray_m) / cell_m + 1);
    int64_t middle_x = llround((sweep->centre.x - origin.x) / cell_m);
    int64_t middle_y = llround((sweep->centre.y - origin.y) / cell_m);
    for (int64_t x = middle_x - cells; x <= middle_x + cells; x++)
        for (int64_t y = middle_y - cells; y <= middle_y + cells; y++) {
            Vec3 at = {origin.x + (double)x * cell_m, origin.y + (double)y * cell_m, 0};
            double low, high;
            clip_column(sweep, flurry, at, reach_m, &low, &high);
            if (low > high) continue;
            uint32_t column = flurry_key(flurry_key(key, x), y);
            int64_t last = (int64_t)floor((high - origin.z) / cell_m);
            for (int64_t z = (int64_t)ceil((low - origin.z) / cell_m); z <= last; z++) {
                at.z = origin.z + (double)z * cell_m;
                add_cell(sweep, at, flurry_key(column, z), flurry);
            }
        }
}

static void allow_for_wind_grid(Sweep *sweep) {
    const WindField *field = &sweep->flow->field;
    // By eye: near flakes pass so quickly that a short life does not show.
    sweep->life_s = clamp(sweep->band->range_m / 30, 0.4, 1.5);
    double stray_m = sweep->flow->stray_mps * sweep->life_s / 2;
    // The grid's influence ends within its own size of it.
    Vec3 size = vec3_sub(field->bounds.high, field->bounds.low);
    Vec3 middle = pose_to_world(&sweep->flow->site, vec3_step(field->bounds.low, size, 0.5));
    double apart_m = vec3_length(vec3_sub(middle, vec3_add(sweep->scene->eye.at, sweep->centre)));
    bool in_reach = apart_m < 1.5 * vec3_length(size) + sweep->band->range_m + 2 * stray_m;
    sweep->stray_m = in_reach ? stray_m : 0;
}

void fall_add(const Fall *fall, const AirFlow *flow, const Scene *scene, Flurry *flurry) {
    if (fall->extinction_per_m == 0) return;
    Vec3 plow = vec3_sub(pose_to_world(&scene->vehicle, (Vec3){0, 0, 2}), scene->eye.at);
    bool is_snow = fall->kind == FALL_SNOW;
    for (int i = 0; i <= FALL_BAND_COUNT; i++) {
        const Band *band = i < FALL_BAND_COUNT ? &fall->bands[i] : &fall->at_plow;
        if (band->per_m3 == 0 || (band == &fall->at_plow && scene->vehicle_hidden)) continue;
        Sweep sweep = {
            .fall = fall,
            .band = band,
            .flow = flow,
            .scene = scene,
            .centre = band == &fall->at_plow ? plow : (Vec3){0},
            .wind_mps = wind_velocity_mps(&flow->wind, scene->time_s),
            .wander_m = flow->wind.wander_m * (is_snow ? 1 : DROP_WANDER_SHARE),
            .hop_m = band->speed_mps * (is_snow ? FLAKE_HOP_S : DROP_HOP_S),
        };
        if (flow->field.wind_mps) allow_for_wind_grid(&sweep);
        add_band(&sweep, flurry);
    }
}
