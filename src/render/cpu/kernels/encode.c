// From a row's light to the display's codes. shaders/display.frag is its twin.
#include "base/memory.h"
#include "render/cpu/kernels/lighting.h"
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/rows.h"

LANES_INLINE Lanes shoulder(Lanes light, ToneCurve tone) {
    light = lanes_min(light, lanes_all(2 - tone.knee));
    Lanes over = lanes_max(light - tone.knee, lanes_all(0));
    return light - over * over * tone.bend;
}

// Leaves the row as shares of the display's white. Returns whether every light was a finite number.
LANES_INLINE bool expose(const PixelRow *row, const Frame *frame, const RowsBetween *glow,
                         bool overlay) {
    const ColorRow color = row->color;
    const ToneCurve tone = frame->tone;
    const RowsBetween added = glow ? *glow : (RowsBetween){0};
    Lanes exposure = lanes_all(frame->setting.exposure), zero = {0};
    unsigned broken = 0;
    for (int x = 0, width = row->width; x < width; x += LANES) {
        Lanes3 light = row_load(&color, x);
        if (glow) light = lanes3_add(light, color_between(&added, x));
        light = lanes3_scale(
            light,
            overlay ? exposure / lanes_clamp(lanes_load(color.planes[3] + x), 1e-6F, 1) : exposure);
        // The sum also fails this test if it is not a number.
        Lanes sum = light.x + light.y + light.z;
        light =
            (Lanes3){lanes_max(light.x, zero), lanes_max(light.y, zero), lanes_max(light.z, zero)};
        if (lanes_mask((lanes_peak(light) > tone.knee) | ~(sum < 1e30F))) {
            broken |= lanes_mask(~(sum < 1e30F) & (lanes_numbers() < width - x));
            light =
                (Lanes3){shoulder(light.x, tone), shoulder(light.y, tone), shoulder(light.z, tone)};
        }
        row_store(&color, x, light);
    }
    return !broken;
}

// From 0 to 255, plus `offset`. The odd powers and the even ones are summed side by side.
LANES_INLINE Lanes srgb_code(Lanes light, Lanes offset, bool may_be_dark) {
    static const float TERMS[] = {SRGB_TERMS};
    _Static_assert(COUNT_OF(TERMS) == 7, "as they are summed here");
    Lanes even = ((255 * TERMS[0] * light + 255 * TERMS[2]) * light + 255 * TERMS[4]) * light +
                 (255 * TERMS[6] + offset);
    Lanes odd = (255 * TERMS[1] * light + 255 * TERMS[3]) * light + 255 * TERMS[5];
    Lanes code = odd * lanes_sqrt(light) + even;
    return may_be_dark ? lanes_choose(light < 0.0031308F, light * (255 * 12.92F) + offset, code)
                       : code;
}

LANES_INLINE Lanes3 srgb_codes(Lanes3 light, Lanes offset) {
    if (lanes_mask(lanes_min(light.x, lanes_min(light.y, light.z)) < 0.0031308F))
        return (Lanes3){srgb_code(light.x, offset, true), srgb_code(light.y, offset, true),
                        srgb_code(light.z, offset, true)};
    return (Lanes3){srgb_code(light.x, offset, false), srgb_code(light.y, offset, false),
                    srgb_code(light.z, offset, false)};
}

LANES_INLINE Lanes table_code(const float *codes, Lanes light, Lanes offset) {
    int32_t points[LANES];
    lanes_store_ints(
        points, lanes_truncate(lanes_sqrt(lanes_share(light)) * (CODE_TABLE_POINTS - 1) + 0.5F));
    Lanes code = {0};
#pragma GCC unroll 16
    for (int i = 0; i < LANES; i++) code[i] = codes[points[i]];
    return code * 255 + offset;
}

LANES_INLINE Lanes3 calibrated_codes(const Encoding *encoding, Lanes3 light, Lanes offset) {
    Lanes wanted = luminance_of(light), minus = lanes_all(-1);
    const float(*rows)[3] = encoding->curves.from_srgb;
    light =
        (Lanes3){lanes_dot(light, rows[0]), lanes_dot(light, rows[1]), lanes_dot(light, rows[2])};
    light = lanes3_scale(
        light, wanted / lanes_max(lanes_dot(light, encoding->primaries.raw), lanes_all(1e-9F)));
    light = desaturated_under(light, (Lanes3){wanted, wanted, wanted}, 1);
    light = lanes3_scale(desaturated_under(lanes3_scale(light, minus),
                                           (Lanes3){-wanted, -wanted, -wanted}, -encoding->black),
                         minus);
    return (Lanes3){table_code(encoding->codes[0], light.x, offset),
                    table_code(encoding->codes[1], light.y, offset),
                    table_code(encoding->codes[2], light.z, offset)};
}

// A whole turn of the dither is 2^32.
LANES_INLINE uint32_t phase_of(double turns) {
    return (uint32_t)(uint64_t)(turns * 0x1p32);
}

LANES_INLINE void write_codes(const PixelRow *row, const Encoding *encoding, uint32_t *pixels,
                              bool is_srgb, bool overlay) {
    static const double STEPS[] = {DITHER_STEPS};
    const ColorRow color = row->color;
    Bits phase = (Bits)lanes_numbers() * phase_of(STEPS[0]) +
                 phase_of(0.5 * STEPS[0] + (row->y + 0.5) * STEPS[1] + 0.5);
    for (int x = 0, width = row->width; x < width;
         x += LANES, phase += LANES * phase_of(STEPS[0])) {
        // With a half added, truncating rounds.
        Lanes offset = overlay ? lanes_all(0)
                               : lanes_from_ints((Ints)phase) * (DITHER_CODES * 0x1p-32F) + 0.5F;
        Lanes3 codes = is_srgb ? srgb_codes(row_load(&color, x), offset)
                               : calibrated_codes(encoding, row_load(&color, x), offset);
        Bits alpha = (Bits){0} + 255;
        if (overlay) { // a compositor blends codes, not light, so the code is what is premultiplied
            Lanes opacity = lanes_share(lanes_load(color.planes[3] + x));
            codes = lanes3_step(COLOR_LANES(0.5F, 0.5F, 0.5F), codes, opacity);
            alpha = (Bits)lanes_truncate(opacity * 255 + 0.5F);
        }
        Bits packed = alpha << 24 | (Bits)lanes_truncate(codes.x) << 16 |
                      (Bits)lanes_truncate(codes.y) << 8 | (Bits)lanes_truncate(codes.z);
        if (x + LANES <= width) {
            memcpy(pixels + x, &packed, sizeof packed);
        } else {
            uint32_t last[LANES];
            memcpy(last, &packed, sizeof last);
            memcpy(pixels + x, last, sizeof *pixels * (size_t)(width - x));
        }
    }
}

bool KERNEL(encode_row)(const PixelRow *row, const Frame *frame, const Encoding *encoding,
                        const RowsBetween *glow, uint32_t *pixels) {
    bool is_sound;
    // Each usual case gets a loop with no tests in it.
    if (encoding->overlay)
        is_sound = expose(row, frame, NULL, true);
    else
        is_sound = glow ? expose(row, frame, glow, false) : expose(row, frame, NULL, false);
    if (encoding->is_srgb && !encoding->overlay)
        write_codes(row, encoding, pixels, true, false);
    else
        write_codes(row, encoding, pixels, encoding->is_srgb, encoding->overlay);
    return is_sound;
}
