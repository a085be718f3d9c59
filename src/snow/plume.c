#include "snow/plume.h"

#include "base/maths.h"
#include "world/motion.h"

static const double LIFE_S = 1.7, PUFFS_PER_S = 150;
// The wake drags its air along, and lets go of it with this time constant.
static const double DRAG_S = 0.7;
// Grains take at most this share of the cross-section, and are no wider than this.
static const double GRAIN_SHARE = 0.1, GRAIN_LIMIT_M = 0.03;
// Rain's own spray hugs the road, and takes too little of the contrast to count.
static const double SPRAY_SHARE = 0.008, SPRAY_LIMIT = 0.35;

enum { PATH_POINTS = 15, PROBE_SIDE = 8, PROBE_COUNT = PROBE_SIDE * PROBE_SIDE };
static const double PATH_FIRST_M = -20, PATH_STEP_M = 10;

// The plume at one instant, in metres right of the lane's middle, behind the rear face, and up.
typedef struct {
    const Scene *scene;
    const Vehicle *vehicle;
    Pose path[PATH_POINTS]; // the lane, at even steps behind the rear face
    double speed_mps;       // of the vehicle
    double behind_mps;      // of the free air past it
    double right_mps;
    double verge;   // 1 when the nearer verge is on the right, else -1
    double loft;    // 1 for snow; spray stays lower
    bool has_blade; // spray is not cast
} Wake;

typedef struct {
    Vec3 at; // right, behind, up
    double radius_m, turn_rad, weight, brightness;
} Parcel;

bool plume_is_thrown(const Params *params) {
    return params->plume > 0 || (params->rain_mm_h > 0 && params->plow_speed_mph > 0);
}

// Each period divides five seconds.
double plume_share_at(const Stage *stage, double time_s) {
    double mean = stage->params.plume, swing = 0;
    uint32_t key = flurry_key(stage->seed, 'S');
    for (int cycles = 2; cycles <= 5; cycles++)
        swing += sin(2 * M_PI * (cycles * time_s / 5 + flurry_draw(&key))) / cycles;
    return mean + 0.45 * mean * (1 - mean) * swing;
}

static Wake wake_at(const AirFlow *flow, const Scene *scene) {
    const Params *params = &scene->stage->params;
    const Road *road = scene->stage->road;
    RoadPoint point = road_point_at(road, scene->vehicle_s_m);
    bool is_snow = params->plume > 0 && (params->snow_mm_h > 0 || params->rain_mm_h == 0);
    Wake wake = {.scene = scene,
                 .vehicle = scene->stage->vehicle,
                 .speed_mps = params->plow_speed_mph * MPS_PER_MPH,
                 .verge = point.lane_middle_m > point.centre_line_m ? -1 : 1,
                 .loft = params->plume > 0 ? 1 : 0.1,
                 .has_blade = is_snow};
    for (int i = 0; i < PATH_POINTS; i++)
        wake.path[i] = road_lane_pose_at(
            road, road_advance(road, scene->vehicle_s_m, -(PATH_FIRST_M + i * PATH_STEP_M)));
    // The mean over the last second, which is about what the snow in the air has felt.
    double time_s = scene->time_s;
    if (params->plume_reacts)
        wake.speed_mps += motion_gap_m(params, time_s) - motion_gap_m(params, time_s - 1);
    Vec3 outside = vec3_sub(wind_run_m(&flow->wind, time_s), wind_run_m(&flow->wind, time_s - 1));
    Vec3 wind = {0};
    for (int i = 0; i < 5; i++) {
        Vec3 at = vec3_step(wake.path[2].at, wake.path[2].forward, -4 * i);
        wind = vec3_step(wind, air_flow_at(flow, vec3_add(at, (Vec3){0, 0, 1.5}), outside), 0.2);
    }
    wake.behind_mps = clamp(wake.speed_mps - vec3_dot(wind, scene->vehicle.forward), 3, 60);
    wake.right_mps = vec3_dot(wind, scene->vehicle.right);
    return wake;
}

static Vec3 wake_to_world(const Wake *wake, Vec3 local) {
    double place = (local.y - PATH_FIRST_M) / PATH_STEP_M;
    int before = (int)clamp(place, 0, PATH_POINTS - 2);
    Vec3 offset = {local.x, 0, local.z};
    Vec3 from = pose_to_world(&wake->path[before], offset);
    return vec3_step(from, vec3_sub(pose_to_world(&wake->path[before + 1], offset), from),
                     place - before);
}

// How far a thing of unit speed gets before drag stops it.
static double coasted(double age_s, double drag_s) {
    return drag_s * (1 - exp(-age_s / drag_s));
}

