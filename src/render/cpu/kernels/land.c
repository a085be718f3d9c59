// The land and what stands on it. Each has a twin of its name in shaders/scenery/.
#include "render/cpu/kernels/lighting.h"
#include "render/cpu/kernels/run.h"
#include "render/prepare/materials.h"

void KERNEL(shade_land)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    const float wetness = target->frame->scenery->look.wetness, damp = 1 - 0.5F * wetness;
    const ColorRow row = target->row.color;
    const Lanes3 horizon = lanes3_all(target->frame->setting.horizon.raw);
    Run run;
    RunTexels read;
    run_begin(&run, target, triangle, x, count, LIGHT, VALUE_COUNT);
    run_read_tiled(&read, &run, &target->textures[TEXTURE_LAND], 1, LAND_TEXTURE_M);
    for (int i = 0; i * LANES < count; i++, x += LANES) {
        Lanes along = read.pixels[i].along, cover = run_value(&run, PLACE + 2, along);
        Lanes3 noise = read.texels[i];
        Lanes snow = cover + (cover - noise.x) * run_value(&run, PLACE + 3, along);
        Lanes3 color = lanes3_mix(COLOR_LANES(SNOW_COLOR), COLOR_LANES(GRIT_COLOR),
                                  run_value(&run, DETAIL, along) * noise.x * 0.6F);
        color = lanes3_scale(color, 1 + (noise.y - 0.55F) * run_value(&run, DETAIL + 3, along));
        bool has_soil = lanes_mask(snow < 1);
        if (has_soil) {
            snow = lanes_share(snow);
            Lanes shade =
                damp + 1.6F * damp * (noise.y - 0.5F) * run_value(&run, DETAIL + 2, along);
            color = lanes3_mix(lanes3_scale(COLOR_LANES(GRASS_COLOR), shade), color, snow);
        }
        color = run_lit(&run, along, color, horizon);
        if (has_soil && wetness > 0) {
            Lanes pool =
                lanes_share((0.8F * wetness * run_value(&run, DETAIL + 1, along) - noise.z) * 8);
            color = lanes3_mix(color, horizon,
                               0.75F * run_value(&run, MORE + 3, along) * pool *
                                   (1 - lanes_share(snow)));
        }
        row_store(&row, x, color);
    }
}

void KERNEL(shade_plain)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                         int count) {
    const ColorRow row = target->row.color;
    Run run;
    run_begin(&run, target, triangle, x, count, MORE, VALUE_COUNT);
    for (int i = 0; i < count; i += LANES)
        row_store(&row, x + i, run_value3(&run, MORE, run_pixels(&run, i).along));
}

void KERNEL(shade_tint)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    const ColorRow row = target->row.color;
    Run run;
    run_begin(&run, target, triangle, x, count, MORE, VALUE_COUNT);
    for (int i = 0; i < count; i += LANES) {
        RunPixels pixels = run_pixels(&run, i);
        Lanes opacity = lanes_share(run_value(&run, MORE + 3, pixels.along));
        row_blend(&row, x + i, lanes3_scale(run_value3(&run, MORE, pixels.along), opacity), opacity,
                  run_shows(&run, target, i, pixels.nearness));
    }
}

void KERNEL(shade_tree)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    const CpuTexture *atlas = &target->textures[TEXTURE_TREES];
    const ColorRow row = target->row.color;
    const vec3s boughs = floats_mix((vec3s){{NEEDLE_COLOR}}, (vec3s){{BOUGH_SNOW_COLOR}},
                                    target->frame->scenery->look.laden);
    Run run;
    run_begin(&run, target, triangle, x, count, LIGHT, DETAIL);
    const Mip mip =
        *run_mip(&run, atlas, (float)atlas->mips[0].width, (float)atlas->mips[0].height);
    RunTexels read;
    for (int i = 0; i * LANES < count; i++) {
        Lanes along = (read.pixels[i] = run_pixels(&run, i * LANES)).along;
        texel_places(&read.places[i], &mip, false, run_value(&run, PLACE, along),
                     run_value(&run, PLACE + 1, along));
    }
    for (int i = 0; i * LANES < count; i++, x += LANES) {
        texels_prefetch(&mip, &read.places[i]);
        Texels tree = texels_filtered(&mip, &read.places[i]);
        Lanes along = read.pixels[i].along;
        Lanes shown = lanes_min(lanes_max(run_value(&run, PLACE + 2, along), lanes_all(0)),
                                run_value(&run, PLACE + 3, along));
        Lanes3 color = lanes3_step(lanes3_scale(COLOR_LANES(NEEDLE_COLOR), tree.r),
                                   lanes3_all(boughs.raw), tree.g);
        color = lanes3_step(color, COLOR_LANES(BARK_COLOR), tree.b);
        color = lanes3_step(lanes3_times(color, run_value3(&run, LIGHT, along)),
                            lanes3_all(target->frame->setting.horizon.raw),
                            run_value(&run, LIGHT + 3, along) * tree.a);
        row_blend(&row, x, lanes3_scale(color, shown), tree.a * shown,
                  run_shows(&run, target, i * LANES, read.pixels[i].nearness));
    }
}

