// The free-look camera: an offset from the subject's eye, which it travels with.
#pragma once

#include "platform/window.h"
#include "world/pose.h"

// {0} is the subject's own view.
typedef struct {
    Vec3 offset_m; // right, forward and up of the subject's eye
    double yaw_rad, pitch_rad;
} FreeCamera;

// Dragging looks around, dragging with the right button slides, and the wheel moves ahead. Returns
// whether the event moved the camera.
bool free_camera_handle(FreeCamera *camera, const WindowEvent *event);
bool free_camera_is_home(const FreeCamera *camera);
Pose free_camera_pose(const FreeCamera *camera, const Pose *subject);
