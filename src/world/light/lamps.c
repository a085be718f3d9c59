#include "world/light/lamps.h"

#include "base/maths.h"

#define SHORTEST_FRAME_S 1e-6

// How long a square flash has been on since the start of cycle 0, in cycles.
static double square_lit_cycles(const Flash *flash, double cycles) {
    double into_s = (cycles - floor(cycles)) * flash->period_s;
    double whole_s = 0, part_s = 0, start_s = 0;
    for (int i = 0; i < flash->step_count; i++) {
        if (i % 2 == 0) {
            whole_s += flash->steps_s[i];
            part_s += clamp(into_s - start_s, 0, flash->steps_s[i]);
        }
        start_s += flash->steps_s[i];
    }
    return (floor(cycles) * whole_s + part_s) / flash->period_s;
}

// The integral of (1 + sin 2 pi u) / 2, which like a square flash is bright for the first half.
static double sine_lit_cycles(double cycles) {
    return 0.5 * cycles - cos(2 * M_PI * cycles) / (4 * M_PI);
}

double flash_mean_level(const Flash *flash, double phase, double from_s, double to_s) {
    if (flash->shape == FLASH_STEADY) return 1;
    double from = from_s / flash->period_s + phase + flash->phase;
    double to = from + fmax(to_s - from_s, SHORTEST_FRAME_S) / flash->period_s;
    double lit = flash->shape == FLASH_SINE
                     ? sine_lit_cycles(to) - sine_lit_cycles(from)
                     : square_lit_cycles(flash, to) - square_lit_cycles(flash, from);
    return lerp(flash->low, 1, clamp(lit / (to - from), 0, 1));
}

double lamp_peak_candela(const Stage *stage, const Lamp *lamp) {
    return lamp->candela * stage->params.lamp_gain;
}

double light_candela_toward(const Light *light, Vec3 point) {
    if (light->focus == 0) return light->candela;
    Vec3 offset = vec3_sub(point, light->at);
    double along = vec3_dot(offset, light->aim);
    return along > 0 ? light->candela * pow(along / vec3_length(offset), light->focus) : 0;
}

// The power of the cosine that falls to a half at the beam's edge.
static double beam_focus(double beam_deg) {
    return log(0.5) / log(cos(radians(fmin(beam_deg, 179) / 2)));
}

static double lamp_focus(const Lamp *lamp) {
    switch (lamp->source) {
    case SOURCE_POINT: return 0;
    case SOURCE_DIRECTIONAL: return 1;
    default: return beam_focus(lamp->beam_deg);
    }
}

static Vec3 lamp_aim(const Scene *scene, const Lamp *lamp, double time_s) {
    double right = radians(lamp->aim_right_deg), up = radians(lamp->aim_up_deg);
    if (lamp->source == SOURCE_BEACON)
        right += 2 * M_PI *
                 (lamp->rotate_hz * time_s + scene->stage->params.flash_phase + lamp->flash.phase);
    Vec3 local = {sin(right) * cos(up), -cos(right) * cos(up), sin(up)};
    return pose_direction(&scene->vehicle, local);
}

static double lamp_level(const Lamp *lamp, const Stage *stage, double from_s, double span_s) {
    const Params *params = &stage->params;
    if (!lamp->only_when_braking)
        return flash_mean_level(&lamp->flash, params->flash_phase, from_s, from_s + span_s);
    if (from_s < -1e-9) return 0; // a frame from before the onset must not betray it
    enum { STEPS = 64 };          // braking may end within the frame
    double step_s = span_s / STEPS, sum = 0;
    for (int i = 0; i < STEPS; i++) {
        double start_s = from_s + i * step_s;
        if (trajectory_is_braking(&stage->trajectory, start_s + step_s / 2))
            sum += flash_mean_level(&lamp->flash, params->flash_phase, start_s, start_s + step_s);
    }
    return sum / STEPS;
}

static double beacon_mean_candela_at_eye(const Scene *scene, const Lamp *lamp, Light light) {
    double beams_swept = fabs(lamp->rotate_hz) * scene->frame_s * 360 / lamp->beam_deg;
    int steps = (int)clamp(ceil(16 * beams_swept), 4, 20000);
    double step_s = scene->frame_s / steps, sum = 0;
    for (int i = 0; i < steps; i++) {
        double start_s = scene->time_s + i * step_s;
        light.aim = lamp_aim(scene, lamp, start_s + step_s / 2);
        light.candela =
            lamp_peak_candela(scene->stage, lamp) * lamp_level(lamp, scene->stage, start_s, step_s);
        sum += light_candela_toward(&light, scene->eye.at);
    }
    return sum / steps;
}

// One still beam stands for a beacon's sweep during the frame. It is widened by the sweep, and then
// scaled so that the eye gets exactly the sweep's mean, whatever the frame rate.
static Light swept_beam(const Scene *scene, const Lamp *lamp, Light light) {
    double wanted = beacon_mean_candela_at_eye(scene, lamp, light);
    double sweep_rad = 2 * M_PI * lamp->rotate_hz * scene->frame_s;
    double widening = 1 + light.focus * sweep_rad * sweep_rad / 12; // of the beam's variance
    light.focus /= widening;
    light.candela /= sqrt(widening);

    double given = light_candela_toward(&light, scene->eye.at);
    if (fmax(wanted, given) <= 1e-6 * lamp_peak_candela(scene->stage, lamp)) return light;
    if (wanted < 4 * given) {
        light.candela *= wanted / given;
    } else { // the frame is so long that the beam has gone much of the way round
        light.candela = wanted;
        light.focus = 0;
    }
    return light;
}

Light lamp_light(const Scene *scene, const Lamp *lamp) {
    Light light = {
        .at = pose_to_world(&scene->vehicle, (Vec3){lamp->right_m, 0, lamp->up_m}),
        .aim = lamp_aim(scene, lamp, scene->time_s + scene->frame_s / 2),
        .color = lamp->color,
        .candela = lamp_peak_candela(scene->stage, lamp) *
                   lamp_level(lamp, scene->stage, scene->time_s, scene->frame_s),
        .focus = lamp_focus(lamp),
    };
    return lamp->source == SOURCE_BEACON ? swept_beam(scene, lamp, light) : light;
}

// A car's halogen headlight, as one round beam. `side` is -1 for the left and 1 for the right.
static Light headlight(const Scene *scene, double side) {
    const Params *params = &scene->stage->params;
    bool high = params->headlights == HEADLIGHTS_HIGH;
    double dip_rad = radians(high ? 0 : 8);
    Color halogen = {1, 0.86, 0.66};
    return (Light){
        .at = pose_to_world(&scene->eye, (Vec3){0.7 * side, 1.8, 0.7 - params->eye_height_m}),
        .aim = pose_direction(&scene->eye, (Vec3){0, cos(dip_rad), -sin(dip_rad)}),
        .color = color_scale(halogen, 1 / color_luminance(halogen)),
        .candela = high ? 25000 : 6000,
        .focus = beam_focus(high ? 16 : 20),
    };
}

void lamps_add_to_scene(Scene *scene) {
    const Lights *lights = scene->stage->lights;
    for (size_t i = 0; i < lights->count; i++)
        scene->lights[i] = lamp_light(scene, &lights->lamps[i]);
    scene->lamp_count = scene->light_count = lights->count;
    scene->headlight_count = 0;
    if (scene->stage->params.headlights <= HEADLIGHTS_OFF) return;
    scene->lights[scene->light_count++] = headlight(scene, -1);
    scene->lights[scene->light_count++] = headlight(scene, 1);
    scene->headlight_count = SCENE_HEADLIGHT_COUNT;
}
