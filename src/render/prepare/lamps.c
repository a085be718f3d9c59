#include "render/prepare/lamps.h"

#include "base/maths.h"
#include "world/light/lamp_image.h"

_Static_assert(BLOOM_SCALE_COUNT == 4 && BLOOM_NEAR_SCALE_COUNT == 2, "as LampSprite has them");

// About half the radius of the narrowest scale that the glow holds.
static const double GLOW_TEXEL_DEG = 0.27;
// A face two pixels wide always covers one whole, so its peak is as steady as its sum.
static const double SMALLEST_FACE_PX = 2;
// Bloom is sampled at pixels' centres, where a tighter one would twinkle.
static const double SMALLEST_BLOOM_PX = 3;

void lamp_sprites_init(LampSprites *lamps, const View *view) {
    double texel_px = fmax(radians(GLOW_TEXEL_DEG) * view->focal_px, 1);
    *lamps = (LampSprites){.glow_width = (int)ceil(view->width / texel_px),
                           .glow_height = (int)ceil(view->height / texel_px),
                           .halo_width_px = (float)(HALO_WIDTH_RAD * view->focal_px)};
    for (int i = 0; i < BLOOM_SCALE_COUNT; i++)
        lamps->bloom_radii_px[i] =
            (float)fmax(radians(BLOOM_SCALES[i].radius_deg) * view->focal_px, SMALLEST_BLOOM_PX);
}

// Bloom spreads from the face's edge, so that a bar glows all along its length. It then covers the
// face's area, a strip along each side, and the corners.
static void set_bloom_peaks(LampSprite *sprite, const LampSprites *lamps, double exposure) {
    // Of the near shape and the wide one: its integral along a line, and over the plane.
    static const double LINE[2] = {256.0 / 315, M_PI / 2}, PLANE[2] = {M_PI / 5, M_PI};
    // By eye: the near scales level off close to white, or at night each would be a hard disc.
    static const double LEVELLING[BLOOM_SCALE_COUNT] = {0.8, 1.6, 0, 0};
    double width = sprite->size[0], height = sprite->size[1];
    double strongest = exposure * glms_vec3_max(sprite->bloom_flux);
    for (int i = 0; i < BLOOM_SCALE_COUNT; i++) {
        double radius = lamps->bloom_radii_px[i];
        int wide = i >= BLOOM_NEAR_SCALE_COUNT;
        double peak =
            BLOOM_SCALES[i].share / (width * height + LINE[wide] * radius * (width + height) +
                                     PLANE[wide] * radius * radius);
        sprite->bloom_peaks[i] = (float)(peak / (1 + strongest * peak * LEVELLING[i]));
    }
}

static LampSprite sprite_of(const LampSprites *lamps, const LampImage *image, const Scene *scene,
                            size_t index, const View *view, double flakes_depth) {
    const Params *params = &scene->stage->params;
    Vec3 at = scene->lights[index].at;
    ViewPoint centre = view_project(view, at);
    ViewPoint above = view_project(view, vec3_step(at, scene->vehicle.up, 0.01));
    double tilt = atan2(above.x - centre.x, above.y - centre.y);
    // Away from the middle of a flat screen, a pixel spans a smaller angle.
    double stretch = vec3_length(vec3_sub(at, view->eye.at)) / centre.depth_m;
    double px_per_rad = view->focal_px * stretch, px_per_sr = px_per_rad * px_per_rad * stretch;
    double width = image->width_rad * px_per_rad, height = image->height_rad * px_per_rad;
    // A street lamp belongs to the landscape, which has its face and lies under the veil. The
    // flakes drawn over a vehicle's lamp do part of the dimming that its flux already counts.
    bool on_vehicle = index < scene->lamp_count;
    double face = on_vehicle ? px_per_sr * exp(flakes_depth) / (width * height) : 0;
    double unveiled = on_vehicle ? 1 : 1 - params->veil;
    Color bloom_flux = color_scale(image->bloom_flux, px_per_sr * unveiled);
    // A display cannot brighten a saturated colour, so a glaring face pales, as it does on film.
    double glare = color_luminance(bloom_flux) * params->exposure / (width * height);

    LampSprite sprite = {
        .centre = {(float)centre.x, (float)centre.y},
        // Neither its own fitting nor the road below it hides a lamp.
        .hidden_m = (float)fmax(0.9 * centre.depth_m - 1, VIEW_NEAR_M),
        .halo_core = (float)(pow(image->halo_core_rad * px_per_rad, 2) +
                             0.1 * (width * width + height * height)),
        .up = {(float)sin(tilt), (float)cos(tilt)},
        .size = {(float)width, (float)height},
        .face = floats_of_color(color_scale(image->shown_flux, face)),
        .pale = (float)(0.5 * glare / (glare + 2) / params->exposure),
        .bloom_flux = floats_of_color(bloom_flux),
        .reach = 1 + (glare > 0 ? lamps->bloom_radii_px[BLOOM_NEAR_SCALE_COUNT - 1] : 0),
        .halo = floats_of_color(color_scale(image->halo, px_per_rad * unveiled)),
    };
    set_bloom_peaks(&sprite, lamps, params->exposure);
    return sprite;
}

static vec3s headroom_of(const Scene *scene, double flakes_depth) {
    double white = 1 / scene->stage->params.exposure;
    Color room = color_add((Color){white, white, white}, color_scale(lamp_backdrop(scene), -1));
    double let_through = exp(-flakes_depth) * (1 - scene->stage->params.plume);
    return floats_of_color(color_scale(room, 1 / fmax(let_through, 0.01)));
}

void lamp_sprites_take(LampSprites *lamps, const Scene *scene, const View *view,
                       double flakes_depth) {
    lamps->count = 0;
    lamps->clipped = false;
    for (size_t i = 0; i < scene->light_count; i++) {
        bool is_lamp = i < scene->lamp_count;
        if (!is_lamp && i < scene->lamp_count + scene->headlight_count) continue;
        if (view_project(view, scene->lights[i].at).depth_m < 1) continue;
        LampImage image = lamp_image_of(scene, i, SMALLEST_FACE_PX / view->focal_px);
        if (color_luminance(image.flux) <= 0) continue;
        lamps->sprites[lamps->count++] = sprite_of(lamps, &image, scene, i, view, flakes_depth);
        lamps->clipped |= is_lamp && image.clipped;
    }
    lamps->headroom = headroom_of(scene, flakes_depth);
}
