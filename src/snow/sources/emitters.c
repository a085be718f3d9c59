#include "snow/sources/emitters.h"

#include <assert.h>

#include "base/maths.h"
#include "snow/sources/fall.h"

// By eye: a cluster takes up the air's speed in DRAG_S, spreads at SPREAD_MPS, and keeps
// STAND_OFF_M from walls. The step is well under DRAG_S, so that its path cannot overshoot.
static const double STEP_S = 0.1, DRAG_S = 0.4, SPREAD_MPS = 0.3, STAND_OFF_M = 0.6;

typedef struct {
    Vec3 at, velocity_mps; // on the site's axes
} Path;

double emitters_flake_count(const WindField *field) {
    double count = 0;
    for (size_t i = 0; i < field->emitter_count; i++)
        count += field->emitters[i].flakes_per_s * field->emitters[i].life_s;
    return count;
}

static Vec3 birthplace(const Emitter *emitter, uint32_t key) {
    double u = flurry_draw(&key), v = flurry_draw(&key);
    if (emitter->shape != EMITTER_SPHERE)
        return vec3_step(vec3_step(emitter->at, emitter->edges[0], u), emitter->edges[1], v);
    double up = 2 * u - 1, level = sqrt(1 - up * up);
    Vec3 outward = {level * cos(2 * M_PI * v), level * sin(2 * M_PI * v), up};
    return vec3_step(emitter->at, outward, emitter->radius_m * cbrt(flurry_draw(&key)));
}

// Where a move along one axis meets the box, grown by `margin_m`, or else `to`.
static double stop_at(const Box *box, double margin_m, const double at[3], int axis, double to) {
    double low[3] = {box->low.x - margin_m, box->low.y - margin_m, box->low.z - margin_m};
    double high[3] = {box->high.x + margin_m, box->high.y + margin_m, box->high.z + margin_m};
    int u = (axis + 1) % 3, v = (axis + 2) % 3;
    if (at[u] <= low[u] || at[u] >= high[u] || at[v] <= low[v] || at[v] >= high[v]) return to;
    return at[axis] <= low[axis]    ? fmin(to, low[axis])
           : at[axis] >= high[axis] ? fmax(to, high[axis])
                                    : to;
}

// Taking the axes in turn lets a cluster slide along a wall, and no wall is too thin to stop it.
// It keeps a little way off, to have room for its flakes, unless it was born closer.
static void move_along(const WindField *field, int axis, double step_s, double at[3],
                       double velocity_mps[3]) {
    double to = at[axis] + velocity_mps[axis] * step_s, stop = to;
    for (const Box *box = field->obstacles; box < field->obstacles + field->obstacle_count; box++)
        stop = stop_at(box, 0, at, axis, stop_at(box, STAND_OFF_M, at, axis, stop));
    if (stop != to) velocity_mps[axis] *= -FLAKE_REBOUND;
    at[axis] = stop;
}

// Half the side of the largest cube about a place that no obstacle enters.
static double room_m(const WindField *field, Vec3 at) {
    double room = INFINITY;
    for (const Box *box = field->obstacles; box < field->obstacles + field->obstacle_count; box++) {
        Vec3 under = vec3_sub(box->low, at), over = vec3_sub(at, box->high);
        room = fmin(
            room, fmax(fmax(fmax(under.x, over.x), fmax(under.y, over.y)), fmax(under.z, over.z)));
    }
    return fmax(room, 0);
}

// Fixed steps from the cluster's birth, so that its path owes nothing to the frames drawn before.
static Path follow(const AirFlow *flow, const Flurry *flurry, Path path, Vec3 outside_mps,
                   double fall_mps, double age_s) {
    for (int step = 0; step * STEP_S < age_s; step++) {
        double step_s = fmin(STEP_S, age_s - step * STEP_S);
        Vec3 air = wind_field_at(&flow->field, path.at, outside_mps);
        air.z -= fall_mps;
        Vec3 v = vec3_step(path.velocity_mps, vec3_sub(air, path.velocity_mps), step_s / DRAG_S);
        double at[3] = {path.at.x, path.at.y, path.at.z}, velocity[3] = {v.x, v.y, v.z};
        for (int axis = 0; axis < 3; axis++) move_along(&flow->field, axis, step_s, at, velocity);
        path = (Path){{at[0], at[1], at[2]}, {velocity[0], velocity[1], velocity[2]}};
        Vec3 from_eye = vec3_sub(pose_to_world(&flow->site, path.at), flurry->view.eye.at);
        double height_m = flurry_height_above_ground(flurry, from_eye);
        if (height_m >= 0) continue;
        path.at.z -= height_m;
        path.velocity_mps.z = FLAKE_REBOUND * fabs(path.velocity_mps.z);
    }
    return path;
}

static void add_emitter(const AirFlow *flow, const Scene *scene, size_t index, double thinning,
                        Flurry *flurry) {
    const Emitter *emitter = &flow->field.emitters[index];
    const Pose *site = &flow->site;
    double flakes = emitter->flakes_per_s * emitter->life_s;
    int count = (int)ceil(flakes * thinning / flurry->setting.cluster_size);
    double stands_for = flakes / (count * flurry->setting.cluster_size);
    double diameter_m = 1e-3 * emitter->flake_mm * sqrt(stands_for);
    assert(emitter->life_s > 0);
    double rate = count / emitter->life_s, clock = scene->time_s * rate;
    uint32_t stream = flurry_key(flurry_key(scene->stage->seed, 'E'), (int64_t)index);
    for (int i = 0; i < count; i++) {
        int64_t number = (int64_t)floor(clock) - i;
        uint32_t key = flurry_key(stream, number);
        double age_s = (clock - (double)number) / rate;
        Vec3 wind = wind_velocity_mps(&flow->wind, scene->time_s - age_s);
        Path path = follow(flow, flurry, (Path){birthplace(emitter, key), emitter->velocity_mps},
                           pose_to_local(site, vec3_add(site->at, wind)),
                           fall_speed_mps(FALL_SNOW, 1e-3 * emitter->flake_mm), age_s);
        double reach_m = 0.1 + SPREAD_MPS * age_s * (1 + 4 * flow->wind.wander_m);
        double wander_m = flow->wind.wander_m * fmin(age_s, 1);
        // Its box lies along the world's axes, which may be turned from the site's.
        double squeeze = fmin(room_m(&flow->field, path.at) / (M_SQRT2 * (reach_m + wander_m)), 1);
        reach_m *= squeeze;
        flurry_add(flurry, &(ClusterDef){
                               .at = vec3_sub(pose_to_world(site, path.at), scene->eye.at),
                               .extent_m = {reach_m, reach_m, reach_m},
                               .velocity_mps = pose_direction(site, path.velocity_mps),
                               .key = key,
                               .round = true,
                               .wander_m = wander_m * squeeze,
                               .hop_m = 0.5,
                               .smallest_m = 0.6 * diameter_m,
                               .size_span_m = 0.8 * diameter_m,
                               .opacity = smoothstep(0, 0.05, age_s / emitter->life_s) *
                                          smoothstep(1, 0.75, age_s / emitter->life_s),
                               .brightness = 1,
                           });
    }
}

void emitters_add(const AirFlow *flow, const Scene *scene, double flakes, Flurry *flurry) {
    if (flakes < 1) return;
    double thinning = fmin(flakes / emitters_flake_count(&flow->field), 1);
    for (size_t i = 0; i < flow->field.emitter_count; i++)
        add_emitter(flow, scene, i, thinning, flurry);
}
