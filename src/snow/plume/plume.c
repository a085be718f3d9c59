#include "snow/plume/plume.h"

#include <assert.h>

#include "base/maths.h"
#include "snow/plume/wake.h"

// By eye: enough that no single puff shows.
static const double PUFFS_PER_S = 200;
// By eye: grains take at most this share of the cross-section, and are no wider than this.
static const double GRAIN_SHARE = 0.05, GRAIN_LIMIT_M = 0.02;
// Rain's own spray hugs the road, and takes too little of the contrast to count. By eye, it is half
// as thick as it gets at the first rate, and grows with speed up to the second.
static const double SPRAY_SHARE = 0.01, SPRAY_LIMIT = 0.1, SPRAY_HALF_MM_H = 3, SPRAY_FULL_MPS = 20;
// PLUME_SAMPLES of them span a second. The rate shares no beat with the billows' 7 a second.
static const double SAMPLES_PER_S = 7.7;
// By eye: the cloud swells and ebbs by this share of its room to do so.
static const double SWELL = 0.3;
// The puffs' areas are scaled by a factor in this range. 14 halvings find it to 0.1%.
static const double LEAST_GAIN = 1e-5, MOST_GAIN = 1e3;
enum { GAIN_HALVINGS = 14 };

bool plume_is_thrown(const Stage *stage) {
    bool moves = trajectory_first_plow_mps(&stage->trajectory) > 0;
    const Params *params = &stage->params;
    return params_have_vehicle(params) && (params->plume > 0 || (params->rain_mm_h > 0 && moves));
}

// The share of the contrast to remove. It swells and ebbs, with periods that divide five seconds.
static double plume_share_at(const Stage *stage, double time_s) {
    double mean = stage->params.plume, swing = 0;
    uint32_t key = flurry_key(stage->seed, 'S');
    for (int cycles = 1; cycles <= 3; cycles++)
        swing += sin(2 * M_PI * (cycles * time_s / 5 + flurry_draw(&key))) / cycles;
    return mean + SWELL * mean * (1 - mean) * swing;
}

