#include "render/prepare/vehicle.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

// How far the shadow or a steered wheel may reach past the body.
static const double SIDE_ROOM_M = 0.25, END_ROOM_M = 0.6;

static void slice_to_hold(VehicleImage *image, size_t slice, Vec3 at) {
    Vec3 *low = &image->slices[slice].low, *high = &image->slices[slice].high;
    *low = (Vec3){fmin(low->x, at.x), fmin(low->y, at.y), fmin(low->z, at.z)};
    *high = (Vec3){fmax(high->x, at.x), fmax(high->y, at.y), fmax(high->z, at.z)};
}

static void fit_slices(VehicleImage *image, const Vehicle *vehicle) {
    double slice_m = fmax(vehicle->high.y - vehicle->low.y, 0.01) / VEHICLE_SLICE_COUNT;
    // Each starts as the ground under it, where the shadow lies and a steered wheel may stand.
    double reach_m = vehicle->body_width_m / 2 + SIDE_ROOM_M;
    for (size_t i = 0; i < VEHICLE_SLICE_COUNT; i++) {
        double y = vehicle->low.y + slice_m * (double)i;
        image->slices[i].low = (Vec3){-reach_m, y - END_ROOM_M, 0};
        image->slices[i].high = (Vec3){reach_m, y + slice_m + END_ROOM_M, 0};
    }
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        const float *at = vehicle->vertices[i].at;
        size_t slice =
            (size_t)clamp((at[1] - vehicle->low.y) / slice_m, 0, VEHICLE_SLICE_COUNT - 1);
        slice_to_hold(image, slice, (Vec3){at[0], at[1], at[2]});
    }
}

typedef struct {
    float ahead_m;
    uint32_t corners[3];
} RankedTriangle;

static int compare_triangles(const void *a, const void *b) {
    const RankedTriangle *first = a, *second = b;
    if (first->ahead_m != second->ahead_m) return first->ahead_m < second->ahead_m ? -1 : 1;
    return memcmp(first->corners, second->corners, sizeof first->corners);
}

// In this order, a depth test spares what is hidden.
static uint32_t *indices_from_rear(const Vehicle *vehicle) {
    size_t count = vehicle->index_count / 3;
    RankedTriangle *triangles = NEW(RankedTriangle, count);
    for (size_t i = 0; i < vehicle->index_count; i++) {
        triangles[i / 3].corners[i % 3] = vehicle->indices[i];
        triangles[i / 3].ahead_m += vehicle->vertices[vehicle->indices[i]].at[1] / 3;
    }
    for (size_t i = 0; i < vehicle->part_count; i++)
        qsort(&triangles[vehicle->parts[i].first_index / 3], vehicle->parts[i].index_count / 3,
              sizeof *triangles, compare_triangles);
    uint32_t *indices = NEW(uint32_t, vehicle->index_count);
    for (size_t i = 0; i < vehicle->index_count; i++) indices[i] = triangles[i / 3].corners[i % 3];
    free(triangles);
    return indices;
}

static PartLook look_of(const VehiclePart *part, const Stage *stage) {
    Color color = part->painted ? contrast_paint(stage->rear_view, &stage->params) : part->color;
    double lift = fmax(DARKEST_REFLECTANCE - color_luminance(color), 0);
    return (PartLook){.reflectance = glms_vec3_adds(floats_of_color(color), (float)lift),
                      .shines = part->retroreflective && stage->params.reflective_tape};
}

void vehicle_image_prepare(VehicleImage *image, const Stage *stage) {
    const Vehicle *vehicle = stage->vehicle;
    Sky overcast = rear_view_overcast_sky(&stage->params);
    Color upright = color_mix(overcast.ambient_down, overcast.ambient_up, 0.5);
    PartLook *parts = NEW(PartLook, vehicle->part_count);
    for (size_t i = 0; i < vehicle->part_count; i++) parts[i] = look_of(&vehicle->parts[i], stage);
    vehicle_image_release(image);
    *image =
        (VehicleImage){.vehicle = vehicle,
                       .rear_view = stage->rear_view,
                       .indices = indices_from_rear(vehicle),
                       .parts = parts,
                       .overcast_up = floats_of_color(overcast.ambient_up),
                       .overcast_down = floats_of_color(overcast.ambient_down),
                       .upright_daylight = (float)color_luminance(upright),
                       .ceiling = (float)(contrast_knee(&stage->params) / stage->params.exposure)};
    fit_slices(image, vehicle);
}

