// The road's surface. shaders/scenery/road.frag is its twin, and explains each step.
#include "render/cpu/kernels/lighting.h"
#include "render/cpu/kernels/run.h"
#include "render/prepare/materials.h"

// The markings barely change along a run, so they are taken at its first pixel.
enum { CENTRE_LINE = DETAIL, NEAR_EDGE, FAR_EDGE, LANE_WIDTH };

typedef struct {
    Lanes size, per_size; // of a pixel, across the road
    Lanes in_lane, outside, rut;
    Lanes cover, snow;
    Lanes3 color;
    Lanes gloss, pool;
} RoadPixels;

LANES_INLINE void lay_snow(RoadPixels *road, const Run *run, const SceneryLook *look,
                           const RunPixels *pixels, Lanes noise) {
    float lane_m = run->values[LANE_WIDTH];
    Lanes along = pixels->along, across = run_value(run, PLACE, along);
    Lanes size = run_place_width(run, 0, along, pixels->depth) + 1e-4F, per_size = 1 / size;
    Lanes in_lane = lanes_abs(across - lane_m * lanes_floor(across * (1 / lane_m) + 0.5F));
    Lanes rut = lanes_max(1 - 4.5F * (in_lane - RUT_M) * (in_lane - RUT_M), lanes_all(0));
    rut = lanes_mix(rut, lanes_all(0.35F), lanes_share(size * 2 - 0.3F));
    Lanes outside = lanes_max(across - run->values[NEAR_EDGE], run->values[FAR_EDGE] - across);
    Lanes own = lanes_share(((0.5F * lane_m + 0.65F) - lanes_abs(across) - 0.5F * noise) *
                            lanes_min(per_size, lanes_all(2.5F)));
    Lanes cover =
        lanes_mix(run_value(run, PLACE + 2, along), run_value(run, PLACE + 3, along), own);
    cover = lanes_mix(cover - 0.42F * rut, lanes_all(look->shoulder_snow),
                      lanes_share(2 * outside + 0.2F - noise));
    road->size = size, road->per_size = per_size;
    road->in_lane = in_lane, road->outside = outside, road->rut = rut;
    road->cover = cover, road->snow = lanes_share(1.55F * cover - 0.55F * noise);
}

LANES_INLINE Lanes stripe(Lanes from_middle, float half_width, Lanes size, Lanes per_size) {
    Lanes covered = lanes_max(half_width + 0.5F * size - lanes_abs(from_middle), lanes_all(0));
    return lanes_min(covered, lanes_min(size, lanes_all(2 * half_width))) * per_size;
}

LANES_INLINE void paint(RoadPixels *road, const Run *run, const RunPixels *pixels, Lanes shade) {
    float lane_m = run->values[LANE_WIDTH];
    Lanes from_centre = run_value(run, PLACE, pixels->along) - run->values[CENTRE_LINE];
    Lanes size = run_place_width(run, 1, pixels->along, pixels->depth) + 1e-4F;
    Lanes periods = run_value(run, PLACE + 1, pixels->along) * (1 / DASH_PERIOD_M);
    Lanes dash_at = (periods - lanes_floor(periods) - 0.5F) * DASH_PERIOD_M;
    Lanes dash =
        lanes_mix(stripe(dash_at, 0.5F * DASH_M, size, 1 / size), lanes_all(DASH_M / DASH_PERIOD_M),
                  lanes_share(size * (2 / DASH_PERIOD_M) - 1));
    Lanes edge = stripe(road->outside, HALF_LINE_M, road->size, road->per_size);
    Lanes divider = stripe(road->in_lane - 0.5F * lane_m, HALF_LINE_M, road->size, road->per_size);
    divider = lanes_only(lanes_min(lanes_abs(from_centre), -road->outside) >= 1.5F, divider);
    Lanes centre = stripe(from_centre, HALF_LINE_M, road->size, road->per_size);
    Lanes worn = (0.55F + 0.7F * shade) * (1 - 0.72F * road->snow * road->snow);
    if (run->values[NEAR_EDGE] - run->values[FAR_EDGE] < 2.7F * lane_m)
        centre *= lanes_choose(road->outside >= -0.5F, lanes_all(1), dash);
    road->color =
        lanes3_mix(road->color, COLOR_LANES(WHITE_LINE_COLOR), (edge + divider * dash) * worn);
    road->color = lanes3_mix(road->color, COLOR_LANES(YELLOW_LINE_COLOR), centre * worn);
}

