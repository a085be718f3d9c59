#include "render/prepare/landscape/posts.h"

#include "base/maths.h"

// Bars fade out as they grow this thin, long after they have stopped showing.
static const double THINNEST_RAD = 0.00009;

// In whites of the display. Much more would be clipped into a flickering dot.
static const float BRIGHTEST = 2.5F, LENS = 6;

enum { UNSEEN = -1, CORNER_COUNT = 4 };

typedef struct SeenBar {
    const Bar *bar;
    int band;
} SeenBar;

void posts_prepare(Posts *posts, const Site *site, const Stage *stage) {
    furniture_prepare(&posts->furniture, site, stage);
    banded_mesh_reserve(&posts->banded, posts->furniture.count, CORNER_COUNT);
    RESERVE(posts->seen, posts->seen_capacity, posts->furniture.count);
    clumps_empty(&posts->clumps);
    for (const Bar *bar = posts->furniture.bars; posts->clumps.count < posts->furniture.count;
         bar++)
        clumps_add(&posts->clumps, bar->from,
                   vec3_length(vec3_sub(bar->to, bar->from)) + bar->width_m);
}

void posts_release(Posts *posts) {
    furniture_release(&posts->furniture);
    banded_mesh_release(&posts->banded);
    clumps_release(&posts->clumps);
    free(posts->seen);
}

static Vec3 middle_from_eye(const Sight *sight, const Bar *bar) {
    return vec3_sub(vec3_scale(vec3_add(bar->from, bar->to), 0.5), sight->view->eye.at);
}

static int band_of(const Sight *sight, const Bar *bar) {
    Vec3 middle = middle_from_eye(sight, bar);
    double radius_m = vec3_length(vec3_sub(bar->to, bar->from)) / 2 + bar->width_m;
    bool faded = vec3_length(middle) - radius_m > bar->width_m / THINNEST_RAD;
    return faded || !sight_meets(sight, middle, radius_m) ? UNSEEN : sight_band(middle);
}

static vec3s color_at(const Sight *sight, const Bar *bar, vec3s at) {
    const FrameSetting *setting = sight->setting;
    const Finish *finish = bar->finish;
    vec3s normal = glms_vec3_normalize((vec3s){{-at.x, -at.y, 1e-3F}});
    vec3s lit = glms_vec3_add(setting_sky_light(setting, normal),
                              sight_lamp_light(sight, at, normal, 0, (float)bar->street_lux));
    if (finish->retroreflection > 0)
        lit = glms_vec3_muladds(setting_illuminance(setting, setting->lamp_count,
                                                    setting->headlight_count, at, normal, 0),
                                (float)(finish->retroreflection / M_PI), lit);
    lit = glms_vec3_mul(lit, floats_of_color(finish->color));
    lit = glms_vec3_divs(lit, glm_max(floats_luminance(lit) * setting->exposure / BRIGHTEST, 1));
    lit =
        glms_vec3_muladds(sight->street_color, (float)finish->glow * LENS / setting->exposure, lit);
    float distance_m = glms_vec3_norm(at);
    return floats_mix(setting->horizon, lit,
                      setting_transmittance(setting, distance_m) * sight_fade(sight, distance_m));
}

// A strip that faces the eye, and is larger than the bar by the blur all round.
static void add_strip(BandedMesh *banded, const Sight *sight, const Bar *bar) {
    Vec3 half = vec3_scale(vec3_sub(bar->to, bar->from), 0.5);
    double half_length_m = vec3_length(half);
    Vec3 middle = middle_from_eye(sight, bar);
    Vec3 along = vec3_scale(half, 1 / half_length_m), across = vec3_cross(middle, along);
    across = vec3_scale(across, 1 / (vec3_length(across) + 1e-9));
    for (int end = -1; end <= 1; end += 2) {
        double distance_m = clamp(vec3_length(vec3_step(middle, half, end)), VIEW_NEAR_M, INFINITY);
        double blur_m = bar->finish->blur_px * distance_m / sight->view->focal_px;
        double half_size[2] = {bar->width_m / 2 / blur_m, half_length_m / blur_m};
        double opacity = smoothstep(THINNEST_RAD, 2 * THINNEST_RAD, bar->width_m / distance_m);
        double y = end * (half_size[1] + 0.5);
        Vec3 tip = vec3_step(middle, along, y * blur_m);
        vec4s color =
            glms_vec4_scale(glms_vec4(color_at(sight, bar, floats_of(tip)), 1), (float)opacity);
        for (int side = 1; side >= -1; side -= 2) {
            double x = end * side * (half_size[0] + 0.5);
            mesh_add(&banded->mesh,
                     &(SceneryVertex){.at = floats_of(vec3_step(tip, across, x * blur_m)),
                                      .light = color,
                                      .place = {{(float)x, (float)y, (float)half_size[0],
                                                 (float)half_size[1]}}});
        }
    }
    index_list_add_polygon(&banded->triangles, &banded->mesh, CORNER_COUNT);
}

void posts_gather(Posts *posts, const Sight *sight) {
    BandedMesh *banded = &posts->banded;
    size_t count = 0;
    for (size_t i = 0; (i = clumps_next_seen(&posts->clumps, i, sight)) < posts->clumps.count;
         i++) {
        const Bar *bar = &posts->furniture.bars[i];
        posts->seen[count] = (SeenBar){bar, band_of(sight, bar)};
        count += posts->seen[count].band != UNSEEN;
    }
    banded->mesh.count = banded->triangles.count = 0;
    for (int band = 0; band < SIGHT_BANDS; band++) {
        for (size_t i = 0; i < count; i++)
            if (posts->seen[i].band == band) add_strip(banded, sight, posts->seen[i].bar);
        banded->band_starts[band + 1] = banded->triangles.count;
    }
}
