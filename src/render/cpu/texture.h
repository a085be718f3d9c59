// A texture with its mipmaps, for the kernels to filter.
//
// Blending two levels for each pixel would double the dearest part of shading. So the blends are
// made beforehand, at each quarter of the way from a level to the next, and a pixel reads one.
#pragma once

#include "render/prepare/textures.h"

enum { MIP_BLEND_BITS = 2, MIP_BLENDS = 1 << MIP_BLEND_BITS, MIP_LIMIT = 12 * MIP_BLENDS };

// It has one more column and one more row, which wrap round or repeat the edge.
typedef struct {
    uint32_t *texels; // red in the lowest byte
    int width, height, stride;
} Mip;

// It starts as {0}.
typedef struct {
    int count;
    Mip mips[MIP_LIMIT];
} CpuTexture;

// `from` is loaded. It replaces what the texture held.
void cpu_texture_make(CpuTexture *texture, const SceneryTexture *from);
void cpu_texture_release(CpuTexture *texture);

// For a pixel whose longer side, in texels of the finest level, has this square.
static inline const Mip *cpu_texture_mip(const CpuTexture *texture, float squared_texels) {
    // A float's bits rise as its logarithm does, within 0.09. Half of that is the level.
    union {
        float number;
        uint32_t bits;
    } size = {squared_texels};
    int number = (int)((size.bits >> 1) + (1U << (22 - MIP_BLEND_BITS)) + 0x2c000) - (127 << 22);
    number = number < 0 ? 0 : number >> (23 - MIP_BLEND_BITS);
    return &texture->mips[number < texture->count ? number : texture->count - 1];
}