LANES_INLINE void blend_into_verge(RoadPixels *road, const SceneryLook *look) {
    Lanes past = lanes_share((road->outside - look->verge_from_m) * road->per_size + 1);
    Lanes3 soil = lanes3_scale(COLOR_LANES(GRASS_COLOR), lanes_all(1 - 0.5F * look->wetness));
    Lanes3 verge = lanes3_mix(soil, COLOR_LANES(SNOW_COLOR), lanes_all(look->verge_snow));
    road->color = lanes3_mix(road->color, verge, past);
    road->snow = lanes_max(road->snow, past);
}

LANES_INLINE void color_road(RoadPixels *road, const Run *run, const SceneryLook *look,
                             const RunPixels *pixels, const Lanes3 *noise) {
    float damp = 1 - 0.55F * look->wetness;
    Lanes3 asphalt =
        lanes3_scale(COLOR_LANES(ASPHALT_COLOR), noise->y * (2 * damp - 0.4F * damp * road->rut));
    Lanes3 white = lanes3_mix(COLOR_LANES(PACKED_SNOW_COLOR), COLOR_LANES(SNOW_COLOR),
                              lanes_share(road->cover - 0.25F - 0.45F * noise->x));
    road->color = lanes3_mix(asphalt, white, road->snow);
    // Few pixels are near a line or the verge.
    Lanes from_centre = run_value(run, PLACE, pixels->along) - run->values[CENTRE_LINE];
    Lanes from_line = lanes_min(lanes_min(lanes_abs(road->outside), lanes_abs(from_centre)),
                                0.5F * run->values[LANE_WIDTH] - road->in_lane);
    Lanes clearance = lanes_min(from_line - HALF_LINE_M, look->verge_from_m - road->outside);
    if (!lanes_mask(clearance < road->size)) return;
    paint(road, run, pixels, noise->y);
    blend_into_verge(road, look);
}

LANES_INLINE void wet_road(RoadPixels *road, float wetness, const Lanes3 *noise) {
    road->pool = lanes_share((wetness * (0.25F + 0.75F * road->rut) - 0.2F - noise->z) * 1.7F);
    road->gloss =
        wetness * (1 - road->snow) * lanes_mix(0.4F + 0.7F * noise->y, lanes_all(1), road->pool);
}

// What a lamp's reflection shares among its pixels.
typedef struct {
    Lanes3 at, to_eye, up;
    Lanes per_spread, strength;
} WetPixels;

LANES_INLINE WetPixels wet_pixels(const RunTarget *target, const Run *run, int x,
                                  const RunPixels *pixels, const RoadPixels *road) {
    Lanes3 sight = sight_lines(&target->frame->setting, x, target->row.y);
    Lanes3 up = {run_value(run, MORE, pixels->along), run_value(run, MORE + 1, pixels->along), {0}};
    up.z = lanes_sqrt(lanes_max(1 - up.x * up.x - up.y * up.y, lanes_all(0)));
    Lanes3 to_eye = lanes3_scale(sight, -1 / lanes_sqrt(lanes_dot3(sight, sight)));
    Lanes per_spread = 1 / (0.014F - 0.008F * road->pool);
    return (WetPixels){lanes3_scale(sight, pixels->depth), to_eye, up, per_spread,
                       GLINT_WATER_SHARE / (4 * GLM_PIf) * per_spread /
                           lanes_max(lanes_dot3(to_eye, up), lanes_all(0.05F))};
}

