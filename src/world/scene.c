#include "world/scene.h"

#include "base/maths.h"
#include "world/light/lamps.h"
#include "world/motion/motion.h"
#include "world/road/street_lamps.h"

// The pose at `at` that looks along `forward`, and leans as little as it can from `up`.
static Pose pose_looking(Vec3 at, Vec3 forward, Vec3 up) {
    forward = vec3_unit(forward);
    Vec3 right = vec3_unit(vec3_cross(forward, up));
    return (Pose){at, right, forward, vec3_cross(right, forward)};
}

static void place_eye(Scene *scene) {
    const Params *params = &scene->stage->params;
    scene->eye = road_lane_pose_at(scene->stage->road, scene->eye_s_m);
    scene->eye.at = vec3_step(scene->eye.at, scene->eye.up, params->eye_height_m);
    scene->eye_velocity_mps = vec3_scale(scene->eye.forward, params->plow_speed_mph * MPS_PER_MPH);
}

// Both axles ride the middle of the lane, which gives the body its heading and pitch.
static void place_vehicle(Scene *scene) {
    const Stage *stage = scene->stage;
    const Params *params = &stage->params;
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

    double speed_mps =
        params->plow_speed_mph * MPS_PER_MPH + motion_gap_rate_mps(params, scene->time_s);
    scene->vehicle_velocity_mps = vec3_scale(body.forward, speed_mps);
    scene->wheel_travel_m = motion_driven_m(params, scene->time_s);
    if (params->wheels_react) scene->wheel_travel_m += scene->gap_m - params->gap_m;
}

void scene_at(const Stage *stage, double time_s, double frame_s, Scene *scene) {
    *scene = (Scene){.stage = stage, .time_s = time_s, .frame_s = frame_s};
    scene->gap_m = motion_gap_m(&stage->params, time_s);
    scene->eye_s_m = stage_eye_s_m(stage, time_s);
    scene->vehicle_s_m = road_advance(stage->road, scene->eye_s_m, scene->gap_m);
    place_eye(scene);
    place_vehicle(scene);
    lamps_add_to_scene(scene);
    street_lamps_add_to_scene(scene);
}
