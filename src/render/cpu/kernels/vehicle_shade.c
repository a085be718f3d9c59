// Gives the vehicle's pixels their grime, contrast, haze and shadow. shaders/vehicle_resolve.frag
// and vehicle_shade.frag are its twins, and explain each step.
#include "render/cpu/kernels/filter.h"
#include "render/cpu/kernels/lighting.h"
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/rows.h"
#include "render/prepare/materials.h"

// What the pixels of a row share. Places are the vehicle's own.
typedef struct {
    const FrameSetting *setting;
    const VehicleImage *image;
    mat4s to_world, from_world;
    vec3s eye;
    float distance_m, from_behind;
    const Mip *grime;
    ColorRow shades;
    const float *coverage;
    int y;
} VehicleRow;

typedef struct {
    Lanes3 sight, on_rear_face;
    Lanes coverage, daylight;
    Lanes shade, crust; // of the grime
} VehiclePixels;

LANES_INLINE VehicleRow vehicle_row(const CpuVehicle *vehicle, const Frame *frame, int y) {
    const RearView *view = frame->vehicle.rear_view;
    VehicleRow row = {.setting = &frame->setting,
                      .image = &frame->vehicle,
                      .to_world = floats_of_pose(&frame->vehicle.pose),
                      .eye = floats_of(pose_to_local(&frame->vehicle.pose, (Vec3){0})),
                      .shades = cpu_vehicle_row(vehicle, y),
                      .coverage = vehicle->coverage + (ptrdiff_t)y * vehicle->stride,
                      .y = y};
    row.from_world = glms_mat4_transpose(row.to_world);
    row.distance_m = glms_vec3_norm(row.eye);
    row.from_behind = glm_smoothstep(0.8F, 0.95F, -row.eye.y / (row.distance_m + 0.01F));
    Vec3 size_m = vec3_sub(view->grime_high, view->grime_low);
    float texels = GRIME_SIDE * row.distance_m / frame->setting.focal_px /
                   (float)(size_m.x < size_m.z ? size_m.x : size_m.z);
    row.grime = cpu_texture_mip(&vehicle->grime, texels * texels);
    return row;
}

LANES_INLINE void read_grime(VehiclePixels *pixels, const VehicleRow *row, int x) {
    const RearView *view = row->image->rear_view;
    Lanes3 face = pixels->on_rear_face =
        lanes3_step(lanes3_all(row->eye.raw), pixels->sight,
                    -row->eye.y / lanes_max(pixels->sight.y, lanes_all(0.01F)));
    TexelPlaces places;
    texel_places(&places, row->grime, false,
                 (face.x - (float)view->grime_low.x) *
                     (float)(1 / (view->grime_high.x - view->grime_low.x)),
                 (face.z - (float)view->grime_low.z) *
                     (float)(1 / (view->grime_high.z - view->grime_low.z)));
    Texels grime = texels_filtered(row->grime, &places);
    pixels->shade = grime.r * row->from_behind;
    pixels->crust = grime.g * row->from_behind;
    Lanes crust = pixels->coverage * (row->image->upright_daylight * (float)CRUST_REFLECTANCE);
    pixels->daylight = lanes_mix(lanes_load(row->shades.planes[3] + x), crust, pixels->crust) *
                       (1 - pixels->shade);
}

// Lanes past the rectangle's `right` are not covered.
LANES_INLINE VehiclePixels pixels_at(const VehicleRow *row, int x, int right) {
    return (VehiclePixels){
        .sight = turned(&row->from_world, sight_lines(row->setting, x, row->y)),
        .coverage = lanes_only(lanes_numbers() < right - x, lanes_load(row->coverage + x))};
}

void KERNEL(vehicle_sum_row)(const CpuVehicle *vehicle, const Frame *frame, int y,
                             VehicleSums *sums) {
    const VehicleRow row = vehicle_row(vehicle, frame, y);
    Lanes daylight = {0}, coverage = {0};
    for (int x = vehicle->rect.x, right = x + vehicle->rect.width; x < right; x += LANES) {
        VehiclePixels pixels = pixels_at(&row, x, right);
        if (!lanes_mask(pixels.coverage > 0)) continue;
        read_grime(&pixels, &row, x);
        daylight += lanes_only(pixels.coverage > 0, pixels.daylight);
        coverage += pixels.coverage;
    }
    for (int i = 0; i < LANES; i++) sums->daylight += daylight[i], sums->coverage += coverage[i];
}

LANES_INLINE Lanes shadow_along(const VehicleRow *row, Lanes3 sight) {
    const Vehicle *model = row->image->vehicle;
    const float half_width_m = (float)model->body_width_m / 2,
                half_length_m = (float)model->high.y / 2;
    vec3s eye = row->eye;
    if (eye.z < 0 || half_length_m <= 0 || !lanes_mask(sight.z < 0)) return lanes_all(0);
    Lanes depth_m = eye.z / lanes_max(-sight.z, lanes_all(1e-6F));
    Lanes wide_m = depth_m * (1 / row->setting->focal_px);
    Lanes long_m = wide_m * depth_m * (1 / glm_max(eye.z, 0.1F));
    Lanes across = (half_width_m + 0.2F - lanes_abs(eye.x + depth_m * sight.x)) /
                   lanes_max(lanes_min(wide_m, lanes_all(half_width_m)), lanes_all(0.45F));
    Lanes along = (half_length_m + 0.6F - lanes_abs(eye.y - half_length_m + depth_m * sight.y)) /
                  lanes_max(lanes_min(long_m, lanes_all(half_length_m)), lanes_all(1.2F));
    return FULL_SHADOW * lanes_smoothstep(across) * lanes_smoothstep(along) * half_length_m /
           lanes_max(long_m, lanes_all(half_length_m));
}

