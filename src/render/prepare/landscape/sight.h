// What the eye can see in one frame: the view, cut off where the haze hides everything.
#pragma once

#include "render/prepare/setting.h"

enum { SIGHT_SIDES = 4, SIGHT_BANDS = 8 };

typedef struct {
    const Scene *scene;
    const View *view;
    const FrameSetting *setting;
    vec3s street_color;
    double eye_s_m; // unlike the scene's, it does not wrap on a loop
    double reach_m;
    double plain_from_m;      // from here on, the land's texture no longer shows
    Vec3 inward[SIGHT_SIDES]; // unit normals of the planes through the eye and the screen's edges
} Sight;

Sight sight_of(const Scene *scene, const View *view, const FrameSetting *setting);
// Whether any of a sphere may show. Its middle is measured from the eye.
bool sight_meets(const Sight *sight, Vec3 middle, double radius_m);
// What blends is drawn from far to near, in bands of distance. Band 0 is the farthest. The place is
// measured from the eye, and its height does not count.
int sight_band(Vec3 at);

// From 1 nearby to 0 where drawing stops, so that nothing pops in there.
static inline float sight_fade(const Sight *sight, float distance_m) {
    float reach_m = (float)sight->reach_m;
    return 1 - glm_smoothstep(0.8F * reach_m, reach_m, distance_m);
}

// What the lamps add to a matt white surface. Street lamps come ready summed, as lux.
// A rough surface has facets that face a grazing beam and the driver behind it, which is why
// headlights show a road at all. `roughness` is the share of it that faces any lamp.
vec3s sight_lamp_light(const Sight *sight, vec3s at, vec3s normal, float roughness,
                       float street_lux);
