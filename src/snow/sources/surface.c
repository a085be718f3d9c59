#include "snow/sources/surface.h"

// Every size, rate and brightness here is set by eye.
#include <assert.h>

#include "base/maths.h"

// Loose snow starts to move in about this wind, and keeps to about half of its speed.
static const double LIFT_MPS = 3, SLIP = 0.55;
// Snakes are drawn this far off, one to each square of this side, and this far to each side.
static const double SNAKE_RANGE_M = 36, SNAKE_SPACING_M = 3.4, LINK_M = 0.62, ROAD_REACH_M = 8;
enum { SNAKE_LINKS = 9, LINKS_IN_VIEW = 220 }; // the second is a rough count, to share out flakes

// Splashes are drawn this far off, and each lasts this long.
static const double SPLASH_RANGE_M = 24, SPLASH_S = 0.16;

typedef struct {
    const AirFlow *flow;
    const Scene *scene;
    Pose lane;
    Vec3 wind_mps;
    double clusters_per_link;
} Drift;

bool surface_has_snakes(const Params *params, const AirFlow *flow) {
    double fastest_mps = fmax(params->wind_mps * (1 + params->gustiness), flow->field.fastest_mps);
    return (params->snow_mm_h > 0 || params->plume > 0) && params->rain_mm_h == 0 &&
           fastest_mps > LIFT_MPS;
}

// `at` is from the eye.
static Vec3 above_ground(const Flurry *flurry, Vec3 at, double height_m) {
    at.z += height_m - flurry_height_above_ground(flurry, at);
    return at;
}

static void add_link(const Drift *drift, Vec3 at, Vec3 velocity_mps, uint32_t key, double strength,
                     Cloud *cloud, Flurry *flurry) {
    Vec3 extent_m = {0.6, 0.6, 0.05};
    at = above_ground(flurry, at, extent_m.z);
    if (!flurry_may_show(flurry, at, extent_m) || cloud->puff_count == PUFF_LIMIT) return;
    assert(cloud->puff_count < PUFF_LIMIT && strength <= 1);
    double turn_rad = 2 * M_PI * flurry_draw(&key) + 1.5 * drift->scene->time_s;
    cloud->puffs[cloud->puff_count++] = (Puff){
        .at = vec3_add(drift->scene->eye.at, at),
        .radius_m = 0.8,
        .height_m = extent_m.z,
        .above_ground_m = 3 * extent_m.z,
        .turn_rad = turn_rad,
        .brightness = 1.15,
        .area_m2 = 0.022 * strength,
        .shape = key,
    };
    int clusters = (int)(drift->clusters_per_link + flurry_draw(&key));
    for (int i = 0; i < clusters; i++)
        flurry_add(flurry, &(ClusterDef){.at = at,
                                         .extent_m = {0.5, 0.4, extent_m.z},
                                         .velocity_mps = velocity_mps,
                                         .key = flurry_key(key, i),
                                         .round = true,
                                         .wander_m = 0.04,
                                         .hop_m = 0.2,
                                         .smallest_m = 0.003,
                                         .size_span_m = 0.006,
                                         .opacity = strength / fmax(drift->clusters_per_link, 1),
                                         .brightness = 1.15});
}

// A ribbon along the wind, which a wave runs down. It forms, slides and dies within two seconds.
static void add_snake(const Drift *drift, Vec3 home, uint32_t key, Cloud *cloud, Flurry *flurry) {
    const double LIFE_S = 2;
    double time_s = drift->scene->time_s, cycles = time_s / LIFE_S + flurry_draw(&key);
    double since_middle_s = (cycles - floor(cycles) - 0.5) * LIFE_S;
    key = flurry_key(key, (int64_t)floor(cycles));
    home.x += SNAKE_SPACING_M * (flurry_draw(&key) - 0.5);
    home.y += SNAKE_SPACING_M * (flurry_draw(&key) - 0.5);
    Vec3 eye = drift->scene->eye.at;
    Vec3 born = vec3_step(above_ground(flurry, home, 0.5), drift->wind_mps, -SLIP * since_middle_s);
    Vec3 wind = air_flow_at(drift->flow, vec3_add(eye, born), drift->wind_mps);
    double speed_mps = hypot(wind.x, wind.y);
    if (speed_mps <= LIFT_MPS) return;
    Vec3 along = {wind.x / speed_mps, wind.y / speed_mps, 0}, across = {-along.y, along.x, 0};
    Vec3 middle = vec3_step(born, wind, SLIP * since_middle_s);
    double strength = smoothstep(LIFT_MPS, 3 * LIFT_MPS, speed_mps) *
                      smoothstep(0.5 * LIFE_S, 0.2 * LIFE_S, fabs(since_middle_s)) *
                      (0.4 + 0.6 * flurry_draw(&key));
    double phase = 2 * M_PI * flurry_draw(&key), wave_per_m = 1.1 + 0.9 * flurry_draw(&key);
    for (int link = 0; link < SNAKE_LINKS; link++) {
        double down_m = (link - (SNAKE_LINKS - 1) / 2.0) * LINK_M;
        double sway_m = 0.55 * sin(wave_per_m * down_m + 4 * time_s + phase);
        Vec3 at = vec3_step(vec3_step(middle, along, down_m), across, sway_m);
        double aside_m = fabs(pose_to_local(&drift->lane, vec3_add(eye, at)).x);
        double fade = sin(M_PI * (link + 0.5) / SNAKE_LINKS) *
                      smoothstep(SNAKE_RANGE_M, 0.6 * SNAKE_RANGE_M, vec3_length(at)) *
                      smoothstep(ROAD_REACH_M, ROAD_REACH_M - 2, aside_m);
        if (fade > 0)
            add_link(drift, at, vec3_scale(along, SLIP * speed_mps), flurry_key(key, link),
                     strength * fade, cloud, flurry);
    }
}

