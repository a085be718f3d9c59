// A place and an orientation in the world.
#pragma once

#include "base/vec3.h"

typedef struct {
    Vec3 at;
    Vec3 right, forward, up; // unit vectors: the local x, y and z
} Pose;

static inline Vec3 pose_direction(const Pose *pose, Vec3 local) {
    return vec3_step(vec3_step(vec3_scale(pose->right, local.x), pose->forward, local.y), pose->up,
                     local.z);
}

static inline Vec3 pose_to_world(const Pose *pose, Vec3 local) {
    return vec3_add(pose->at, pose_direction(pose, local));
}

static inline Vec3 pose_to_local(const Pose *pose, Vec3 world) {
    Vec3 offset = vec3_sub(world, pose->at);
    return (Vec3){vec3_dot(offset, pose->right), vec3_dot(offset, pose->forward),
                  vec3_dot(offset, pose->up)};
}
