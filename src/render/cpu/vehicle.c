#include "render/cpu/vehicle.h"

#include <string.h>

// A bilinear filter reaches twice as far as a pixel does, so the mip is this much finer.
static const float MIP_SHARPENING = 0.5F;

static vec3s planes_at(const float *planes, int length, int index) {
    return (vec3s){{planes[index], planes[length + index], planes[2 * length + index]}};
}

static void set_texture(VehicleTriangle *triangle, const VehiclePiece *piece,
                        const uint16_t *corners, const DeepPoint *points) {
    const ScreenTriangle *screen = &triangle->screen;
    const VehicleTexture *finest = triangle->textured->mips->mips;
    float depth_m = glm_max((points[0].z + points[1].z + points[2].z) / 3, (float)VIEW_NEAR_M);
    float across = 0, upward = 0; // squared texels for each pixel, at the triangle's middle
    for (int axis = 0; axis < 2; axis++) {
        const float *values = piece->vertices + (VERTEX_UV + axis) * piece->vertex_count;
        float texels = (float)(axis ? finest->height : finest->width) * depth_m, per_x = 0,
              per_y = 0;
        triangle->uv[axis] = values[corners[0]];
        for (int i = 0; i < 2; i++) {
            float rise = triangle->uv_rises[i][axis] = values[corners[i + 1]] - values[corners[0]];
            per_x += texels * rise * (screen->weights[i].per_x - screen->nearness.per_x / 3);
            per_y += texels * rise * (screen->weights[i].per_y - screen->nearness.per_y / 3);
        }
        across += per_x * per_x, upward += per_y * per_y;
    }
    triangle->mip_level = 0.5F * log2f(glm_max(glm_max(across, upward), 1)) - MIP_SHARPENING;
}

static void set_shade(VehicleTriangle *triangle, const VehiclePiece *piece,
                      const uint16_t *corners) {
    int length = piece->vertex_count;
    const float *planes = piece->lit + LIT_SHADE * length;
    vec4s shades[3];
    for (int i = 0; i < 3; i++)
        shades[i] =
            glms_vec4(planes_at(planes, length, corners[i]), planes[3 * length + corners[i]]);
    triangle->shade = shades[0];
    triangle->shade_rises[0] = glms_vec4_sub(shades[1], shades[0]);
    triangle->shade_rises[1] = glms_vec4_sub(shades[2], shades[0]);
    // Within a quarter of a code at white, and less in the dark.
    float rises =
        glms_vec4_norm2(triangle->shade_rises[0]) + glms_vec4_norm2(triangle->shade_rises[1]);
    triangle->is_even = !triangle->textured && rises <= 4e-6F * glms_vec4_norm2(shades[0]);
}

static RowRange joined(RowRange a, RowRange b) {
    if (a.first >= a.end) return b;
    if (b.first >= b.end) return a;
    return (RowRange){a.first < b.first ? a.first : b.first, a.end > b.end ? a.end : b.end};
}

void cpu_vehicle_set_up(const CpuVehicle *vehicle, const Frame *frame, int number,
                        const float *lit) {
    VehiclePiece *piece = &vehicle->pieces[number];
    size_t bytes = sizeof(float) * LIT_PLANES * (size_t)piece->vertex_count;
    piece->changed_rows = (RowRange){0};
    if (memcmp((const void *)piece->lit, (const void *)lit, bytes) == 0) return;
    memcpy(piece->lit, lit, bytes);

    const TriangleTarget target = {frame->setting.width_px, frame->setting.height_px,
                                   VEHICLE_SAMPLES, frame->vehicle.rear_view->faces_outward};
    const TexturedPart *textured = &vehicle->textured_parts[piece->part];
    RowRange before = piece->all_rows;
    piece->all_rows = (RowRange){0};
    piece->count = 0;
    for (int i = 0; i < piece->triangle_count; i++) {
        const uint16_t *corners = &piece->corners[3 * i];
        DeepPoint points[3];
        for (int k = 0; k < 3; k++) points[k] = planes_at(lit, piece->vertex_count, corners[k]);
        ScreenTriangle parts[2];
        for (int part = 0, count = triangle_set_up(points, &target, parts); part < count; part++) {
            RowRange rows = {(uint16_t)parts[part].bottom, (uint16_t)(parts[part].top + 1)};
            piece->all_rows = joined(piece->all_rows, rows);
            piece->rows[piece->count] = rows;
            VehicleTriangle *triangle = &piece->triangles[piece->count++];
            triangle->screen = parts[part];
            triangle->textured = textured->mips ? textured : NULL;
            triangle->cover = FULL_COVER - frame->vehicle.vehicle->parts[piece->part].clearness;
            set_shade(triangle, piece, corners);
            if (triangle->textured) set_texture(triangle, piece, corners, points);
        }
    }
    piece->changed_rows = joined(before, piece->all_rows);
}

static int first_strip(PixelRect rect) {
    return rect.y / VEHICLE_STRIP_ROWS;
}

static int last_strip(PixelRect rect) {
    return (rect.y + rect.height - 1) / VEHICLE_STRIP_ROWS;
}

void cpu_vehicle_find_stale_strips(CpuVehicle *vehicle, const Frame *frame) {
    PixelRect rect = frame->vehicle.rect;
    RowRange changed = {0};
    for (size_t i = 0; i < vehicle->piece_count; i++)
        changed = joined(changed, vehicle->pieces[i].changed_rows);
    if (memcmp(&rect, &vehicle->rect, sizeof rect) != 0) changed = (RowRange){0, UINT16_MAX};
    vehicle->rect = rect;
    vehicle->stale_count = 0;
    for (int strip = first_strip(rect); strip <= last_strip(rect); strip++)
        if (changed.first < (strip + 1) * VEHICLE_STRIP_ROWS &&
            changed.end > strip * VEHICLE_STRIP_ROWS)
            vehicle->stale_strips[vehicle->stale_count++] = strip;
}

void cpu_vehicle_find_mean(CpuVehicle *vehicle) {
    VehicleSums total = {0};
    for (int strip = first_strip(vehicle->rect); strip <= last_strip(vehicle->rect); strip++) {
        total.daylight += vehicle->strip_sums[strip].daylight;
        total.coverage += vehicle->strip_sums[strip].coverage;
    }
    vehicle->mean_daylight = (float)(fmax(total.daylight, 1e-12) / fmax(total.coverage, 1e-6));
}