// Two vortices trail the rear corners. They lift snow up the middle and roll it outward.
static Parcel lifted(const Wake *wake, uint32_t key, double age_s) {
    double across = 2 * flurry_draw(&key) - 1, side = across < 0 ? -1 : 1;
    double high = flurry_draw(&key), slip_s = age_s - 0.88 * coasted(age_s, DRAG_S);
    double turn = 2 * M_PI * flurry_draw(&key) + age_s * (3 + 3 * flurry_draw(&key));
    double roll_m = (0.3 + 0.7 * wake->loft) * coasted(age_s, 0.7) * (0.3 + flurry_draw(&key));
    double top_m = wake->loft * wake->vehicle->body_height_m * high;
    if (wake->loft < 1) across = side * (0.75 + 0.25 * fabs(across)); // from the tyres
    return (Parcel){
        .at = {across * wake->vehicle->body_width_m * (0.55 + 0.3 * age_s) -
                   side * roll_m * cos(turn) + wake->right_mps * slip_s,
               0.3 + wake->behind_mps * slip_s,
               0.2 + top_m * (0.45 + 2.6 * coasted(age_s, 0.25)) + fabs(roll_m * sin(turn))},
        .radius_m =
            (0.35 + 0.65 * wake->loft) * (0.7 + 0.5 * flurry_draw(&key)) * (0.9 + 1.2 * age_s),
        .turn_rad = -side * 0.5 * turn,
        .weight = 1.3 - 0.6 * high,
        .brightness = 0.8 + 0.4 * flurry_draw(&key) + 0.16 * (high - 0.45),
    };
}

// The blade throws a wave toward the verge, which falls back as the vehicle leaves it behind.
static Parcel cast(const Wake *wake, uint32_t key, double age_s) {
    const Vehicle *vehicle = wake->vehicle;
    double vigour = (0.3 + 0.7 * flurry_draw(&key)) * clamp(wake->speed_mps / 20, 0.2, 1.4);
    double flight_s = coasted(age_s, 0.45), slip_s = age_s - 0.6 * flight_s;
    double up_m = 0.4 + (3 + 6 * flurry_draw(&key)) * vigour * flight_s - 2 * (age_s - flight_s);
    return (Parcel){
        .at = {wake->verge * (0.85 * vehicle->high.x + 11 * vigour * flight_s) +
                   0.25 * wake->right_mps * (age_s - flight_s),
               1 - vehicle->high.y + wake->behind_mps * slip_s, fmax(up_m, 0.25)},
        .radius_m = (0.7 + 0.5 * flurry_draw(&key)) * (0.55 + 1.2 * age_s),
        .turn_rad = 2 * M_PI * flurry_draw(&key) - wake->verge * 2 * age_s,
        .weight = 2.5 * smoothstep(LIFE_S, 0.2, age_s),
        .brightness = 1.05 + 0.35 * flurry_draw(&key),
    };
}

static Parcel parcel_at(const Wake *wake, uint32_t stream, int64_t number, double age_s) {
    uint32_t key = flurry_key(stream, number);
    bool is_cast = wake->has_blade && number % 3 == 0;
    Parcel parcel = is_cast ? cast(wake, key, age_s) : lifted(wake, key, age_s);
    parcel.weight *= smoothstep(0, 0.12, age_s) * smoothstep(LIFE_S, 0.3 * LIFE_S, age_s);
    return parcel;
}

// Returns their whole area.
static double add_puffs(const Wake *wake, Cloud *cloud) {
    const Scene *scene = wake->scene;
    uint32_t stream = flurry_key(scene->stage->seed, 'P');
    double clock = scene->time_s * PUFFS_PER_S, area_m2 = 0;
    for (int i = 0; i < LIFE_S * PUFFS_PER_S; i++) {
        int64_t number = (int64_t)floor(clock) - i;
        Parcel parcel = parcel_at(wake, stream, number, (clock - (double)number) / PUFFS_PER_S);
        cloud->puffs[cloud->puff_count++] = (Puff){
            .at = wake_to_world(wake, parcel.at),
            .radius_m = 1.15 * parcel.radius_m,
            .height_m = parcel.radius_m,
            .above_ground_m = parcel.at.z,
            .turn_rad = parcel.turn_rad,
            .brightness = parcel.brightness,
            .area_m2 = parcel.weight,
            .hidden = smoothstep(0, -1.5, parcel.at.y),
            .shape = flurry_key(stream, ~number),
        };
        area_m2 += parcel.weight;
    }
    return area_m2;
}