void surface_add_snakes(const AirFlow *flow, const Scene *scene, double flakes, Cloud *cloud,
                        Flurry *flurry) {
    Drift drift = {.flow = flow,
                   .scene = scene,
                   .lane = road_lane_pose_at(scene->stage->road, scene->eye_s_m),
                   .wind_mps = wind_velocity_mps(&flow->wind, scene->time_s),
                   .clusters_per_link = flakes / flurry->setting.cluster_size / LINKS_IN_VIEW};
    Vec3 origin =
        vec3_step(vec3_scale(scene->eye.at, -1), wind_run_m(&flow->wind, scene->time_s), SLIP);
    double reach_m = SNAKE_SPACING_M + SNAKE_LINKS * LINK_M / 2 + SLIP * flow->stray_mps;
    int64_t cells = (int64_t)((SNAKE_RANGE_M + reach_m) / SNAKE_SPACING_M);
    int64_t middle_x = llround(-origin.x / SNAKE_SPACING_M);
    int64_t middle_y = llround(-origin.y / SNAKE_SPACING_M);
    uint32_t stream = flurry_key(scene->stage->seed, 'D');
    for (int64_t x = middle_x - cells; x <= middle_x + cells; x++)
        for (int64_t y = middle_y - cells; y <= middle_y + cells; y++) {
            Vec3 home = {origin.x + (double)x * SNAKE_SPACING_M,
                         origin.y + (double)y * SNAKE_SPACING_M, 0};
            home = above_ground(flurry, home, 0);
            double aside_m = fabs(pose_to_local(&drift.lane, vec3_add(scene->eye.at, home)).x);
            if (aside_m < ROAD_REACH_M + reach_m &&
                flurry_may_show(flurry, home, (Vec3){reach_m, reach_m, 1}))
                add_snake(&drift, home, flurry_key(flurry_key(stream, x), y), cloud, flurry);
        }
}

// A crown of droplets that opens and falls back. Each tile of the ground has one at a time.
static void add_splash(const Scene *scene, Vec3 corner, double tile_m, uint32_t key,
                       Flurry *flurry) {
    double cycles = scene->time_s / SPLASH_S + flurry_draw(&key), age = cycles - floor(cycles);
    key = flurry_key(key, (int64_t)floor(cycles));
    Vec3 at = {corner.x + tile_m * flurry_draw(&key), corner.y + tile_m * flurry_draw(&key), 0};
    double size_m = 0.04 + 0.06 * flurry_draw(&key), height_m = 2 * size_m * age * (1 - age);
    at = above_ground(flurry, at, height_m);
    double rain_mm_h = scene->stage->params.rain_mm_h, spread_m = size_m * (0.2 + 1.3 * age);
    // The larger the drops, the more water a crown has. Their size goes with the rate to the 0.21.
    double droplet_m = 0.02 * pow(rain_mm_h / 10, 0.21) / sqrt(flurry->setting.cluster_size);
    flurry_add(flurry,
               &(ClusterDef){
                   .at = at,
                   .extent_m = {spread_m, spread_m, height_m},
                   .velocity_mps = {0, 0, 2 * size_m * (1 - 2 * age) / SPLASH_S},
                   .key = key,
                   .round = true,
                   .hop_m = 0.05,
                   .smallest_m = 0.5 * droplet_m,
                   .size_span_m = droplet_m,
                   .opacity = (1 - age * age) * rain_mm_h / (rain_mm_h + 3) *
                              smoothstep(SPLASH_RANGE_M, 0.6 * SPLASH_RANGE_M, vec3_length(at)),
                   .brightness = 1.2,
               });
}

void surface_add_splashes(const Scene *scene, double flakes, Flurry *flurry) {
    const View *view = &flurry->view;
    double splashes = flakes / flurry->setting.cluster_size;
    if (splashes < 1) return;
    double seen_m2 = atan(0.5 * view->width / view->focal_px) * SPLASH_RANGE_M * SPLASH_RANGE_M;
    double tile_m = sqrt(seen_m2 / splashes);
    int64_t cells = (int64_t)(SPLASH_RANGE_M / tile_m + 1);
    Vec3 eye = scene->eye.at;
    int64_t middle_x = (int64_t)floor(eye.x / tile_m), middle_y = (int64_t)floor(eye.y / tile_m);
    uint32_t stream = flurry_key(scene->stage->seed, 'R');
    for (int64_t x = middle_x - cells; x <= middle_x + cells; x++)
        for (int64_t y = middle_y - cells; y <= middle_y + cells; y++) {
            Vec3 corner = {(double)x * tile_m - eye.x, (double)y * tile_m - eye.y, 0};
            Vec3 reach_m = {tile_m + 0.2, tile_m + 0.2, 0.2 + 0.1 * tile_m};
            if (flurry_may_show(flurry, above_ground(flurry, corner, 0), reach_m))
                add_splash(scene, corner, tile_m, flurry_key(flurry_key(stream, x), y), flurry);
        }
}
