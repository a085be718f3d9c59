#include "snow/snow.h"

#include "base/maths.h"
#include "base/memory.h"
#include "snow/plume/plume.h"
#include "snow/sources/emitters.h"
#include "snow/sources/fall.h"
#include "snow/sources/surface.h"

enum { DEPTH_STEPS = 256 };

// How many flakes each source has.
typedef struct {
    double snow, rain, plume, snakes, splashes, emitters;
} Shares;

struct Snow {
    SnowDef def;
    View view;
    int cluster_size;
    Sprites sprites;
    Cloud *cloud;
    Flurry flurry;
    // Of the stage:
    AirFlow flow;
    Shares shares;
    bool has_plume, has_snakes, is_empty;
    Fall falls[2];
    Plume plume;
    double depth_step_m, depths[DEPTH_STEPS + 1];
    double wake_m; // how much of the air behind the vehicle it has, in effect, swept clear
    Glow glow;
    size_t cluster_room;
    bool has_vehicle; // in the frame that was composed
};

Snow *snow_create(const SnowDef *def) {
    Snow *snow = NEW(Snow, 1);
    snow->def = *def;
    snow->view = (View){.width = def->width, .height = def->height, .focal_px = def->focal_px};
    snow->is_empty = true;
    // Small clusters waste less at the edges of the view, and large ones take less setting up.
    snow->cluster_size = def->budget > 25000 ? 32 : 8;
    while (snow->cluster_size < CLUSTER_SIZE_LIMIT && snow->cluster_size * 8000 < def->budget)
        snow->cluster_size *= 2;
    sprites_make(&snow->sprites);
    snow->cloud = cloud_create(&snow->view, &snow->sprites, kernels_choose(def->lanes));
    return snow;
}

void snow_destroy(Snow *snow) {
    if (!snow) return;
    cloud_destroy(snow->cloud);
    free(snow->flurry.clusters);
    free(snow);
}

int snow_cluster_size(const Snow *snow) {
    return snow->cluster_size;
}

static Shares share_out(const Snow *snow, const Params *params, double budget) {
    bool grounded = !snow->def.air_only;
    Shares shares = {
        .snow = params->snow_mm_h > 0,
        .rain = params->rain_mm_h > 0,
        .plume = !snow->has_plume    ? 0
                 : params->plume > 0 ? 0.2
                                     : 0.05,
        .snakes = snow->has_snakes ? 0.05 : 0,
        .splashes = grounded && params->rain_mm_h > 0 ? 0.1 : 0,
    };
    double sum = shares.snow + shares.rain + shares.plume + shares.snakes + shares.splashes;
    double emitted = fmin(emitters_flake_count(&snow->flow.field), budget * (sum > 0 ? 0.25 : 1));
    double each = sum > 0 ? budget / sum : 0;
    return (Shares){each * shares.snow,   each * shares.rain,     each * shares.plume,
                    each * shares.snakes, each * shares.splashes, emitted};
}

static void plan(Snow *snow, const Stage *stage, double budget) {
    snow->shares = share_out(snow, &stage->params, budget);
    for (FallKind kind = FALL_SNOW; kind <= FALL_RAIN; kind++)
        snow->falls[kind] = fall_plan(&(FallDef){
            .kind = kind,
            .stage = stage,
            .view = &snow->view,
            .flakes = kind == FALL_SNOW ? snow->shares.snow : snow->shares.rain,
            .cluster_size = snow->cluster_size,
            .air_only = snow->def.air_only,
        });
}

static int count_in_view(Snow *snow, const Flurry *flurry) {
    Cloud *cloud = snow->cloud;
    size_t run = (size_t)(FLAKE_BATCH_LIMIT / snow->cluster_size);
    int count = 0;
    for (size_t first = 0; first < flurry->cluster_count; first += run) {
        size_t left = flurry->cluster_count - first;
        cloud->kernels.place(&flurry->setting, flurry->clusters + first,
                             (int)(left < run ? left : run), &cloud->batch);
        count += cloud->kernels.project(&flurry->setting, &cloud->batch);
    }
    return count;
}

// The mean count over a few frames about the onset. The plow keeps its speed in them, so that the
// number of flakes can never tell which way it is about to change.
static double sample_count(Snow *snow, const Stage *stage) {
    enum { SAMPLES = 4 };
    Stage steady = *stage;
    steady.trajectory = trajectory_unchanging(&stage->trajectory);
    double sum = 0;
    size_t most = 0;
    snow->plume = (Plume){0};
    for (int i = 0; i < SAMPLES; i++) {
        Scene scene;
        scene_at(&steady, fmax(0.7 * (i - 1), trajectory_start_s(&stage->trajectory)), 0, &scene);
        const Flurry *flurry = snow_compose(snow, &scene);
        sum += count_in_view(snow, flurry);
        if (flurry->cluster_count > most) most = flurry->cluster_count;
    }
    snow->cluster_room = most + most / 3 + 256;
    return sum / SAMPLES;
}

static double drawn_extinction_per_m(const Snow *snow, double distance_m) {
    return fall_drawn_extinction_per_m(&snow->falls[FALL_SNOW], distance_m) +
           fall_drawn_extinction_per_m(&snow->falls[FALL_RAIN], distance_m);
}