// The factor on the puffs' areas at which they take `share` of the rear face's contrast, for an
// eye at the starting gap.
static double solve_gain(const Wake *wake, const Cloud *cloud, View view, double share) {
    const Scene *scene = wake->scene;
    const Stage *stage = scene->stage;
    double s_m = road_advance(stage->road, scene->vehicle_s_m, -stage->params.gap_m);
    view.eye = road_lane_pose_at(stage->road, s_m);
    view.eye.at = vec3_step(view.eye.at, view.eye.up, stage->params.eye_height_m);
    Vec3 points[PROBE_COUNT];
    for (int i = 0; i < PROBE_COUNT; i++) {
        int row = i / PROBE_SIDE, column = i % PROBE_SIDE;
        Vec3 local = {((column + 0.5) / PROBE_SIDE - 0.5) * wake->vehicle->body_width_m, 0,
                      (row + 0.5) / PROBE_SIDE * wake->vehicle->body_height_m};
        points[i] = pose_to_world(&scene->vehicle, local);
    }
    double depths[PROBE_COUNT], low = 1e-5, high = 1e3;
    cloud_depths_at(cloud, &view, points, PROBE_COUNT, depths);
    for (int step = 0; step < 16; step++) {
        double gain = sqrt(low * high), passed = 0;
        for (int i = 0; i < PROBE_COUNT; i++) passed += cloud_transmittance(gain * depths[i]);
        *(1 - passed / PROBE_COUNT < share ? &low : &high) = gain;
    }
    return sqrt(low * high);
}

// Returns the share of `area_m2` that they take.
static double add_grains(const Wake *wake, double grains, double area_m2, Flurry *flurry) {
    const double MEAN_WEIGHT = 0.68, STEP_S = 0.01;
    const Scene *scene = wake->scene;
    int count = (int)(grains / flurry->setting.cluster_size);
    if (count == 0) return 0;
    double rate = count / LIFE_S, clock = scene->time_s * rate;
    double unit_m2 =
        flurry_mean_area_m2(0.2, 0.8) * MEAN_WEIGHT * count * flurry->setting.cluster_size;
    double size_m = fmin(sqrt(GRAIN_SHARE * area_m2 / unit_m2), GRAIN_LIMIT_M);
    uint32_t stream = flurry_key(scene->stage->seed, 'G');
    for (int i = 0; i < count; i++) {
        int64_t number = (int64_t)floor(clock) - i;
        double age_s = (clock - (double)number) / rate;
        Parcel parcel = parcel_at(wake, stream, number, age_s);
        Vec3 at = wake_to_world(wake, parcel.at);
        Vec3 next = wake_to_world(wake, parcel_at(wake, stream, number, age_s + STEP_S).at);
        double reach_m = 1.1 * parcel.radius_m, widening = sqrt(fmax(parcel.weight, 1));
        Vec3 carried = vec3_scale(scene->vehicle.forward, wake->speed_mps);
        flurry_add(flurry, &(ClusterDef){
                               .at = vec3_sub(at, scene->eye.at),
                               .extent_m = {reach_m, reach_m, reach_m},
                               .velocity_mps = vec3_step(carried, vec3_sub(next, at), 1 / STEP_S),
                               .key = flurry_key(~stream, number),
                               .round = true,
                               .wander_m = 0.3 * parcel.radius_m,
                               .hop_m = 0.5,
                               .smallest_m = 0.2 * size_m * widening,
                               .size_span_m = 0.8 * size_m * widening,
                               .opacity = fmin(parcel.weight, 1),
                               .brightness = parcel.brightness,
                           });
    }
    return unit_m2 * size_m * size_m / area_m2;
}

void plume_add(const AirFlow *flow, const Scene *scene, double grains, Cloud *cloud,
               Flurry *flurry) {
    const Params *params = &scene->stage->params;
    Wake wake = wake_at(flow, scene);
    double area_m2 = add_puffs(&wake, cloud), gain;
    if (params->plume > 0) {
        double share = fmin(plume_share_at(scene->stage, scene->time_s), 0.99);
        gain = solve_gain(&wake, cloud, flurry->view, share);
        // A faster plow throws more.
        if (params->plume_reacts)
            gain *=
                clamp((wake.speed_mps + 1) / (params->plow_speed_mph * MPS_PER_MPH + 1), 0.1, 3);
    } else {
        double wet = params->rain_mm_h / (params->rain_mm_h + 3) * fmin(wake.speed_mps / 20, 1);
        gain = wet * fmin(solve_gain(&wake, cloud, flurry->view, SPRAY_SHARE), SPRAY_LIMIT);
    }
    if (gain > 0) gain *= 1 - add_grains(&wake, grains, gain * area_m2, flurry);
    for (int i = 0; i < cloud->puff_count; i++) cloud->puffs[i].area_m2 *= gain;
}
