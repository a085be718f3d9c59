// Lights the vehicle's corners, and averages its samples into pixels.
//
// An edge that crawls a pixel at a time is a looming cue, and upright edges are the ones that loom.
// A pixel's 16 samples lie in 16 columns and 16 rows, so they hold an edge within 1/32 of a pixel.
// The columns also shift from one row of pixels to the next, by an eighth of their spacing, and the
// last one is shared with the next pixel. Neighbouring rows then round an edge differently, and its
// mean place is true to 1/256.
#include "base/memory.h"
#include "render/cpu/kernels/lighting.h"
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/run.h"
#include "render/prepare/materials.h"

enum { VECTORS = VEHICLE_SAMPLES / LANES, ALL_SAMPLES = (1 << VEHICLE_SAMPLES) - 1 };
enum { SHIFT_ROWS = 8, NO_TRIANGLE = -1 };
// Sample i lies in row i and in column (COLUMN_STEP * i + FIRST_COLUMN) mod 16. That step keeps the
// samples farthest apart, and the first and the last of them about the pixel's middle.
enum { COLUMN_STEP = 5, FIRST_COLUMN = 10, LAST_COLUMN_SAMPLE = 1 };
_Static_assert(COLUMN_STEP *LAST_COLUMN_SAMPLE + FIRST_COLUMN == VEHICLE_SAMPLES - 1,
               "by that rule");
enum { RANK_STEP = 7 }; // scatters the samples that a see-through triangle takes
_Static_assert((int)FULL_COVER == VEHICLE_SAMPLES, "a part's cover counts samples");

// As shaders/vehicle_mesh.vert's. Tape is far brighter than the display, and averaging such light
// would fatten its edges.
LANES_INLINE Lanes3 tape_light(const FrameSetting *setting, Lanes3 reflectance, Lanes3 at,
                               Lanes3 normal) {
    int first = setting->lamp_count;
    Lanes3 shine =
        lanes3_scale(lamp_light(setting, at, normal, first, first + setting->headlight_count),
                     lanes_all(GLM_PIf * TAPE_RETURN));
    Lanes shown = lanes_peak(lanes3_times(reflectance, shine)) * setting->exposure *
                  haze_transmittance(setting, lanes_sqrt(lanes_dot3(at, at)));
    return lanes3_scale(shine, 1 / (1 + shown / BRIGHTEST_TAPE));
}

LANES_INLINE Lanes3 planes_load(const float *planes, int length) {
    return lanes_load3(planes, planes + length, planes + 2 * length);
}

LANES_INLINE void planes_store(float *planes, int length, Lanes3 values) {
    lanes_store(planes, values.x);
    lanes_store(planes + length, values.y);
    lanes_store(planes + 2 * length, values.z);
}

void KERNEL(vehicle_light_piece)(const CpuVehicle *vehicle, const Frame *frame, int number,
                                 VehicleWorkspace *space) {
    const FrameSetting *setting = &frame->setting;
    const VehicleImage *image = &frame->vehicle;
    const VehiclePiece *piece = &vehicle->pieces[number];
    const PartLook *look = &image->parts[piece->part];
    mat4s from_part = glms_mat4_mul(floats_of_pose(&image->pose), look->vehicle_from_part);
    mat4s projection = deep_from_world(setting);
    bool textured = vehicle->textured_parts[piece->part].mips != NULL;
    float down =
        textured ? 0 : floats_luminance(glms_vec3_mul(look->reflectance, image->overcast_down));
    float up =
        textured ? 1 : floats_luminance(glms_vec3_mul(look->reflectance, image->overcast_up));
    for (int i = 0, length = piece->vertex_count; i < length; i += LANES) {
        const float *vertices = piece->vertices + i;
        Lanes3 at = moved(&from_part, planes_load(vertices + VERTEX_AT * length, length));
        Lanes3 normal = turned(&from_part, planes_load(vertices + VERTEX_NORMAL * length, length));
        Lanes3 reflectance = lanes3_all(look->reflectance.raw);
        Lanes3 light =
            lanes3_add(sky_light(setting, normal),
                       lamp_light(setting, at, normal, setting->lamp_count, setting->light_count));
        if (look->shines) light = lanes3_add(light, tape_light(setting, reflectance, at, normal));
        planes_store(space->lit + LIT_POINT * length + i, length, turned(&projection, at));
        planes_store(space->lit + LIT_SHADE * length + i, length, lanes3_times(reflectance, light));
        lanes_store(space->lit + (LIT_SHADE + 3) * length + i,
                    down + (up - down) * (0.5F + 0.5F * normal.z));
    }
    cpu_vehicle_set_up(vehicle, frame, number, space->lit);
}

