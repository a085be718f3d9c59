// The laws of shaders/frame.glsl, for several places at once.
#pragma once

#include "base/lanes.h"
#include "render/prepare/setting.h"

LANES_INLINE Lanes luminance_of(Lanes3 color) {
    return lanes_dot(color, (const float[]){LUMINANCE_WEIGHTS});
}

LANES_INLINE Lanes3 turned(const mat4s *matrix, Lanes3 direction) {
    Lanes3 sum = lanes3_scale(lanes3_all(matrix->raw[0]), direction.x);
    sum = lanes3_step(sum, lanes3_all(matrix->raw[1]), direction.y);
    return lanes3_step(sum, lanes3_all(matrix->raw[2]), direction.z);
}

LANES_INLINE Lanes3 moved(const mat4s *matrix, Lanes3 at) {
    return lanes3_add(turned(matrix, at), lanes3_all(matrix->raw[3]));
}

// The lines of sight through the pixels from (x, y), one metre deep.
LANES_INLINE Lanes3 sight_lines(const FrameSetting *setting, int x, int y) {
    float per_px = 1 / setting->focal_px;
    vec3s row =
        glms_vec3_muladds(setting->eye_up, ((float)y + 0.5F - 0.5F * setting->height_px) * per_px,
                          setting->eye_forward);
    Lanes across = lanes_from_ints(lanes_numbers()) + ((float)x + 0.5F - 0.5F * setting->width_px);
    return lanes3_step(lanes3_all(row.raw), lanes3_all(setting->eye_right.raw), across * per_px);
}

LANES_INLINE Lanes haze_transmittance(const FrameSetting *setting, Lanes distance_m) {
    return lanes_exp(setting->drawn_extinction_per_m *
                         lanes_min(distance_m, lanes_all(setting->drawn_range_m)) -
                     setting->extinction_per_m * distance_m);
}

LANES_INLINE Lanes3 sky_light(const FrameSetting *setting, Lanes3 normal) {
    Lanes3 light = lanes3_mix(lanes3_all(setting->ambient_down.raw),
                              lanes3_all(setting->ambient_up.raw), 0.5F + 0.5F * normal.z);
    light = lanes3_step(light, lanes3_all(setting->sunlight.raw),
                        lanes_max(lanes_dot(normal, setting->toward_sun.raw), lanes_all(0)));
    return lanes3_step(light, lanes3_all(setting->moonlight.raw),
                       lanes_max(lanes_dot(normal, setting->toward_moon.raw), lanes_all(0)));
}

// Allard's law: the share of a light's power that falls on a surface that faces it. `travel` is the
// way that the light goes.
LANES_INLINE Lanes light_share(const FrameSetting *setting, const PointLight *light, Lanes3 at,
                               Lanes3 *travel) {
    Lanes3 offset = lanes3_sub(at, lanes3_all(light->at.raw));
    Lanes squared = lanes_dot3(offset, offset) + 1e-6F, distance_m = lanes_sqrt(squared);
    *travel = lanes3_scale(offset, 1 / distance_m);
    Lanes power = distance_m * -setting->extinction_per_m;
    if (light->focus > 0)
        power += light->focus *
                 lanes_log(lanes_max(lanes_dot(*travel, light->aim.raw), lanes_all(1e-20F)));
    return lanes_exp(power) / (squared + LAMP_SOFTNESS_M2);
}

// What lights `first` up to `end` add to a matt white surface.
LANES_INLINE Lanes3 lamp_light(const FrameSetting *setting, Lanes3 at, Lanes3 normal, int first,
                               int end) {
    Lanes3 sum = {{0}, {0}, {0}};
    for (const PointLight *light = setting->lights + first; light < setting->lights + end;
         light++) {
        if (light->unseen_m2 <= 0) continue;
        Lanes3 travel;
        Lanes share = light_share(setting, light, at, &travel);
        share *= lanes_max(-lanes_dot3(normal, travel), lanes_all(0)) * GLM_1_PIf;
        sum = lanes3_step(sum, lanes3_all(light->power.raw), share);
    }
    return sum;
}

// Moves a colour toward a neutral of the same luminance until no channel passes the ceiling.
LANES_INLINE Lanes3 desaturated_under(Lanes3 color, Lanes3 neutral, float ceiling) {
    if (!lanes_mask(lanes_peak(color) > ceiling)) return color;
    const Lanes colors[3] = {color.x, color.y, color.z},
                neutrals[3] = {neutral.x, neutral.y, neutral.z};
    Lanes share = lanes_all(1);
    for (int i = 0; i < 3; i++) {
        Lanes room = lanes_max(ceiling - neutrals[i], lanes_all(0)) /
                     lanes_max(colors[i] - neutrals[i], lanes_all(1e-6F));
        share = lanes_choose(colors[i] > neutrals[i], lanes_min(room, share), share);
    }
    return lanes3_mix(neutral, color, share);
}