LANES_INLINE Lanes bar_cover(const Run *run, int axis, Lanes along) {
    Lanes half = run_value(run, PLACE + 2 + axis, along);
    Lanes inside = half + 0.5F - lanes_abs(run_value(run, PLACE + axis, along));
    return lanes_share(lanes_min(inside, 2 * half));
}

void KERNEL(shade_bar)(const RunTarget *target, const SceneryTriangle *triangle, int x, int count) {
    const ColorRow row = target->row.color;
    Run run;
    run_begin(&run, target, triangle, x, count, LIGHT, DETAIL);
    for (int i = 0; i < count; i += LANES) {
        RunPixels pixels = run_pixels(&run, i);
        Lanes covered = bar_cover(&run, 0, pixels.along) * bar_cover(&run, 1, pixels.along);
        row_blend(&row, x + i, lanes3_scale(run_value3(&run, LIGHT, pixels.along), covered),
                  run_value(&run, LIGHT + 3, pixels.along) * covered,
                  run_shows(&run, target, i, pixels.nearness));
    }
}

// How much of the way from 0 to x lies in the middle 0.4 of a unit.
LANES_INLINE Lanes windows_up_to(Lanes x) {
    Lanes whole = lanes_floor(x - 0.3F);
    return whole * 0.4F + lanes_min(x - 0.3F - whole, lanes_all(0.4F));
}

LANES_INLINE Lanes window_share(Lanes x, Lanes blur) {
    blur = lanes_max(blur, lanes_all(1e-3F));
    return lanes_share((windows_up_to(x + 0.5F * blur) - windows_up_to(x - 0.5F * blur)) / blur);
}

void KERNEL(shade_wall)(const RunTarget *target, const SceneryTriangle *triangle, int x,
                        int count) {
    const FrameSetting *setting = &target->frame->setting;
    Run run;
    run_begin(&run, target, triangle, x, count, LIGHT, MORE);
    Lanes3 normal = lanes3_all(run.values + DETAIL);
    float height_m = run.values[PLACE + 3];
    for (int i = 0; i < count; i += LANES) {
        RunPixels pixels = run_pixels(&run, i);
        Lanes along = pixels.along, depth = pixels.depth;
        Lanes3 at = run_value3(&run, LIGHT, along), local = run_value3(&run, PLACE, along);
        Lanes wide =
            run_place_width(&run, 0, along, depth) + run_place_width(&run, 1, along, depth);
        Lanes window = window_share((local.x + local.y) / 3, wide / 3) *
                       window_share(local.z / 3.2F, run_place_width(&run, 2, along, depth) / 3.2F);
        window = lanes_only(local.z >= 0, window * (height_m >= 3 ? 1.0F : 0.0F));
        Lanes3 color = lanes3_mix(COLOR_LANES(WALL_COLOR), COLOR_LANES(GLASS_COLOR), window);
        color = lanes3_mix(color, COLOR_LANES(ROOF_SNOW_COLOR),
                           1 - lanes_smoothstep((height_m - local.z - 0.15F) / 0.15F));
        Lanes3 lamps =
            lamp_light(setting, at, normal, 0, setting->lamp_count + setting->headlight_count);
        lamps = lanes3_scale(lamps, 20000 / lanes_max(lanes_peak(lamps), lanes_all(20000)));
        color = lanes3_times(color, lanes3_add(sky_light(setting, normal), lamps));
        row_store(&target->row.color, x + i,
                  lanes3_mix(lanes3_all(setting->horizon.raw), color,
                             haze_transmittance(setting, lanes_sqrt(lanes_dot3(at, at)))));
    }
}