static void sum_depths(Snow *snow) {
    double far_m = fmax(snow->falls[FALL_SNOW].bands[FALL_BAND_COUNT - 1].range_m,
                        snow->falls[FALL_RAIN].bands[FALL_BAND_COUNT - 1].range_m);
    double step_m = snow->depth_step_m = fmax(far_m, 1) / DEPTH_STEPS;
    for (int i = 0; i < DEPTH_STEPS; i++)
        snow->depths[i + 1] =
            snow->depths[i] + step_m * drawn_extinction_per_m(snow, (i + 0.5) * step_m);

    double whole_per_m =
        snow->falls[FALL_SNOW].extinction_per_m + snow->falls[FALL_RAIN].extinction_per_m;
    for (int i = 0; i < GLOW_STEPS; i++) {
        double from_m = 3 * pow(1.3, i), to_m = 1.3 * from_m;
        double drawn =
            snow_optical_depth(snow, to_m, false) - snow_optical_depth(snow, from_m, false);
        snow->glow.distance_m[i] = sqrt(from_m * to_m);
        snow->glow.depth[i] = fmax(whole_per_m * (to_m - from_m) - drawn, 0);
    }
}

void snow_prepare(Snow *snow, const Stage *stage) {
    const Params *params = &stage->params;
    air_flow_init(&snow->flow, stage);
    snow->has_plume = !snow->def.air_only && plume_is_thrown(stage);
    snow->has_snakes = !snow->def.air_only && surface_has_snakes(params, &snow->flow);
    bool fills_view = params->snow_mm_h > 0 || params->rain_mm_h > 0 || snow->has_plume;
    snow->is_empty = !fills_view && snow->flow.field.emitter_count == 0;

    // The plan can only estimate how many flakes are in view, so count them and correct it.
    double wanted = snow->def.budget, budget = wanted;
    plan(snow, stage, budget);
    for (int round = 0; round < 3 && !snow->is_empty; round++) {
        double count = sample_count(snow, stage);
        if (!fills_view || round == 2 || fabs(count / fmax(wanted, 1) - 1.01) < 0.01) break;
        budget *= clamp(1.01 * wanted / fmax(count, 1), 0.6, 1.6);
        plan(snow, stage, budget);
    }
    if (!snow->is_empty)
        RESERVE(snow->flurry.clusters, snow->flurry.cluster_capacity, snow->cluster_room);
    snow->plume = (Plume){0};
    double head_wind_mps = params->wind_mps * cos(radians(params->wind_from_deg));
    snow->wake_m = FLAKE_WAKE_M / 2 *
                   smoothstep(0, 3, trajectory_first_plow_mps(&stage->trajectory) + head_wind_mps);
    sum_depths(snow);
}

bool snow_is_empty(const Snow *snow) {
    return snow->is_empty;
}

size_t snow_flake_room(const Snow *snow) {
    return snow->is_empty ? 0 : snow->cluster_room * (size_t)snow->cluster_size;
}

const AirFlow *snow_air_flow(const Snow *snow) {
    return &snow->flow;
}

double snow_optical_depth(const Snow *snow, double distance_m, bool toward_plow) {
    if (snow->is_empty) return 0;
    double wake_m = toward_plow ? snow->wake_m : 0;
    double place = clamp((distance_m - wake_m) / snow->depth_step_m, 0, DEPTH_STEPS);
    int before = (int)fmin(place, DEPTH_STEPS - 1);
    double depth = lerp(snow->depths[before], snow->depths[before + 1], place - before);
    if (!toward_plow) return depth;
    return depth + fall_depth_at_plow(&snow->falls[FALL_SNOW], distance_m, wake_m) +
           fall_depth_at_plow(&snow->falls[FALL_RAIN], distance_m, wake_m);
}

// The vehicle comes first.
static void add_solids(const Snow *snow, const Scene *scene, Flurry *flurry) {
    const Vehicle *vehicle = scene->stage->vehicle;
    double half_m = vehicle->body_width_m / 2;
    Box body = {{-half_m, 0, 0}, {half_m, fmax(vehicle->high.y, 0.1), vehicle->body_height_m}};
    if (!scene->vehicle_hidden)
        flurry_add_solid(flurry, &scene->vehicle, body, scene->vehicle_velocity_mps);
    for (size_t i = 0; i < snow->flow.field.obstacle_count; i++)
        flurry_add_solid(flurry, &snow->flow.site, snow->flow.field.obstacles[i], (Vec3){0});
}

const Flurry *snow_compose(Snow *snow, const Scene *scene) {
    Flurry *flurry = &snow->flurry;
    const AirFlow *flow = &snow->flow;
    snow->view.eye = scene->eye;
    snow->has_vehicle = !snow->def.air_only && !scene->vehicle_hidden;
    snow->cloud->puff_count = 0;
    flurry_begin(flurry, scene, &snow->view, snow->cluster_size);
    if (!snow->def.air_only) {
        flurry_follow_road(flurry, scene);
        add_solids(snow, scene, flurry);
    }
    fall_add(&snow->falls[FALL_SNOW], flow, scene, flurry);
    fall_add(&snow->falls[FALL_RAIN], flow, scene, flurry);
    if (snow->has_plume && !scene->vehicle_hidden)
        plume_add(&snow->plume, flow, scene, snow->shares.plume, snow->cloud, flurry);
    if (snow->has_snakes) surface_add_snakes(flow, scene, snow->shares.snakes, snow->cloud, flurry);
    surface_add_splashes(scene, snow->shares.splashes, flurry);
    emitters_add(flow, scene, snow->shares.emitters, flurry);
    return flurry;
}

void snow_draw_cloud(Snow *snow) {
    const Flurry *flurry = &snow->flurry;
    cloud_draw(snow->cloud, flurry, &snow->glow,
               snow->has_vehicle ? &flurry->setting.solids[0] : NULL);
}

const Cloud *snow_cloud(const Snow *snow) {
    return snow->cloud;
}