LANES_INLINE Lanes3 glint_of(const FrameSetting *setting, const Glint *glint, const WetPixels *wet,
                             Lanes inside, Lanes clear, Lanes gloss) {
    const PointLight *light = &setting->lights[glint->light];
    Lanes3 travel;
    Lanes share = light_share(setting, light, wet->at, &travel) * (glint->thrown * clear);
    Lanes3 halfway = lanes3_sub(wet->to_eye, travel);
    Lanes rise = lanes_max(lanes_dot3(halfway, wet->up), lanes_all(1e-3F));
    Lanes squared = lanes_dot3(halfway, halfway);
    Lanes slant = lanes_max(1 - 0.5F * lanes_sqrt(squared), lanes_all(0));
    Lanes fresnel = 0.02F + 0.98F * (slant * slant) * (slant * slant) * slant;
    Lanes slope_squared = lanes_max(squared / (rise * rise) - 1, lanes_all(0));
    share *=
        wet->strength * fresnel * inside * inside * lanes_exp(-slope_squared * wet->per_spread);
    share *= gloss / (1 + 3 * setting->exposure * glms_vec3_max(light->power) * share);
    return lanes3_scale(lanes3_all(light->power.raw), share);
}

static void add_glints(const RunTarget *target, const Run *run, const RunPixels *pixels,
                       const RoadPixels *road, int x) {
    const Scenery *scenery = target->frame->scenery;
    const Glint *glint = scenery->glints, *end = glint + scenery->glint_count;
    Lanes centres = centres_from(x);
    while (glint < end && !lanes_mask(lanes_abs(centres - glint->x_px) < glint->half_px)) glint++;
    if (glint == end || !lanes_mask(road->gloss > 0)) return;
    WetPixels wet = wet_pixels(target, run, x, pixels, road);
    Lanes clear = run_value(run, MORE + 3, pixels->along);
    Lanes3 color = row_load(&target->row.color, x);
    for (; glint < end; glint++) {
        Lanes inside = 1 - lanes_abs(centres - glint->x_px) * (1 / glint->half_px);
        if (!lanes_mask(inside > 0)) continue;
        color = lanes3_add(color, glint_of(&target->frame->setting, glint, &wet,
                                           lanes_max(inside, lanes_all(0)), clear, road->gloss));
    }
    row_store(&target->row.color, x, color);
}

LANES_INLINE void shade(const RunTarget *target, const SceneryTriangle *triangle, int x, int count,
                        bool is_fringe) {
    const SceneryLook look = target->frame->scenery->look;
    const ColorRow row = target->row.color;
    const Lanes3 horizon = lanes3_all(target->frame->setting.horizon.raw);
    Run run;
    RunTexels read;
    RoadPixels roads[RUN_LIMIT_VECTORS];
    run_begin(&run, target, triangle, x, count, LIGHT, VALUE_COUNT);
    run_read_tiled(&read, &run, &target->textures[TEXTURE_ROAD], is_fringe ? exp2f(FRINGE_BLUR) : 1,
                   ROAD_TEXTURE_M);
    for (int i = 0; i * LANES < count; i++)
        lay_snow(&roads[i], &run, &look, &read.pixels[i], read.texels[i].x);
    for (int i = 0; i * LANES < count; i++, x += LANES) {
        RoadPixels *road = &roads[i];
        Lanes along = read.pixels[i].along;
        color_road(road, &run, &look, &read.pixels[i], &read.texels[i]);
        Lanes3 color = run_lit(&run, along, road->color, horizon);
        if (look.wetness > 0) {
            wet_road(road, look.wetness, &read.texels[i]);
            Lanes mirror = run_value(&run, MORE + 2, along) * road->gloss;
            color = lanes3_mix(color, horizon, mirror * (0.36F + 0.39F * road->pool));
        }
        if (is_fringe) {
            Lanes opacity = lanes_share(run_value(&run, MORE + 3, along));
            row_blend(&row, x, lanes3_scale(color, opacity), opacity,
                      run_shows(&run, target, i * LANES, read.pixels[i].nearness));
        } else {
            row_store(&row, x, color);
        }
    }
    if (is_fringe || target->frame->scenery->glint_count == 0) return;
    for (int i = 0; i * LANES < count; i++)
        add_glints(target, &run, &read.pixels[i], &roads[i], run.x + i * LANES);
}

void KERNEL(shade_road)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    shade(target, triangle, x, count, false);
}

void KERNEL(shade_road_fringe)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                               int count) {
    shade(target, triangle, x, count, true);
}
