// How each flake looks. shaders/flakes_move.vert does the same on the GPU.
#include "snow/kernels.h"
#include "snow/kernels/lanes.h"

// Two Henyey-Greenstein lobes, one forward and one back.
#define ASYMMETRY 0.67F
#define BACK_SHARE 0.06F

int KERNEL(kernel_project)(const FlurrySetting *setting, Sheaf *sheaf) {
    const float *eye = setting->eye_velocity_mps;
    for (int i = 0; i < sheaf->count; i += LANES) {
        Lanes3 at = lanes_load3(sheaf->at[0] + i, sheaf->at[1] + i, sheaf->at[2] + i);
        Lanes3 velocity = {lanes_load(sheaf->velocity_mps[0] + i) - eye[0],
                           lanes_load(sheaf->velocity_mps[1] + i) - eye[1],
                           lanes_load(sheaf->velocity_mps[2] + i) - eye[2]};
        Lanes inverse = 1 / lanes_max(lanes_dot(at, setting->forward), lanes_all(FLAKE_NEAREST_M));
        Lanes x = lanes_dot(at, setting->right) * inverse, y = lanes_dot(at, setting->up) * inverse;
        Lanes away = lanes_dot(velocity, setting->forward), px_per_m = inverse * setting->focal_px;
        Lanes sweep = px_per_m * FLAKE_EXPOSURE_S;
        Lanes width = lanes_load(sheaf->diameter_m + i) * px_per_m;
        lanes_store(sheaf->x_px + i, x * setting->focal_px + 0.5F * setting->width_px);
        lanes_store(sheaf->y_px + i, y * setting->focal_px + 0.5F * setting->height_px);
        lanes_store(sheaf->dx_px + i, (lanes_dot(velocity, setting->right) - x * away) * sweep);
        lanes_store(sheaf->dy_px + i, (lanes_dot(velocity, setting->up) - y * away) * sweep);
        lanes_store(sheaf->width_px + i, width);
        lanes_store(sheaf->area_px + i, 0.7854F * width * width * lanes_load(sheaf->opacity + i));
    }
    int on_screen = 0;
    for (int i = 0; i < sheaf->count; i++)
        on_screen += (sheaf->x_px[i] >= 0) & (sheaf->x_px[i] < setting->width_px) &
                     (sheaf->y_px[i] >= 0) & (sheaf->y_px[i] < setting->height_px);
    return on_screen;
}

// (1 + g^2 - 2 g cos a)^-1.5, given 2 g cos a.
LANES_INLINE Lanes lobe(Lanes turn) {
    Lanes root = lanes_inverse_sqrt((1 + ASYMMETRY * ASYMMETRY) - turn);
    return root * root * root;
}

// About exp(depth), to divide by.
LANES_INLINE Lanes weakening(Lanes depth) {
    return 1 + depth * (1 + depth * (0.5F + depth * 0.25F));
}

// Allard's law to the flake, the phase function, and the air again on the way to the eye.
void KERNEL(kernel_light)(const FlurrySetting *setting, int first, int count, Sheaf *sheaf) {
    const float NORMAL = (1 - ASYMMETRY * ASYMMETRY) / (4 * (float)M_PI);
    const FlakeLight *lights = setting->lights + first;
    for (int i = 0; i < sheaf->count; i += LANES) {
        Lanes3 at = lanes_load3(sheaf->at[0] + i, sheaf->at[1] + i, sheaf->at[2] + i);
        Lanes squared = lanes_dot3(at, at) + 1e-6F, inverse = lanes_inverse_sqrt(squared);
        Lanes to_eye_m = squared * inverse, turn_scale = inverse * (-2 * ASYMMETRY);
        Lanes diameter = lanes_load(sheaf->diameter_m + i), soft = 0.09F + diameter * diameter / 8;
        Lanes3 sum = {{0}, {0}, {0}};
        for (const FlakeLight *light = lights; light < lights + count; light++) {
            Lanes3 ray = {at.x - light->at[0], at.y - light->at[1], at.z - light->at[2]};
            Lanes ray_squared = lanes_dot3(ray, ray);
            Lanes ray_inverse = lanes_inverse_sqrt(ray_squared + soft);
            Lanes turn = lanes_dot3(ray, at) * ray_inverse * turn_scale;
            Lanes path_m = to_eye_m + ray_squared * ray_inverse;
            Lanes share =
                ((1 - BACK_SHARE) * NORMAL * lobe(turn) + BACK_SHARE * NORMAL * lobe(-turn)) /
                ((ray_squared + soft) * weakening(path_m * setting->extinction_per_m));
            if (light->focus > 0) {
                // A narrow beam needs the cosine more exactly than an inverse root gives it.
                Lanes along = lanes_max(lanes_dot(ray, light->aim), lanes_all(0));
                Lanes cosine_squared = along * along / (ray_squared + 1e-6F);
                share *= lanes_power(lanes_clamp(cosine_squared, 1e-20F, 1), light->focus / 2);
            }
            sum = (Lanes3){sum.x + share * light->power[0], sum.y + share * light->power[1],
                           sum.z + share * light->power[2]};
        }
        Lanes brightness = lanes_load(sheaf->brightness + i);
        lanes_store(sheaf->color[0] + i, sum.x + brightness * setting->horizon[0]);
        lanes_store(sheaf->color[1] + i, sum.y + brightness * setting->horizon[1]);
        lanes_store(sheaf->color[2] + i, sum.z + brightness * setting->horizon[2]);
    }
}
