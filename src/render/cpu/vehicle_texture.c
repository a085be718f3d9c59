#include "render/cpu/vehicle_texture.h"

#include "base/memory.h"

// Bilinear, at a place counted in the texture's widths and heights.
static vec3s read_mip(const VehicleMips *mips, const VehicleTexture *mip, float u, float v) {
    // Shifted by one repeat, so that truncating rounds down.
    float x = (u + 1) * (float)mip->width - 0.5F, y = (v + 1) * (float)mip->height - 0.5F;
    int left = (int)x, low = (int)y;
    const int columns[2] = {left % mip->width, (left + 1) % mip->width};
    const int rows[2] = {low % mip->height, (low + 1) % mip->height};
    const float across[2] = {(float)(left + 1) - x, x - (float)left};
    const float upward[2] = {(float)(low + 1) - y, y - (float)low};
    vec3s sum = {{0}};
    for (int i = 0; i < 4; i++) {
        const uint8_t *texel =
            &mip->rgba[4 * ((size_t)rows[i / 2] * (size_t)mip->width + (size_t)columns[i % 2])];
        const float *light = mips->light_of_code;
        sum = glms_vec3_muladds((vec3s){{light[texel[0]], light[texel[1]], light[texel[2]]}},
                                across[i % 2] * upward[i / 2], sum);
    }
    return sum;
}

static uint8_t code_of_light(const VehicleMips *mips, float light) {
    const float *lights = mips->light_of_code;
    int code = 0;
    for (int step = 128; step > 0; step /= 2)
        if (2 * light >= lights[code + step - 1] + lights[code + step]) code += step;
    return (uint8_t)code;
}

static VehicleTexture halved(const VehicleMips *mips, const VehicleTexture *fine) {
    VehicleTexture coarse = {.width = fine->width > 1 ? fine->width / 2 : 1,
                             .height = fine->height > 1 ? fine->height / 2 : 1};
    uint8_t *texel = coarse.rgba = NEW(uint8_t, 4 * (size_t)coarse.width * (size_t)coarse.height);
    for (int y = 0; y < coarse.height; y++)
        for (int x = 0; x < coarse.width; x++, texel += 4) {
            vec3s light = read_mip(mips, fine, ((float)x + 0.5F) / (float)coarse.width,
                                   ((float)y + 0.5F) / (float)coarse.height);
            for (int i = 0; i < 3; i++) texel[i] = code_of_light(mips, light.raw[i]);
        }
    return coarse;
}

void vehicle_mips_make(VehicleMips *mips, const VehicleTexture *texture) {
    for (int code = 0; code < 256; code++)
        mips->light_of_code[code] = (float)srgb_to_linear(code / 255.0);
    mips->mips[0] = *texture;
    for (mips->count = 1; mips->count < VEHICLE_MIP_LIMIT; mips->count++) {
        const VehicleTexture *last = &mips->mips[mips->count - 1];
        if (last->width == 1 && last->height == 1) break;
        mips->mips[mips->count] = halved(mips, last);
    }
}

void vehicle_mips_release(VehicleMips *mips) {
    for (int i = 1; i < mips->count; i++) free(mips->mips[i].rgba);
}

vec3s vehicle_mips_read(const VehicleMips *mips, float u, float v, float level) {
    u = glm_clamp_zo(u - floorf(u)), v = glm_clamp_zo(v - floorf(v));
    level = glm_clamp(level, 0, (float)(mips->count - 1));
    int fine = (int)level;
    vec3s color = read_mip(mips, &mips->mips[fine], u, v);
    if (level <= (float)fine) return color;
    return floats_mix(color, read_mip(mips, &mips->mips[fine + 1], u, v), level - (float)fine);
}