// One row of the vehicle's rectangle.
typedef struct {
    float x[VEHICLE_SAMPLES];    // of each sample, from its pixel's left edge
    float y[VEHICLE_SAMPLES];    // on the screen
    float rank[VEHICLE_SAMPLES]; // a see-through triangle takes those under its cover
    float shift; // of the columns, and so the share of the last that is the next pixel's
    int left, right;
    float *nearness;
    int32_t *nearest;
} SampleRow;

LANES_INLINE void mark_nearest(const SampleRow *row, const ScreenTriangle *triangle, int cover,
                               int32_t number) {
    const Lanes NOWHERE = lanes_all(1e6F);
    Lanes from[VECTORS], to[VECTORS], nearness[VECTORS], first = NOWHERE, end = NOWHERE;
#pragma GCC unroll 4
    for (int i = 0; i < VECTORS; i++) {
        Lanes x = lanes_load(row->x + i * LANES), y = lanes_load(row->y + i * LANES), left, right;
        triangle_bounds_at(triangle, y, &left, &right);
        // The sample is covered in the pixels from `from` up to `to`.
        from[i] = -lanes_floor(x - lanes_clamp(left, triangle->left, triangle->right));
        to[i] = -lanes_floor(x - lanes_clamp(right, triangle->left, triangle->right));
        Ints any = (y >= triangle->bottom) & (y < triangle->top) & (from[i] < to[i]) &
                   (lanes_load(row->rank + i * LANES) < (float)cover);
        from[i] = lanes_choose(any, from[i], NOWHERE);
        first = lanes_min(first, from[i]);
        end = lanes_min(end, lanes_choose(any, -to[i], NOWHERE));
        nearness[i] = triangle->nearness.at + triangle->nearness.per_x * (x - triangle->left) +
                      triangle->nearness.per_y * (y - triangle->bottom);
    }
    int x = (int)lanes_least(first), end_x = -(int)lanes_least(end);
    x = x < row->left ? row->left : x, end_x = end_x > row->right ? row->right : end_x;
    Lanes per_x = lanes_all(triangle->nearness.per_x), numbers = (Lanes)((Ints){0} + number);
    float *nearnesses = row->nearness;
    int32_t *nearest = row->nearest;
    for (Lanes place = lanes_all((float)x); x < end_x; x++, place += 1) {
#pragma GCC unroll 4
        for (int i = 0; i < VECTORS; i++) {
            int at = x * VEHICLE_SAMPLES + i * LANES;
            Lanes here = nearness[i] + per_x * place, before = lanes_load(nearnesses + at);
            Ints wins = (place >= from[i]) & (place < to[i]) & (here >= before);
            lanes_store(nearnesses + at, lanes_choose(wins, here, before));
            lanes_store_ints(
                nearest + at,
                (Ints)lanes_choose(wins, numbers, (Lanes)lanes_load_ints(nearest + at)));
        }
    }
}

static Four under_texture(const VehicleTriangle *triangle, Four shade, const float shares[2]) {
    const TexturedPart *part = triangle->textured;
    float uv[2];
    for (int i = 0; i < 2; i++)
        uv[i] = triangle->uv[i] + triangle->uv_rises[0][i] * shares[0] +
                triangle->uv_rises[1][i] * shares[1];
    vec3s texel = vehicle_mips_read(part->mips, uv[0], uv[1], triangle->mip_level);
    texel = glms_vec3_adds(texel, glm_max((float)DARKEST_REFLECTANCE - floats_luminance(texel), 0));
    vec3s daylight =
        glms_vec3_mul(texel, floats_mix(part->daylight_down, part->daylight_up, shade[3]));
    return (Four){texel.x * shade[0], texel.y * shade[1], texel.z * shade[2],
                  floats_luminance(daylight)};
}

// A triangle is shaded once for a pixel, at a place among the samples that it covers.
LANES_INLINE Four shade_at(const VehicleTriangle *triangle, const SampleRow *row, int x,
                           unsigned samples) {
    Four shade = four_load(triangle->shade.raw);
    if (triangle->is_even) return shade;
    const ScreenTriangle *screen = &triangle->screen;
    int first = __builtin_ctz(samples), last = 31 - __builtin_clz(samples);
    float dx = (float)x + 0.5F * (row->x[first] + row->x[last]) - screen->left;
    float dy = 0.5F * (row->y[first] + row->y[last]) - screen->bottom;
    float depth = 1 / glm_max(plane_at(&screen->nearness, dx, dy), 1e-12F), shares[2];
    shares[0] = glm_min(glm_max(plane_at(&screen->weights[0], dx, dy) * depth, 0), 1);
    shares[1] = glm_min(glm_max(plane_at(&screen->weights[1], dx, dy) * depth, 0), 1 - shares[0]);
    shade += four_load(triangle->shade_rises[0].raw) * shares[0] +
             four_load(triangle->shade_rises[1].raw) * shares[1];
    return triangle->textured ? under_texture(triangle, shade, shares) : shade;
}