void vehicle_image_release(VehicleImage *image) {
    free(image->indices);
    free(image->parts);
    *image = (VehicleImage){0};
}

static void find_bounds(VehicleImage *image, const Scene *scene, const View *view) {
    double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;
    image->nearest_m = INFINITY, image->farthest_m = -INFINITY;
    for (size_t i = 0; i < 8 * (size_t)VEHICLE_SLICE_COUNT; i++) {
        Vec3 low = image->slices[i / 8].low, high = image->slices[i / 8].high;
        Vec3 corner = {i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
        ViewPoint point = view_project(view, pose_to_world(&scene->vehicle, corner));
        image->nearest_m = fmin(image->nearest_m, point.depth_m);
        image->farthest_m = fmax(image->farthest_m, point.depth_m);
        left = fmin(left, point.x), right = fmax(right, point.x);
        bottom = fmin(bottom, point.y), top = fmax(top, point.y);
    }
    if (image->farthest_m <= VIEW_NEAR_M) return;
    if (image->nearest_m < VIEW_NEAR_M) { // it reaches past the eye, so it may be anywhere
        image->nearest_m = VIEW_NEAR_M;
        image->rect = (PixelRect){0, 0, view->width, view->height};
        return;
    }
    int x = (int)clamp(left - 1, 0, view->width), y = (int)clamp(bottom - 1, 0, view->height);
    int width = (int)clamp(right + 2, 0, view->width) - x;
    int height = (int)clamp(top + 2, 0, view->height) - y;
    if (width > 0 && height > 0) image->rect = (PixelRect){x, y, width, height};
}

// Where a part's own coordinates lie on the vehicle, once its wheel has rolled and steered.
static Pose part_pose(const VehiclePart *part, const Scene *scene) {
    const Wheel *wheel = part->wheel;
    if (!wheel) return (Pose){.right = {1, 0, 0}, .forward = {0, 1, 0}, .up = {0, 0, 1}};
    double roll = scene->wheel_travel_m / wheel->radius_m;
    double steer = wheel->steers ? scene->steer_rad : 0;
    Vec3 ahead = {-sin(steer), cos(steer), 0};
    Pose pose = {.right = {cos(steer), sin(steer), 0}};
    pose.forward = vec3_add(vec3_scale(ahead, cos(roll)), (Vec3){0, 0, -sin(roll)});
    pose.up = vec3_cross(pose.right, pose.forward);
    pose.at = vec3_sub(wheel->hub, pose_direction(&pose, wheel->hub));
    return pose;
}

// The road just behind the wheels is a little nearer than they are, and must not cut their lowest
// pixels. So the vehicle is tested at the depth of the road two pixels further down the screen.
static double tested_depth_m(const VehicleImage *image, const Scene *scene, const View *view) {
    double height_m = fmax(pose_to_local(&scene->vehicle, view->eye.at).z, 0.5);
    return 1 / (1 / image->nearest_m + 2 / (view->focal_px * height_m));
}

void vehicle_image_take(VehicleImage *image, const Scene *scene, const View *view,
                        double transmittance) {
    const Stage *stage = scene->stage;
    image->rect = (PixelRect){0};
    if (scene->vehicle_hidden || image->vehicle->index_count == 0) return;
    find_bounds(image, scene, view);
    if (!image->rect.width) return;
    image->tested_m = tested_depth_m(image, scene, view);
    image->pose = scene->vehicle;
    image->pose.at = vec3_sub(scene->vehicle.at, view->eye.at);
    image->shading = contrast_shading(stage, scene->time_s);
    image->transmittance = (float)transmittance;
    for (size_t i = 0; i < image->vehicle->part_count; i++) {
        Pose pose = part_pose(&image->vehicle->parts[i], scene);
        image->parts[i].vehicle_from_part = floats_of_pose(&pose);
    }
}
