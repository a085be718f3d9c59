// A run is some pixels of one triangle, side by side in a row.
//
// A vertex's value, divided by the depth, is linear on the screen, and so is the nearness. Their
// quotient at dx pixels along is then  value + slope * along,  where along = dx * depth. So a
// pixel takes one division, and one multiply-add for each value.
#pragma once

#include "render/cpu/kernels/filter.h"
#include "render/cpu/kernels/rows.h"
#include "render/cpu/scenery.h"

// A run reads one mip, and is short enough for that to suit all of it.
enum { RUN_LIMIT_PX = 96, RUN_LIMIT_VECTORS = RUN_LIMIT_PX / LANES };
// Where each of a SceneryVertex's groups starts among its values.
enum { LIGHT = 0, PLACE = 4, DETAIL = 8, MORE = 12, VALUE_COUNT = 16 };

typedef struct {
    const Frame *frame;
    const CpuTexture *textures;
    PixelRow row;
} RunTarget;

// A solid run may spoil the pixels after it, so those are drawn from left to right.
typedef void RunShader(const RunTarget *target, const SceneryTriangle *triangle, int x, int count);

RunShader KERNEL(shade_road), KERNEL(shade_road_fringe), KERNEL(shade_land), KERNEL(shade_plain),
    KERNEL(shade_tint), KERNEL(shade_sky), KERNEL(shade_star), KERNEL(shade_disc),
    KERNEL(shade_tree), KERNEL(shade_bar), KERNEL(shade_wall);

typedef float Four __attribute__((vector_size(16)));

typedef struct {
    int x, count;
    ScreenPlane nearness; // from the first pixel
    union {
        float values[VALUE_COUNT];
        Four value_groups[VALUE_COUNT / 4];
    };
    union {
        float slopes[VALUE_COUNT];
        Four slope_groups[VALUE_COUNT / 4];
    };
    Four place_rises; // as slopes, but up the screen
} Run;

LANES_INLINE Four four_load(const float *from) {
    Four four;
    memcpy(&four, from, sizeof four);
    return four;
}

// It takes the groups of values from `first` up to `end`.
LANES_INLINE void run_begin(Run *run, const RunTarget *target, const SceneryTriangle *triangle,
                            int x, int count, int first, int end) {
    const ScreenTriangle *screen = &triangle->screen;
    float dx = (float)x + 0.5F - screen->left, dy = (float)target->row.y + 0.5F - screen->bottom;
    ScreenPlane nearness = screen->nearness;
    nearness.at = glm_max(plane_at(&nearness, dx, dy), 1e-12F);
    run->x = x, run->count = count, run->nearness = nearness;
    float depth = 1 / nearness.at, shares[2], per_x[2], per_y[2];
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        // In a sliver, rounding can put a pixel far outside.
        shares[i] = glm_min(glm_max(plane_at(&screen->weights[i], dx, dy) * depth, 0), 1);
        per_x[i] = screen->weights[i].per_x - shares[i] * nearness.per_x;
        per_y[i] = screen->weights[i].per_y - shares[i] * nearness.per_y;
    }
#pragma GCC unroll 4
    for (int i = first; i < end; i += 4) {
        Four origin = four_load(triangle->corners[0]->values + i);
        Four second = four_load(triangle->corners[1]->values + i) - origin;
        Four third = four_load(triangle->corners[2]->values + i) - origin;
        run->value_groups[i / 4] = origin + second * shares[0] + third * shares[1];
        run->slope_groups[i / 4] = second * per_x[0] + third * per_x[1];
        if (i == PLACE) run->place_rises = second * per_y[0] + third * per_y[1];
    }
}

// Some pixels of a run.
typedef struct {
    Lanes along, depth, nearness;
} RunPixels;

LANES_INLINE RunPixels run_pixels(const Run *run, int offset) {
    Lanes dx = lanes_from_ints(lanes_numbers()) + (float)offset;
    Lanes nearness = run->nearness.at + run->nearness.per_x * dx, depth = 1 / nearness;
    return (RunPixels){dx * depth, depth, nearness};
}

