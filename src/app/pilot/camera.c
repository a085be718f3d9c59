#include "app/pilot/camera.h"

#include "base/maths.h"

static const double TURN_RAD_PER_PX = 0.003, SLIDE_M_PER_PX = 0.03, WHEEL_M = 2;
static const double STEEPEST_RAD = 1.5, FARTHEST_M = 300, LOWEST_M = -0.4;

// The camera in the frame of the subject's eye.
static Pose local_pose(const FreeCamera *camera) {
    double level = cos(camera->pitch_rad);
    Vec3 right = {cos(camera->yaw_rad), -sin(camera->yaw_rad), 0};
    Vec3 forward = {-right.y * level, right.x * level, sin(camera->pitch_rad)};
    return (Pose){camera->offset_m, right, forward, vec3_cross(right, forward)};
}

static void move(FreeCamera *camera, Vec3 step_m) {
    Pose pose = local_pose(camera);
    Vec3 to = pose_to_world(&pose, step_m);
    camera->offset_m =
        (Vec3){clamp(to.x, -FARTHEST_M, FARTHEST_M), clamp(to.y, -FARTHEST_M, FARTHEST_M),
               clamp(to.z, LOWEST_M, FARTHEST_M)};
}

bool free_camera_handle(FreeCamera *camera, const WindowEvent *event) {
    bool dragged = event->kind == WINDOW_MOUSE_MOVE && event->button;
    if (event->kind == WINDOW_MOUSE_WHEEL) {
        move(camera, (Vec3){0, event->dy_px * WHEEL_M, 0});
    } else if (dragged && event->button == 1) {
        camera->yaw_rad += event->dx_px * TURN_RAD_PER_PX;
        camera->pitch_rad =
            clamp(camera->pitch_rad - event->dy_px * TURN_RAD_PER_PX, -STEEPEST_RAD, STEEPEST_RAD);
    } else if (dragged) {
        move(camera, (Vec3){event->dx_px * SLIDE_M_PER_PX, 0, -event->dy_px * SLIDE_M_PER_PX});
    }
    return dragged || event->kind == WINDOW_MOUSE_WHEEL;
}

bool free_camera_is_home(const FreeCamera *camera) {
    return vec3_length(camera->offset_m) == 0 && camera->yaw_rad == 0 && camera->pitch_rad == 0;
}

Pose free_camera_pose(const FreeCamera *camera, const Pose *subject) {
    Pose local = local_pose(camera);
    return (Pose){pose_to_world(subject, local.at), pose_direction(subject, local.right),
                  pose_direction(subject, local.forward), pose_direction(subject, local.up)};
}
