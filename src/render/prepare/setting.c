#include "render/prepare/setting.h"

#include "world/weather/air.h"

// A fifteenth of the darkest code of an sRGB display, as a share of its white.
static const float UNSEEN_SHARE = 2e-5F;

static mat4s clip_from_world(const View *view) {
    float across = (float)(2 * view->focal_px / view->width);
    float upward = (float)(2 * view->focal_px / view->height);
    mat4s clip_from_eye = {
        {{across, 0, 0, 0}, {0, 0, 1, 1}, {0, upward, 0, 0}, {0, 0, (float)(-2 * VIEW_NEAR_M), 0}}};
    Pose turned = view->eye;
    turned.at = (Vec3){0};
    return glms_mat4_mul(clip_from_eye, glms_mat4_transpose(floats_of_pose(&turned)));
}

void setting_take(FrameSetting *setting, const Scene *scene, const View *view, DrawnHaze drawn) {
    const Params *params = &scene->stage->params;
    const Sky *sky = &scene->stage->sky;
    *setting = (FrameSetting){
        .clip_from_world = clip_from_world(view),
        .eye_right = floats_of(view->eye.right),
        .eye_forward = floats_of(view->eye.forward),
        .eye_up = floats_of(view->eye.up),
        .focal_px = (float)view->focal_px,
        .width_px = (float)view->width,
        .height_px = (float)view->height,
        .exposure = (float)params->exposure,
        .veil = (float)params->veil,
        .extinction_per_m = (float)air_extinction_per_m(params->visibility_m),
        .drawn_extinction_per_m = (float)drawn.extinction_per_m,
        .drawn_range_m = (float)drawn.range_m,
        .horizon = floats_of_color(sky->horizon),
        .ambient_up = floats_of_color(sky->ambient_up),
        .ambient_down = floats_of_color(sky->ambient_down),
        .toward_sun = floats_of(sky->toward_sun),
        .sunlight = floats_of_color(sky->sunlight),
        .toward_moon = floats_of(sky->toward_moon),
        .moonlight = floats_of_color(sky->moonlight),
        .lamp_count = (int32_t)scene->lamp_count,
        .headlight_count = (int32_t)scene->headlight_count,
        .light_count = (int32_t)scene->light_count,
    };
    for (size_t i = 0; i < scene->light_count; i++) {
        const Light *light = &scene->lights[i];
        vec3s power =
            floats_of_color(color_scale(light->color, light->candela / params->horizon_cd_m2));
        setting->lights[i] = (PointLight){.at = floats_of(vec3_sub(light->at, view->eye.at)),
                                          .focus = (float)light->focus,
                                          .aim = floats_of(light->aim),
                                          .power = power,
                                          .unseen_m2 = glms_vec3_max(power) * setting->exposure /
                                                       (GLM_PIf * UNSEEN_SHARE)};
    }
}

vec3s setting_illuminance(const FrameSetting *setting, int first, int count, vec3s at, vec3s normal,
                          float roughness) {
    vec3s sum = {{0}};
    for (const PointLight *light = &setting->lights[first]; count > 0; count--, light++) {
        vec3s offset = glms_vec3_sub(at, light->at);
        float squared = glms_vec3_norm2(offset) + 1e-6F;
        if (squared > light->unseen_m2) continue;
        float distance_m = sqrtf(squared), inverse = 1 / distance_m;
        float facing = glm_lerp(-glms_vec3_dot(normal, offset) * inverse, 1, roughness);
        float along = light->focus > 0 ? glms_vec3_dot(offset, light->aim) * inverse : 1;
        if (facing <= 0 || along <= 0) continue;
        float beam = light->focus > 0 ? light->focus * logf(along) : 0;
        float share = expf(glm_max(beam - setting->extinction_per_m * distance_m, -60));
        sum = glms_vec3_muladds(light->power, facing * share / (squared + LAMP_SOFTNESS_M2), sum);
    }
    return sum;
}
