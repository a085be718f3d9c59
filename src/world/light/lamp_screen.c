#include "world/light/lamp_screen.h"

#include "base/maths.h"
#include "world/light/lamp_image.h"
#include "world/light/lamps.h"
#include "world/vehicle/contrast.h"

// The rig is unknown here. A usual frame decides how far a short flash is spread before it clips,
// and a face keeps its true size, which is the worst case for clipping.
static const double FRAME_S = 1.0 / 60, SMALLEST_RAD = 1e-6;
enum { MOST_FRAMES = 600 };
// asinh(x) / x, the glow's curve, is within 2% of straight up to this x.
static const double GLOW_STRAIGHT_UP_TO = 0.35;

// The display's tone curve: straight up to the knee, then a parabola that levels off at white.
static double toned(double light, double knee) {
    double over = clamp(light - knee, 0, 2 * (1 - knee));
    return fmin(light, 2 - knee) - (over > 0 ? over * over / (4 * (1 - knee)) : 0);
}

// A face is held to white before the tone curve.
static double toned_luminance(Color light, double knee) {
    return color_luminance((Color){toned(fmin(light.r, 1), knee), toned(fmin(light.g, 1), knee),
                                   toned(fmin(light.b, 1), knee)});
}

// The near bloom that lies over a face, for each unit of its flux. Each scale's kernel is spread
// over the face, a strip along each side and the corners, and levels off near white.
static double bloom_on_face(const LampImage *image, double exposure) {
    static const double LEVELLING[BLOOM_NEAR_SCALE_COUNT] = {0.8, 1.6};
    const double ALONG_A_LINE = 256.0 / 315, OVER_A_PLANE = M_PI / 5; // integrals of (1 - r^2)^4
    double width = image->width_rad, height = image->height_rad, sum = 0;
    for (size_t i = 0; i < BLOOM_NEAR_SCALE_COUNT; i++) {
        double radius = radians(BLOOM_SCALES[i].radius_deg);
        double spread_sr = width * height + ALONG_A_LINE * radius * (width + height) +
                           OVER_A_PLANE * radius * radius;
        double level = exposure * BLOOM_SCALES[i].share / spread_sr;
        sum += level / (1 + LEVELLING[i] * level * color_peak(image->bloom_flux));
    }
    return sum;
}

// In shares of the display's white, as the renderer draws it. A glaring face pales by up to half
// of white in its middle, and by 4/9 of that on average.
static Color face_as_drawn(const LampImage *image, double exposure) {
    double per_flux = exposure / (image->width_rad * image->height_rad);
    double glare = color_luminance(image->bloom_flux) * per_flux;
    double pale = 0.5 * glare / (glare + 2) * 4 / 9;
    Color bloom = color_scale(image->bloom_flux, bloom_on_face(image, exposure));
    return color_add(color_add(color_scale(image->shown_flux, per_flux), bloom),
                     (Color){pale, pale, pale});
}

static ScreenLight light_of_face(const Scene *scene, size_t index) {
    const Params *params = &scene->stage->params;
    LampImage image = lamp_image_of(scene, index, SMALLEST_RAD);
    double knee = contrast_knee(params), deg2_per_sr = pow(degrees(1), 2);
    double past_plume = 1 - params->plume;
    Color backdrop = color_scale(lamp_backdrop(scene), params->exposure);
    Color lit =
        color_add(backdrop, color_scale(face_as_drawn(&image, params->exposure), past_plume));
    double added = toned_luminance(lit, knee) - toned_luminance(backdrop, knee);
    return (ScreenLight){added * image.width_rad * image.height_rad * deg2_per_sr,
                         color_luminance(image.flux) * params->exposure * past_plume * deg2_per_sr,
                         image.clipped};
}

// A lamp that both turns and flashes may never repeat, and ten cycles stand for its mean.
static double cycle_s(const Lamp *lamp) {
    double flash_s = lamp->flash.shape == FLASH_STEADY ? 0 : lamp->flash.period_s;
    bool turns = lamp->source == SOURCE_BEACON && lamp->rotate_hz != 0;
    double turn_s = turns ? 1 / fabs(lamp->rotate_hz) : 0;
    return fmax(fmax(flash_s, turn_s), FRAME_S) * (flash_s > 0 && turns ? 10 : 1);
}

