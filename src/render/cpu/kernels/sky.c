// The sky and the bodies in it. Each has a twin of its name in shaders/scenery/.
#include "render/cpu/kernels/run.h"
#include "render/prepare/materials.h"

LANES_INLINE void read_clouds(RunTexels *read, const Run *run, const RunTarget *target) {
    const Mip mip = target->textures[TEXTURE_CLOUDS].mips[0];
    bool has_pattern = target->frame->scenery->look.cloud_pattern > 0;
    for (int i = 0, count = run->count; i * LANES < count; i++) {
        Lanes3 place = run_value3(run, PLACE, (read->pixels[i] = run_pixels(run, i * LANES)).along);
        Lanes inverse = 1 / place.z;
        if (has_pattern)
            texel_places(&read->places[i], &mip, true, place.x * inverse, place.y * inverse);
        else
            read->texels[i] = COLOR_LANES(0.5F, 0.5F, 0.5F);
    }
    if (has_pattern) run_filter(read, run, &mip);
}

LANES_INLINE Lanes cloud_opacity(const SceneryLook *look, Lanes comes_at) {
    if (look->cloud_pattern <= 0) return lanes_all(look->cloud_cover);
    return lanes_share(0.5F + (look->cloud_cover - 0.001F - 0.998F * comes_at) *
                                  (1 / look->cloud_softness));
}

void KERNEL(shade_sky)(const RunTarget *target, const SceneryTriangle *triangle, int x, int count) {
    const SceneryLook look = target->frame->scenery->look;
    const ColorRow row = target->row.color;
    Run run;
    RunTexels read;
    run_begin(&run, target, triangle, x, count, LIGHT, VALUE_COUNT);
    read_clouds(&read, &run, target);
    for (int i = 0; i * LANES < count; i++, x += LANES) {
        Lanes along = read.pixels[i].along;
        Lanes3 cloud = read.texels[i];
        Lanes relief = 0.5F - cloud.y + (cloud.z - 0.5F) * (1 - 0.8F * look.overcast);
        relief *= lanes_inverse_sqrt(1 + 5 * relief * relief);
        Lanes3 color =
            lanes3_step(run_value3(&run, DETAIL, along), run_value3(&run, MORE, along), relief);
        if (look.cloud_cover < 1)
            color =
                lanes3_mix(run_value3(&run, LIGHT, along), color, cloud_opacity(&look, cloud.x));
        row_store(&row, x, color);
    }
}

void KERNEL(shade_star)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    Run run;
    run_begin(&run, target, triangle, x, count, LIGHT, DETAIL);
    for (int i = 0; i < count; i += LANES) {
        RunPixels pixels = run_pixels(&run, i);
        Lanes dx = run_value(&run, PLACE, pixels.along),
              dy = run_value(&run, PLACE + 1, pixels.along);
        Lanes weight = lanes_exp(-STAR_SHARPNESS * (dx * dx + dy * dy));
        row_blend(&target->row.color, x + i, lanes3_scale(lanes3_all(run.values + LIGHT), weight),
                  lanes_all(0), run_shows(&run, target, i, pixels.nearness));
    }
}

// The share of the moon's face that is lit, times its seas.
LANES_INLINE Lanes moon_face(const RunTarget *target, const Run *run, Lanes x, Lanes y) {
    const Mip *clouds = &target->textures[TEXTURE_CLOUDS].mips[0];
    TexelPlaces places;
    texel_places(&places, clouds, true, x * 0.06F, y * 0.06F);
    Lanes terminator =
        (1 - 2 * run->values[LIGHT + 3]) * lanes_sqrt(lanes_max(1 - y * y, lanes_all(0)));
    return lanes_share(0.5F + (x - terminator) / (run->values[DETAIL + 2] + 0.1F)) *
           (1.25F - 0.8F * texels_filtered(clouds, &places).g);
}

void KERNEL(shade_disc)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    const SceneryLook *look = &target->frame->scenery->look;
    Run run;
    RunTexels read;
    run_begin(&run, target, triangle, x, count, LIGHT, VALUE_COUNT);
    read_clouds(&read, &run, target);
    for (int i = 0; i * LANES < count; i++, x += LANES) {
        Lanes along = read.pixels[i].along, height = run_value(&run, PLACE + 3, along);
        Lanes dx = run_value(&run, DETAIL, along), dy = run_value(&run, DETAIL + 1, along);
        Lanes radius = lanes_sqrt(dx * dx + dy * dy);
        Lanes disc = lanes_share(0.5F + (1 - radius) / run.values[DETAIL + 2]);
        if (run.values[DETAIL + 3] > 0.5F) disc *= moon_face(target, &run, dx, dy);
        Lanes inward = lanes_max(1 - radius * (1 / AUREOLE_RADII), lanes_all(0));
        Lanes seen = lanes_exp(-look->sky_haze_depth / lanes_max(height, lanes_all(1e-4F))) *
                     lanes_smoothstep(height / 0.04F) * (1 - cloud_opacity(look, read.texels[i].x));
        Lanes3 color = lanes3_step(lanes3_scale(lanes3_all(run.values + LIGHT), disc),
                                   lanes3_all(run.values + MORE),
                                   inward * inward * inward / (1 + 0.4F * radius));
        row_blend(&target->row.color, x, lanes3_scale(color, seen), lanes_all(0),
                  run_shows(&run, target, i * LANES, read.pixels[i].nearness));
    }
}
