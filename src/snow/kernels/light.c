// The light that snow sends to the eye. shaders/flakes/light.glsl does the same on the GPU.
#include "base/lanes.h"
#include "snow/kernels.h"

typedef struct {
    Lanes3 at;
    Lanes to_eye_m, turn_scale;
    Lanes soft_m2; // levels the inverse square off near a lamp
    float extinction_per_m;
} Scatterer;

// (1 + g^2 - 2 g cos a)^-1.5, given 2 g cos a.
LANES_INLINE Lanes lobe(Lanes turn) {
    Lanes root = lanes_inverse_sqrt((1 + FLAKE_ASYMMETRY * FLAKE_ASYMMETRY) - turn);
    return root * root * root;
}

// About exp(depth), to divide by.
LANES_INLINE Lanes weakening(Lanes depth) {
    return 1 + depth * (1 + depth * (0.5F + depth * 0.25F));
}

LANES_INLINE Lanes3 ray_from(const FlakeLight *light, Lanes3 at) {
    return (Lanes3){at.x - light->at[0], at.y - light->at[1], at.z - light->at[2]};
}

// Allard's law to the flake, the phase function, and the air again on the way to the eye. Only the
// lanes in `which` get any.
LANES_INLINE void add_light(Lanes3 *sum, const Scatterer *flake, const FlakeLight *light,
                            Ints which) {
    const float NORMAL = (1 - FLAKE_ASYMMETRY * FLAKE_ASYMMETRY) / (4 * (float)M_PI);
    Lanes3 ray = ray_from(light, flake->at);
    Lanes squared = lanes_dot3(ray, ray), inverse = lanes_inverse_sqrt(squared + flake->soft_m2);
    Lanes turn = lanes_dot3(ray, flake->at) * inverse * flake->turn_scale;
    Lanes phase =
        (1 - FLAKE_BACK_SHARE) * NORMAL * lobe(turn) + FLAKE_BACK_SHARE * NORMAL * lobe(-turn);
    Lanes depth = (flake->to_eye_m + squared * inverse) * flake->extinction_per_m;
    Lanes share = phase / ((squared + flake->soft_m2) * weakening(depth));
    if (light->focus > 0) {
        // A narrow beam needs the cosine more exactly than an inverse root gives it.
        Lanes along = lanes_max(lanes_dot(ray, light->aim), lanes_all(0));
        Lanes cosine_squared = along * along / (squared + 1e-6F);
        share *= lanes_power(lanes_clamp(cosine_squared, 1e-20F, 1), light->focus / 2);
    }
    share = (Lanes)((Ints)share & which);
    *sum = (Lanes3){sum->x + share * light->power[0], sum->y + share * light->power[1],
                    sum->z + share * light->power[2]};
}

void KERNEL(kernel_light)(const Lighting *lighting, int first_group, int group_count,
                          FlakeBatch *batch) {
    const LightGroup *groups = lighting->groups + first_group;
    for (int i = 0; i < batch->count; i += LANES) {
        Lanes3 at = lanes_load3(batch->at[0] + i, batch->at[1] + i, batch->at[2] + i);
        Lanes squared = lanes_dot3(at, at) + 1e-6F, inverse = lanes_inverse_sqrt(squared);
        Lanes diameter = lanes_load(batch->diameter_m + i);
        Scatterer flake = {at, squared * inverse, inverse * (-2 * FLAKE_ASYMMETRY),
                           0.09F + diameter * diameter / 8, lighting->extinction_per_m};
        Lanes3 sum = {{0}, {0}, {0}};
        for (const LightGroup *group = groups; group < groups + group_count; group++) {
            Lanes3 ray = ray_from(&group->merged, at);
            Ints near = lanes_dot3(ray, ray) < group->near_m2;
            if (lanes_mask(~near)) add_light(&sum, &flake, &group->merged, ~near);
            if (!lanes_mask(near)) continue;
            for (int light = group->first; light < group->first + group->count; light++)
                add_light(&sum, &flake, &lighting->lights[light], near);
        }
        Lanes knees = lanes_max(sum.x, lanes_max(sum.y, sum.z)) * lighting->per_knee;
        Lanes squeeze = lanes_inverse_sqrt(1 + knees * knees);
        squeeze *= lanes_inverse_sqrt(squeeze);
        Lanes brightness = lanes_load(batch->brightness + i);
        lanes_store(batch->color[0] + i, sum.x * squeeze + brightness * lighting->sky[0]);
        lanes_store(batch->color[1] + i, sum.y * squeeze + brightness * lighting->sky[1]);
        lanes_store(batch->color[2] + i, sum.z * squeeze + brightness * lighting->sky[2]);
    }
}
