// A pinhole camera. Pixels are counted as OpenGL does, from the bottom-left corner, so a pixel's
// centre is at a half and the eye looks at (width / 2, height / 2).
#pragma once

#include "world/pose.h"

#define VIEW_NEAR_M 0.4

typedef struct {
    int width, height;
    double focal_px;
    Pose eye;
} View;

typedef struct {
    double x, y;    // pixels; meaningless unless depth_m is positive
    double depth_m; // along the line of sight
} ViewPoint;

typedef struct {
    int x, y, width, height;
} PixelRect;

static inline double view_focal_px(int width, double fov_deg) {
    return 0.5 * width / tan(fov_deg * M_PI / 360);
}

static inline ViewPoint view_project(const View *view, Vec3 world) {
    Vec3 local = pose_to_local(&view->eye, world);
    double px_per_m = view->focal_px / local.y;
    return (ViewPoint){0.5 * view->width + local.x * px_per_m,
                       0.5 * view->height + local.z * px_per_m, local.y};
}
