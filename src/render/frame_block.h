// The uniform block of shaders/frame.glsl.
#pragma once

#include "render/flakes/flakes.h"
#include "world/scene.h"
#include "world/view.h"

// What the depth buffer holds for a point this far along the line of sight.
double frame_depth_value(double depth_m);

// Release it with glDeleteBuffers.
GLuint frame_block_create(void);
void frame_block_update(GLuint block, const Scene *scene, const View *view, DrawnHaze drawn);