LANES_INLINE Lanes run_value(const Run *run, int i, Lanes along) {
    return run->values[i] + run->slopes[i] * along;
}

LANES_INLINE Lanes3 run_value3(const Run *run, int i, Lanes along) {
    return (Lanes3){run_value(run, i, along), run_value(run, i + 1, along),
                    run_value(run, i + 2, along)};
}

// GLSL's fwidth, of the i-th value of `place`.
LANES_INLINE Lanes run_place_width(const Run *run, int i, Lanes along, Lanes depth) {
    float slope = run->slopes[PLACE + i];
    return (lanes_abs(slope - slope * run->nearness.per_x * along) +
            lanes_abs(run->place_rises[i] - slope * run->nearness.per_y * along)) *
           depth;
}

// The lanes that belong to the run, and that no solid scenery hides.
LANES_INLINE Ints run_shows(const Run *run, const RunTarget *target, int offset, Lanes nearness) {
    return (lanes_numbers() < run->count - offset) &
           (nearness >= lanes_load(target->row.nearness + run->x + offset));
}

// The mip for the middle of the run. A unit of `place` is so many texels across, and up.
LANES_INLINE const Mip *run_mip(const Run *run, const CpuTexture *texture, float across, float up) {
    float dx = 0.5F * (float)(run->count - 1);
    float depth = 1 / (run->nearness.at + run->nearness.per_x * dx), along = dx * depth;
    Four slopes = run->slope_groups[PLACE / 4], texels = (Four){across, up} * depth;
    Four per_x = (slopes - slopes * (run->nearness.per_x * along)) * texels;
    Four per_y = (run->place_rises - slopes * (run->nearness.per_y * along)) * texels;
    per_x *= per_x, per_y *= per_y;
    return cpu_texture_mip(texture, glm_max(per_x[0] + per_x[1], per_y[0] + per_y[1]));
}

// The texture is read in loops of its own. In one loop with the shading, the processor would wait
// on a chain of operations longer than it can look ahead.
typedef struct {
    RunPixels pixels[RUN_LIMIT_VECTORS];
    TexelPlaces places[RUN_LIMIT_VECTORS];
    Lanes3 texels[RUN_LIMIT_VECTORS];
} RunTexels;

LANES_INLINE void run_filter(RunTexels *read, const Run *run, const Mip *shared) {
    const Mip mip = *shared;
    for (int i = 0, count = run->count; i * LANES < count; i++) {
        Texels texels = texels_filtered(&mip, &read->places[i]);
        read->texels[i] = (Lanes3){texels.r, texels.g, texels.b};
    }
}

// Of a texture that repeats every so many units of `place`, blurred by `blur` times.
LANES_INLINE void run_read_tiled(RunTexels *read, const Run *run, const CpuTexture *texture,
                                 float blur, float across_m, float along_m) {
    const Mip mip = *run_mip(run, texture, (float)texture->mips[0].width * (blur / across_m),
                             (float)texture->mips[0].height * (blur / along_m));
    float u = run->values[PLACE] * (1 / across_m), u_slope = run->slopes[PLACE] * (1 / across_m);
    float v = run->values[PLACE + 1] * (1 / along_m),
          v_slope = run->slopes[PLACE + 1] * (1 / along_m);
    for (int i = 0, count = run->count; i * LANES < count; i++) {
        RunPixels pixels = read->pixels[i] = run_pixels(run, i * LANES);
        texel_places(&read->places[i], &mip, true, u + u_slope * pixels.along,
                     v + v_slope * pixels.along);
    }
    run_filter(read, run, &mip);
}

// A reflectance in the run's light, through the haze.
LANES_INLINE Lanes3 run_lit(const Run *run, Lanes along, Lanes3 color, Lanes3 horizon) {
    return lanes3_step(lanes3_times(color, run_value3(run, LIGHT, along)), horizon,
                       run_value(run, LIGHT + 3, along));
}
