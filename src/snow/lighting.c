#include "snow/lighting.h"

#include "world/weather/air.h"

static const double GROUP_SPAN_M = 6;

static FlakeLight flake_light(const Scene *scene, Vec3 at, const Light *beam, Color candela) {
    Vec3 from_eye = vec3_sub(at, scene->eye.at);
    Color power = color_scale(candela, 1 / scene->stage->params.horizon_cd_m2);
    return (FlakeLight){{(float)from_eye.x, (float)from_eye.y, (float)from_eye.z},
                        (float)beam->focus,
                        {(float)beam->aim.x, (float)beam->aim.y, (float)beam->aim.z},
                        {(float)power.r, (float)power.g, (float)power.b}};
}

static bool may_join(const Light *a, const Light *b) {
    return a->focus == b->focus && (a->focus == 0 || vec3_dot(a->aim, b->aim) > 0.99999) &&
           vec3_length(vec3_sub(a->at, b->at)) < GROUP_SPAN_M;
}

static void add_group(Lighting *lighting, const Scene *scene, const Light *lights, size_t count) {
    LightGroup *group = &lighting->groups[lighting->group_count];
    *group = (LightGroup){.first = lighting->group_count ? group[-1].first + group[-1].count : 0};
    Vec3 middle = {0};
    Color sum = {0};
    double candela = 0, radius_m = 0;
    for (const Light *light = lights; light < lights + count; light++) {
        if (light->candela <= 0) continue;
        Color own = color_scale(light->color, light->candela);
        lighting->lights[group->first + group->count++] = flake_light(scene, light->at, light, own);
        candela += light->candela;
        sum = (Color){sum.r + own.r, sum.g + own.g, sum.b + own.b};
        middle = vec3_step(middle, vec3_sub(light->at, middle), light->candela / candela);
    }
    if (group->count == 0) return;
    for (const Light *light = lights; light < lights + count; light++)
        if (light->candela > 0) radius_m = fmax(radius_m, vec3_length(vec3_sub(light->at, middle)));
    group->merged = flake_light(scene, middle, lights, sum);
    // The group must look small beside both the forward lobe and its own beam.
    group->near_m2 = (float)(radius_m * radius_m * (30 + 6 * lights->focus));
    lighting->group_count++;
}

static void add_groups(Lighting *lighting, const Scene *scene, size_t first, size_t end) {
    for (size_t next = first; first < end; first = next) {
        while (next < end && may_join(&scene->lights[first], &scene->lights[next])) next++;
        if (next == first) next++;
        add_group(lighting, scene, scene->lights + first, next - first);
    }
}

// As bright as the horizon, as Koschmieder's law needs, but nearer the hue of the snow that lies.
static Color sky_color(const Sky *sky) {
    Color lying = color_mix(sky->ambient_up, sky->sunlight, 0.3);
    return color_mix(sky->horizon, color_scale(lying, 1 / color_luminance(lying)), 0.7);
}

void lighting_take(Lighting *lighting, const Scene *scene) {
    const Stage *stage = scene->stage;
    lighting->group_count = 0;
    add_group(lighting, scene, scene->lights + scene->lamp_count, scene->headlight_count);
    lighting->headlights = lighting->group_count - 1;
    add_groups(lighting, scene, 0, scene->lamp_count);
    add_groups(lighting, scene, scene->lamp_count + scene->headlight_count, scene->light_count);
    Color sky = sky_color(&stage->sky);
    lighting->sky[0] = (float)sky.r;
    lighting->sky[1] = (float)sky.g;
    lighting->sky[2] = (float)sky.b;
    lighting->extinction_per_m = (float)air_extinction_per_m(stage->params.visibility_m);
    lighting->per_knee = (float)(stage->params.exposure / FLAKE_KNEE);
}