static void add_lamp(ScreenLight *sum, Scene *scene, size_t index) {
    const Lamp *lamp = &scene->stage->lights->lamps[index];
    int frames = (int)fmin(round(cycle_s(lamp) / FRAME_S), MOST_FRAMES);
    scene->frame_s = cycle_s(lamp) / frames;
    ScreenLight face = {0};
    double face_candela = 0;
    for (int frame = 0; frame < frames; frame++) {
        scene->time_s = frame * scene->frame_s;
        scene->lights[index] = lamp_light(scene, lamp);
        scene->time_s = 0; // the backdrop stays the onset's
        double candela = light_candela_toward(&scene->lights[index], scene->eye.at);
        if (fabs(candela - face_candela) > 1e-9 * candela) face = light_of_face(scene, index);
        face_candela = candela;
        sum->shown_deg2 += face.shown_deg2 / frames;
        sum->asked_deg2 += face.asked_deg2 / frames;
        sum->clipped |= face.clipped;
    }
}

ScreenLight lamps_screen_light(const Stage *stage) {
    Scene scene;
    scene_straight_ahead(stage, trajectory_at(&stage->trajectory, 0).gap_m, &scene);
    ScreenLight sum = {0};
    for (size_t i = 0; i < scene.lamp_count; i++)
        if (!stage->lights->lamps[i].only_when_braking) add_lamp(&sum, &scene, i);
    return sum;
}

static bool faces_overlap(const Lamp *a, const Lamp *b) {
    return 2 * fabs(a->right_m - b->right_m) < a->width_m + b->width_m &&
           2 * fabs(a->up_m - b->up_m) < a->height_m + b->height_m;
}

static double gain_that_fills(double room, double light) {
    return light > 0 ? fmax(room, 0) / light : INFINITY;
}

// With every lamp at its peak and aimed at the eye, as a bend or a beacon's turn can have it. The
// plume comes and goes, so it makes no room.
static double fitting_gain_at(const Stage *stage, double time_s, double gap_m) {
    const Lamp *lamps = stage->lights->lamps;
    Scene scene;
    scene_straight_ahead(stage, fmax(gap_m, COLLISION_GAP_M), &scene);
    scene.time_s = time_s;
    Color faces[LIMIT_LAMPS], halos = {0};
    for (size_t i = 0; i < scene.lamp_count; i++) {
        scene.lights[i].candela = lamps[i].candela;
        scene.lights[i].focus = 0;
        LampImage image = lamp_image_of(&scene, i, SMALLEST_RAD);
        faces[i] = color_scale(image.flux, 1 / (image.width_rad * image.height_rad));
        halos = color_add(halos, color_scale(image.halo, 1 / image.halo_core_rad));
    }
    double white = 1 / stage->params.exposure, knee = white * contrast_knee(&stage->params);
    double gain = gain_that_fills(GLOW_STRAIGHT_UP_TO * GLOW_KNEE * white, color_peak(halos));
    Color backdrop = lamp_backdrop(&scene);
    for (size_t i = 0; i < scene.lamp_count; i++) {
        Color light = halos;
        for (size_t j = 0; j < scene.lamp_count; j++)
            if (faces_overlap(&lamps[i], &lamps[j])) light = color_add(light, faces[j]);
        gain = fmin(gain, gain_that_fills(knee - backdrop.r, light.r));
        gain = fmin(gain, gain_that_fills(knee - backdrop.g, light.g));
        gain = fmin(gain, gain_that_fills(knee - backdrop.b, light.b));
    }
    return gain;
}

// To three figures, so that it reads well and owes nothing to libm's last bit.
static double rounded_down(double gain) {
    if (gain <= 0) return 0;
    double steps_per_unit = round(pow(10, 2 - floor(log10(gain))));
    return floor(gain * steps_per_unit) / steps_per_unit;
}

// A face is brightest when it is nearest, and the haze behind it when it is farthest.
double lamps_fitting_gain(const Stage *stage) {
    const Params *params = &stage->params;
    MotionBounds bounds = script_bounds(params);
    double first_s = -params->foreperiod_s, last_s = params->timeout_s;
    bool closes = trajectory_at(&stage->trajectory, last_s).gap_m <
                  trajectory_at(&stage->trajectory, first_s).gap_m;
    double at_nearest = fitting_gain_at(stage, closes ? last_s : first_s, bounds.nearest_m);
    double at_farthest = fitting_gain_at(stage, closes ? first_s : last_s, bounds.farthest_m);
    return rounded_down(fmin(fmin(at_nearest, at_farthest), 1));
}

bool factor_sets_lamps(const Factor *factor) {
    return factor_sets(factor, PARAM_AT(lights)) || factor_sets(factor, PARAM_AT(lamp_gain));
}
