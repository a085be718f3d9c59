#include "snow/flurry.h"

#include "base/maths.h"
#include "base/memory.h"

static void store(float *out, Vec3 v) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

static void take_view(Flurry *flurry, const View *view) {
    FlurrySetting *setting = &flurry->setting;
    flurry->view = *view;
    store(setting->right, view->eye.right);
    store(setting->up, view->eye.up);
    store(setting->forward, view->eye.forward);
    setting->width_px = (float)view->width;
    setting->height_px = (float)view->height;
    setting->focal_px = (float)view->focal_px;
    for (int side = 0; side < 4; side++) {
        double inward = side % 2 ? -view->focal_px : view->focal_px;
        Vec3 normal = side < 2 ? (Vec3){inward, 0.5 * view->width + 2, 0}
                               : (Vec3){0, 0.5 * view->height + 2, inward};
        store(flurry->view_planes[side], pose_direction(&view->eye, vec3_unit(normal)));
    }
}

void flurry_begin(Flurry *flurry, const Scene *scene, const View *view, int cluster_size) {
    FlurrySetting *setting = &flurry->setting;
    flurry->cluster_count = 0;
    flurry->solid_count = 0;
    take_view(flurry, view);
    lighting_take(&flurry->lighting, scene);
    store(setting->eye_velocity_mps, scene->eye_velocity_mps);
    setting->exposure = (float)scene->stage->params.exposure;
    setting->ticks = (uint32_t)llround(scene->time_s * 65536);
    setting->cluster_size = cluster_size;
    setting->ground = (Ground){.height_m = -1e5F};
}

// The plane under the subject, bent to meet the road again further on.
void flurry_follow_road(Flurry *flurry, const Scene *scene) {
    const double AHEAD_M = 50;
    const Road *road = scene->stage->road;
    Pose here = road_lane_pose_at(road, scene->eye_s_m);
    Pose ahead = road_lane_pose_at(road, road_advance(road, scene->eye_s_m, AHEAD_M));
    Vec3 along = vec3_unit((Vec3){here.forward.x, here.forward.y, 0});
    double bend = pose_to_local(&here, ahead.at).z / (AHEAD_M * AHEAD_M);
    double slope_x = -here.up.x / here.up.z, slope_y = -here.up.y / here.up.z;
    // The parabola's vertex moves to the eye, which a free camera takes away from the subject.
    Vec3 eye = vec3_sub(scene->eye.at, here.at);
    double past_m = vec3_dot(eye, along);
    flurry->setting.ground = (Ground){
        .slope = {(float)(slope_x + 2 * bend * past_m * along.x),
                  (float)(slope_y + 2 * bend * past_m * along.y)},
        .along = {(float)along.x, (float)along.y},
        .height_m = (float)(slope_x * eye.x + slope_y * eye.y + bend * past_m * past_m - eye.z),
        .bend_per_m = (float)bend,
    };
}

void flurry_add_solid(Flurry *flurry, const Pose *pose, Box box, Vec3 velocity_mps) {
    Solid *solid = &flurry->setting.solids[flurry->solid_count++];
    Vec3 middle = vec3_scale(vec3_add(box.low, box.high), 0.5);
    store(solid->axes[0], pose->right);
    store(solid->axes[1], pose->forward);
    store(solid->axes[2], pose->up);
    store(solid->eye, vec3_sub(pose_to_local(pose, flurry->view.eye.at), middle));
    store(solid->half_m, vec3_sub(box.high, middle));
    store(solid->velocity_mps, velocity_mps);
}

double flurry_height_above_ground(const Flurry *flurry, Vec3 at) {
    const Ground *ground = &flurry->setting.ground;
    double along_m = ground->along[0] * at.x + ground->along[1] * at.y;
    return at.z - (ground->height_m + ground->slope[0] * at.x + ground->slope[1] * at.y +
                   ground->bend_per_m * along_m * along_m);
}

bool flurry_may_show(const Flurry *flurry, Vec3 at, Vec3 extent_m) {
    for (int side = 0; side < 4; side++) {
        const float *n = flurry->view_planes[side];
        double reach_m =
            fabsf(n[0]) * extent_m.x + fabsf(n[1]) * extent_m.y + fabsf(n[2]) * extent_m.z;
        if (n[0] * at.x + n[1] * at.y + n[2] * at.z + reach_m + FLAKE_MARGIN_M < 0) return false;
    }
    return true;
}

// Whether the line of sight to `at` comes within about `margin_m` of the solid.
static bool passes_near(const Solid *solid, const float at[3], float margin_m) {
    float enters = 0, leaves = 1;
    for (int axis = 0; axis < 3 && enters <= leaves; axis++) {
        const float *unit = solid->axes[axis];
        float run = unit[0] * at[0] + unit[1] * at[1] + unit[2] * at[2];
        float inverse = 1 / (fabsf(run) > 1e-6F ? run : 1e-6F);
        float middle = -solid->eye[axis] * inverse;
        float half = (solid->half_m[axis] + margin_m) * fabsf(inverse);
        if (middle - half > enters) enters = middle - half;
        if (middle + half < leaves) leaves = middle + half;
    }
    return enters <= leaves;
}

void flurry_add(Flurry *flurry, const ClusterDef *def) {
    double wander_m = 1.5 * def->wander_m;
    Vec3 reach_m = vec3_add(def->extent_m, (Vec3){wander_m, wander_m, wander_m});
    double height_m = flurry_height_above_ground(flurry, def->at);
    if (def->opacity <= 0 || height_m + 1.1 * reach_m.z + def->hop_m < 0) return;
    // Flakes that have sunk under the ground show just above it.
    double lift_m = height_m < 0 ? -height_m / 2 : 0;
    reach_m.z += lift_m;
    if (!flurry_may_show(flurry, vec3_add(def->at, (Vec3){0, 0, lift_m}), reach_m)) return;

    if (flurry->cluster_count == flurry->cluster_capacity)
        RESERVE(flurry->clusters, flurry->cluster_capacity, flurry->cluster_count + 1);
    Cluster *cluster = &flurry->clusters[flurry->cluster_count++];
    *cluster = (Cluster){
        .key = def->key,
        .roundness = def->round,
        .wander_m = (float)def->wander_m,
        .smallest_m = (float)def->smallest_m,
        .size_span_m = (float)def->size_span_m,
        .opacity = (float)def->opacity,
        .brightness = (float)def->brightness,
        .hop_m = (float)def->hop_m,
    };
    store(cluster->at, def->at);
    store(cluster->extent_m, def->extent_m);
    store(cluster->velocity_mps, def->velocity_mps);
    float margin_m = (float)(vec3_length(reach_m) + lift_m) + FLAKE_WAKE_M;
    for (int i = 0; i < flurry->solid_count; i++)
        if (passes_near(&flurry->setting.solids[i], cluster->at, margin_m))
            cluster->solids |= 1U << i;
}

// A flake is s = u (0.6 + 0.4 u) of the way through the span, for an even u. That leans toward
// the small end as a slice of an exponential distribution does.
double flurry_mean_area_m2(double smallest_m, double size_span_m) {
    const double MEAN = 0.6 / 2 + 0.4 / 3, MEAN_SQUARE = 0.36 / 3 + 0.48 / 4 + 0.16 / 5;
    return M_PI / 4 *
           (smallest_m * smallest_m + 2 * smallest_m * size_span_m * MEAN +
            size_span_m * size_span_m * MEAN_SQUARE);
}
