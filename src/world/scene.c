#include "world/scene.h"

#include <string.h>

#include "base/maths.h"
#include "world/light/lamps.h"
#include "world/road/street_lamps.h"

// The pose at `at` that looks along `forward`, and leans as little as it can from `up`.
static Pose pose_looking(Vec3 at, Vec3 forward, Vec3 up) {
    forward = vec3_unit(forward);
    Vec3 right = vec3_unit(vec3_cross(forward, up));
    return (Pose){at, right, forward, vec3_cross(right, forward)};
}

static void place_eye(Scene *scene, const TrajectoryPoint *now) {
    const Params *params = &scene->stage->params;
    Pose lane = road_lane_pose_at(scene->stage->road, scene->eye_s_m);
    double turn_rad = now->heading_rad;
    scene->eye = (Pose){pose_to_world(&lane, (Vec3){now->offset_m, 0, params->eye_height_m}),
                        pose_direction(&lane, (Vec3){cos(turn_rad), -sin(turn_rad), 0}),
                        pose_direction(&lane, (Vec3){sin(turn_rad), cos(turn_rad), 0}), lane.up};
    scene->eye_velocity_mps = vec3_scale(scene->eye.forward, now->own_mps);
}

// Both axles ride the middle of the lane, which gives the body its heading and pitch.
static void place_vehicle(Scene *scene, const TrajectoryPoint *now) {
    const Stage *stage = scene->stage;
    double rear_m = stage->vehicle->rear_axle_m;
    double wheelbase_m = fmax(stage->vehicle->front_axle_m - rear_m, 1);
    double rear_s_m = road_advance(stage->road, scene->vehicle_s_m, rear_m);
    Pose rear = road_lane_pose_at(stage->road, rear_s_m);
    Pose front = road_lane_pose_at(stage->road, road_advance(stage->road, rear_s_m, wheelbase_m));

    Pose body = pose_looking(rear.at, vec3_sub(front.at, rear.at), vec3_add(rear.up, front.up));
    body.at = vec3_step(body.at, body.forward, -rear_m);
    scene->vehicle = body;
    // With the rear wheels fixed, the front ones take the whole turn between the axles.
    scene->steer_rad = asin(clamp(-vec3_dot(front.forward, rear.right), -1, 1));

    scene->vehicle_velocity_mps = vec3_scale(body.forward, now->plow_mps);
    Trajectory steady = trajectory_unchanging(&stage->trajectory);
    scene->wheel_travel_m =
        stage->params.wheels_react ? now->plow_m : trajectory_at(&steady, scene->time_s).plow_m;
}

// On a loop, a plow that is nearly a lap ahead would drive through the subject.
static bool comes_up_behind(const Scene *scene) {
    const Road *road = scene->stage->road;
    return road_is_loop(road) && scene->gap_m > 0.75 * road_length_m(road);
}

void scene_at(const Stage *stage, double time_s, double frame_s, Scene *scene) {
    *scene = (Scene){.stage = stage, .time_s = time_s, .frame_s = frame_s};
    TrajectoryPoint now = trajectory_at(&stage->trajectory, time_s);
    scene->gap_m = now.gap_m;
    scene->eye_travel_m = now.own_m;
    scene->eye_s_m = road_advance(stage->road, stage->params.start_m, now.own_m);
    scene->vehicle_s_m = road_advance(stage->road, scene->eye_s_m, scene->gap_m);
    place_eye(scene, &now);
    place_vehicle(scene, &now);
    lamps_add_to_scene(scene);
    street_lamps_add_to_scene(scene);
    if (!stage->vehicle->index_count || comes_up_behind(scene)) scene_hide_vehicle(scene);
}

void scene_hide_vehicle(Scene *scene) {
    scene->vehicle_hidden = true;
    scene->light_count -= scene->lamp_count;
    memmove(scene->lights, scene->lights + scene->lamp_count, scene->light_count * sizeof(Light));
    scene->lamp_count = 0;
}

void scene_straight_ahead(const Stage *stage, double gap_m, Scene *scene) {
    Pose ahead = {.right.x = 1, .forward.y = 1, .up.z = 1};
    *scene = (Scene){.stage = stage, .gap_m = gap_m, .eye = ahead, .vehicle = ahead};
    scene->eye.at = (Vec3){0, -gap_m, stage->params.eye_height_m};
    lamps_add_to_scene(scene);
}