// Returns their whole area.
static double add_puffs(const Wake *wake, Cloud *cloud) {
    const Scene *scene = wake->scene;
    uint32_t stream = flurry_key(scene->stage->seed, 'P');
    double clock = scene->time_s * PUFFS_PER_S, area_m2 = 0;
    assert(WAKE_LIFE_S * PUFFS_PER_S < PUFF_LIMIT);
    cloud->puff_count = 0;
    for (int i = 0; i < WAKE_LIFE_S * PUFFS_PER_S; i++) {
        int64_t number = (int64_t)floor(clock) - i;
        double born_s = (double)number / PUFFS_PER_S;
        Parcel parcel =
            wake_parcel(wake, flurry_key(stream, number), born_s, scene->time_s - born_s);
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

// For an eye at the set gap. It uses the cloud's puffs as scratch. A sample counts from half a
// second before its own time, so it goes by what was known of the motion then.
static void take_sample(PlumeSample *sample, const AirFlow *flow, const Stage *stage, View view,
                        Cloud *cloud) {
    double first_used_s = ((double)sample->number - PLUME_SAMPLES / 2.0) / SAMPLES_PER_S;
    Stage foreseen = *stage;
    foreseen.trajectory = trajectory_known_until(&stage->trajectory, first_used_s);
    Scene scene;
    scene_at(&foreseen, (double)sample->number / SAMPLES_PER_S, 0, &scene);
    Wake wake = wake_at(flow, &scene);
    add_puffs(&wake, cloud);
    double s_m =
        road_advance(stage->road, scene.vehicle_s_m, -trajectory_set_gap_m(&stage->trajectory));
    view.eye = road_lane_pose_at(stage->road, s_m);
    view.eye.at = vec3_step(view.eye.at, view.eye.up, stage->params.eye_height_m);
    Vec3 points[REAR_VIEW_SPOTS];
    for (int i = 0; i < REAR_VIEW_SPOTS; i++)
        points[i] = pose_to_world(&scene.vehicle, stage->rear_view->spots[i]);
    cloud_veils_at(cloud, &view, points, REAR_VIEW_SPOTS, sample->veils);
}

static void take_samples(Plume *plume, const AirFlow *flow, const Scene *scene, const View *view,
                         Cloud *cloud) {
    int64_t last = (int64_t)floor(scene->time_s * SAMPLES_PER_S) + PLUME_SAMPLES / 2;
    for (int64_t number = last; number > last - PLUME_SAMPLES; number--) {
        PlumeSample *sample = &plume->samples[(uint64_t)number % PLUME_SAMPLES];
        if (sample->is_taken && sample->number == number) continue;
        *sample = (PlumeSample){.is_taken = true, .number = number};
        take_sample(sample, flow, scene->stage, *view, cloud);
    }
}

// The share of the vehicle that the cloud hides, and the light that it shows there.
typedef struct {
    double share, light;
} Cover;

// A mean over the second around `time_s`, so that the whole cloud never pulses with one billow.
static Cover mean_cover(const Plume *plume, double time_s, double gain) {
    Cover sum = {0};
    double weights = 0;
    for (const PlumeSample *at = plume->samples; at < plume->samples + PLUME_SAMPLES; at++) {
        double weight = PLUME_SAMPLES / 2.0 - fabs((double)at->number - time_s * SAMPLES_PER_S);
        for (const Veil *veil = at->veils; veil < at->veils + REAR_VIEW_SPOTS; veil++) {
            double share = weight * (1 - cloud_transmittance(gain * veil->depth));
            sum.share += share;
            sum.light += share * veil->light / (veil->depth + 1e-30);
        }
        weights += weight * REAR_VIEW_SPOTS;
    }
    assert(weights > 0);
    return (Cover){sum.share / weights, sum.light / weights};
}

// The factor on the puffs' areas at which they take `share` of the vehicle's contrast.
static double solve_gain(const Plume *plume, double time_s, double share) {
    assert(share > 0 && share < 1);
    double low = LEAST_GAIN, high = MOST_GAIN;
    for (int step = 0; step < GAIN_HALVINGS; step++) {
        double gain = sqrt(low * high);
        *(mean_cover(plume, time_s, gain).share < share ? &low : &high) = gain;
    }
    return sqrt(low * high);
}

// Returns the share of `area_m2` that they take.
static double add_grains(const Wake *wake, double grains, double area_m2, double dimming,
                         Flurry *flurry) {
    const double MEAN_WEIGHT = 0.68; // roughly, of a parcel over its life
    const double STEP_S = 0.01;      // over which its velocity is taken
    const Scene *scene = wake->scene;
    int count = (int)(grains / flurry->setting.cluster_size);
    if (count == 0) return 0;
    double rate = count / WAKE_LIFE_S, clock = scene->time_s * rate;
    double unit_m2 =
        flurry_mean_area_m2(0.2, 0.8) * MEAN_WEIGHT * count * flurry->setting.cluster_size;
    double size_m = fmin(sqrt(GRAIN_SHARE * area_m2 / unit_m2), GRAIN_LIMIT_M);
    uint32_t stream = flurry_key(scene->stage->seed, 'G');
    for (int i = 0; i < count; i++) {
        int64_t number = (int64_t)floor(clock) - i;
        double born_s = (double)number / rate, age_s = scene->time_s - born_s;
        uint32_t key = flurry_key(stream, number);
        Parcel parcel = wake_parcel(wake, key, born_s, age_s);
        Vec3 at = wake_to_world(wake, parcel.at);
        Vec3 next = wake_to_world(wake, wake_parcel(wake, key, born_s, age_s + STEP_S).at);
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
                               .brightness = parcel.brightness * dimming,
                           });
    }
    return unit_m2 * size_m * size_m / area_m2;
}

// A faster plow throws more, and one that has come to a stand throws nothing.
static double speed_gain(const Wake *wake) {
    const double SLOW_MPS = 1, LEAST = 0.1, MOST = 3; // by eye
    double first_mps = trajectory_first_plow_mps(&wake->scene->stage->trajectory);
    double moving = first_mps > SLOW_MPS ? smoothstep(0, SLOW_MPS, wake->speed_mps) : 1;
    return moving * clamp((wake->speed_mps + SLOW_MPS) / (first_mps + SLOW_MPS), LEAST, MOST);
}

void plume_add(Plume *plume, const AirFlow *flow, const Scene *scene, double grains, Cloud *cloud,
               Flurry *flurry) {
    const Params *params = &scene->stage->params;
    take_samples(plume, flow, scene, &flurry->view, cloud);
    Wake wake = wake_at(flow, scene);
    double area_m2 = add_puffs(&wake, cloud), gain;
    if (params->plume > 0) {
        double share = fmin(plume_share_at(scene->stage, scene->time_s), 0.99);
        gain = solve_gain(plume, scene->time_s, share);
        if (params->plume_reacts) gain *= speed_gain(&wake);
    } else {
        double wet = params->rain_mm_h / (params->rain_mm_h + SPRAY_HALF_MM_H) *
                     fmin(wake.speed_mps / SPRAY_FULL_MPS, 1);
        gain = wet * fmin(solve_gain(plume, scene->time_s, SPRAY_SHARE), SPRAY_LIMIT);
    }
    // What veils the vehicle is, on the whole, as bright as the horizon, and so adds no contrast.
    Cover cover = mean_cover(plume, scene->time_s, gain);
    double dimming = cover.light > 0 ? cover.share / cover.light : 1;
    if (gain > 0) gain *= 1 - add_grains(&wake, grains, gain * area_m2, dimming, flurry);
    for (int i = 0; i < cloud->puff_count; i++) {
        cloud->puffs[i].area_m2 *= gain;
        cloud->puffs[i].brightness *= dimming;
    }
}