LANES_INLINE Lanes3 spill_on(const VehicleRow *row, Lanes3 reflectance, Lanes3 at) {
    const FrameSetting *setting = row->setting;
    float standoff_m = glm_max(LAMP_STANDOFF_M, 2 * row->distance_m / setting->focal_px);
    Lanes3 spill = {{0}, {0}, {0}};
    for (int i = 0; i < setting->lamp_count; i++) {
        const PointLight *lamp = &setting->lights[i];
        if (lamp->unseen_m2 <= 0) continue;
        Lanes3 offset = lanes3_sub(at, lanes3_all(lamp->at.raw));
        Lanes inverse = lanes_inverse_sqrt(lanes_dot3(offset, offset) + standoff_m * standoff_m);
        spill = lanes3_step(spill, lanes3_all(lamp->power.raw),
                            inverse * inverse * inverse * (1 / (1 + lamp->focus)));
    }
    float share = row->image->transmittance * LAMP_SPILL * standoff_m / GLM_PIf * row->from_behind;
    spill = lanes3_scale(lanes3_times(spill, reflectance), lanes_all(share));
    return lanes3_scale(spill, 1 / (1 + lanes_peak(spill) * (setting->exposure / BRIGHTEST_SPILL)));
}

LANES_INLINE Lanes3 color_seen(const VehicleRow *row, const VehiclePixels *pixels, int x,
                               float mean_daylight) {
    const FrameSetting *setting = row->setting;
    const VehicleImage *image = row->image;
    Lanes3 at = moved(&row->to_world, pixels->on_rear_face), color = row_load(&row->shades, x);
    if (lanes_mask(pixels->crust > 0)) {
        Lanes3 back = lanes3_scale(lanes3_all(row->to_world.raw[1]), lanes_all(-1));
        Lanes3 light =
            lanes3_add(sky_light(setting, back),
                       lamp_light(setting, at, back, setting->lamp_count, setting->light_count));
        color = lanes3_mix(color, lanes3_scale(light, (float)CRUST_REFLECTANCE * pixels->coverage),
                           pixels->crust);
    }
    Lanes summed = lanes_max(pixels->daylight, lanes_all(1e-12F));
    Lanes against_mean = summed / (lanes_max(pixels->coverage, lanes_all(1e-6F)) * mean_daylight);
    Lanes wanted =
        (float)image->shading.luminance * (1 + (float)image->shading.pattern * (against_mean - 1));
    Lanes3 lit = lanes3_scale(color, (1 - pixels->shade) * wanted / summed);

    Lanes3 horizon = lanes3_all(setting->horizon.raw);
    Lanes3 seen = lanes3_mix(horizon, lit, lanes_all(image->transmittance));
    seen = desaturated_under(seen, lanes3_scale(horizon, luminance_of(seen)), image->ceiling);
    Lanes3 reflectance = lanes3_scale(lit, wanted / lanes_max(luminance_of(lit), lanes_all(1e-9F)));
    Lanes one = lanes_all(1), limit = lanes_all(1e4F);
    reflectance = (Lanes3){lanes_min(reflectance.x, one), lanes_min(reflectance.y, one),
                           lanes_min(reflectance.z, one)};
    seen = lanes3_add(seen, spill_on(row, reflectance, at));
    return (Lanes3){lanes_min(seen.x, limit), lanes_min(seen.y, limit), lanes_min(seen.z, limit)};
}

void KERNEL(vehicle_draw_row)(const CpuVehicle *vehicle, const Frame *frame,
                              const PixelRow *target) {
    const VehicleImage *image = &frame->vehicle;
    const VehicleRow row = vehicle_row(vehicle, frame, target->y);
    float hazed = 1 - image->transmittance * (1 - frame->setting.veil);
    for (int x = image->rect.x, right = x + image->rect.width; x < right; x += LANES) {
        VehiclePixels pixels = pixels_at(&row, x, right);
        Ints shows = (lanes_numbers() < right - x) &
                     (lanes_load(target->nearness + x) <= (float)(1 / image->tested_m));
        Lanes shadow = (float)image->shading.shadow * shadow_along(&row, pixels.sight);
        if (lanes_mask(shadow > 0))
            row_blend(&target->color, x,
                      lanes3_scale(lanes3_all(frame->setting.horizon.raw), shadow * hazed), shadow,
                      shows);
        shows &= pixels.coverage > 0;
        if (!lanes_mask(shows)) continue;
        read_grime(&pixels, &row, x);
        Lanes3 seen = color_seen(&row, &pixels, x, vehicle->mean_daylight);
        row_blend(&target->color, x, lanes3_scale(seen, pixels.coverage), pixels.coverage, shows);
    }
}
