// What the eye can see in one frame: the view, cut off where the haze hides everything.
#pragma once

#include "render/gl.h"
#include "world/scene.h"
#include "world/view.h"

enum { SIGHT_SIDES = 4, SIGHT_BANDS = 8 };

typedef struct {
    const Scene *scene;
    const View *view;
    double eye_s_m; // unlike the scene's, it does not wrap on a loop
    double reach_m;
    double plain_from_m;      // from here on, the land's texture no longer shows
    Vec3 inward[SIGHT_SIDES]; // unit normals of the planes through the eye and the screen's edges
} Sight;

Sight sight_of(const Scene *scene, const View *view);
// Whether any of a sphere may show. Its middle is measured from the eye.
bool sight_meets(const Sight *sight, Vec3 middle, double radius_m);
// What blends is drawn from far to near, in bands of distance. Band 0 is the farthest. The place is
// measured from the eye, and its height does not count.
int sight_band(Vec3 at);
// Puts a program in use, with the uniforms of shaders/landscape/light.glsl set.
void sight_use_program(const Sight *sight, GLuint program);