LANES_INLINE unsigned samples_of(const int32_t *nearest, int32_t number) {
    unsigned samples = 0;
#pragma GCC unroll 4
    for (int i = 0; i < VECTORS; i++)
        samples |= lanes_mask(lanes_load_ints(nearest + i * LANES) == number) << i * LANES;
    return samples;
}

LANES_INLINE void average_row(const CpuVehicle *vehicle, const VehicleWorkspace *space,
                              const SampleRow *row, int y) {
    const ColorRow shades = cpu_vehicle_row(vehicle, y);
    float *coverage = vehicle->coverage + (ptrdiff_t)y * vehicle->stride;
    Four shared = {0};
    float shared_cover = 0;
    for (int x = row->left; x < row->right; x++) {
        const int32_t *nearest = row->nearest + x * VEHICLE_SAMPLES;
        unsigned left = ALL_SAMPLES & ~samples_of(nearest, NO_TRIANGLE);
        float cover = shared_cover + (float)__builtin_popcount(left);
        shared_cover = row->shift * (float)(left >> LAST_COLUMN_SAMPLE & 1);
        coverage[x] = (cover - shared_cover) / VEHICLE_SAMPLES;
        Four sum = shared;
        for (shared = (Four){0}; left;) {
            int32_t number = nearest[__builtin_ctz(left)];
            unsigned samples = samples_of(nearest, number);
            Four shade = shade_at(space->triangles[number].triangle, row, x, samples);
            float share = row->shift * (float)(samples >> LAST_COLUMN_SAMPLE & 1);
            sum += shade * ((float)__builtin_popcount(samples) - share);
            shared += shade * share;
            left &= ~samples;
        }
        sum /= VEHICLE_SAMPLES;
        for (int i = 0; i < 4; i++) shades.planes[i][x] = sum[i];
    }
}

static void sample_row(const CpuVehicle *vehicle, const VehicleWorkspace *space, int y) {
    SampleRow row = {.left = vehicle->rect.x,
                     .right = vehicle->rect.x + vehicle->rect.width,
                     .nearness = space->nearness,
                     .nearest = space->nearest};
    row.shift = (float)(y % SHIFT_ROWS) / SHIFT_ROWS;
    for (int i = 0; i < VEHICLE_SAMPLES; i++) {
        row.x[i] =
            ((float)((COLUMN_STEP * i + FIRST_COLUMN) % VEHICLE_SAMPLES) + 0.5F + row.shift) /
            VEHICLE_SAMPLES;
        row.rank[i] = (float)((RANK_STEP * i + y) % VEHICLE_SAMPLES);
        row.y[i] = (float)y + ((float)i + 0.5F) / VEHICLE_SAMPLES;
    }
    size_t first = VEHICLE_SAMPLES * (size_t)row.left,
           count = VEHICLE_SAMPLES * (size_t)vehicle->rect.width;
    memset(row.nearness + first, 0, count * sizeof *row.nearness);
    memset(row.nearest + first, NO_TRIANGLE, count * sizeof *row.nearest);
    for (size_t i = 0; i < space->count; i++)
        if (y >= space->triangles[i].rows.first && y < space->triangles[i].rows.end)
            mark_nearest(&row, &space->triangles[i].triangle->screen,
                         space->triangles[i].triangle->cover, (int32_t)i);
    average_row(vehicle, space, &row, y);
}

void KERNEL(vehicle_sample_strip)(const CpuVehicle *vehicle, const Frame *frame, int strip,
                                  VehicleWorkspace *space) {
    PixelRect rect = vehicle->rect;
    int low = strip * VEHICLE_STRIP_ROWS, high = low + VEHICLE_STRIP_ROWS;
    space->count = 0;
    for (size_t number = 0; number < vehicle->piece_count; number++) {
        const VehiclePiece *piece = &vehicle->pieces[number];
        if (piece->all_rows.first >= high || piece->all_rows.end <= low) continue;
        RESERVE(space->triangles, space->capacity, space->count + (size_t)piece->count);
        for (int i = 0; i < piece->count; i++) {
            space->triangles[space->count] =
                (struct StripTriangle){&piece->triangles[i], piece->rows[i]};
            space->count += (piece->rows[i].first < high) & (piece->rows[i].end > low);
        }
    }
    VehicleSums sums = {0};
    for (int y = low > rect.y ? low : rect.y; y < high && y < rect.y + rect.height; y++) {
        sample_row(vehicle, space, y);
        KERNEL(vehicle_sum_row)(vehicle, frame, y, &sums);
    }
    vehicle->strip_sums[strip] = sums;
}
