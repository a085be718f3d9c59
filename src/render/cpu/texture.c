#include "render/cpu/texture.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

// Sixteen bits for each channel, so that sums of weighted texels fit.
static inline uint64_t spread(uint32_t texel) {
    return (texel & 0x00ff00ffU) | (uint64_t)(texel & 0xff00ff00U) << 24;
}

// The sum's weights add up to 2^bits.
static inline uint32_t mean_of(uint64_t sum, int bits) {
    sum = (sum + (0x0001000100010001U << (bits - 1))) >> bits & 0x00ff00ff00ff00ffU;
    return (uint32_t)(sum | sum >> 24);
}

static Mip mip_create(int width, int height) {
    return (Mip){NEW(uint32_t, (size_t)(width + 1) * (size_t)(height + 1)), width, height,
                 width + 1};
}

static inline uint32_t *mip_row(const Mip *mip, int y) {
    return mip->texels + (ptrdiff_t)y * mip->stride;
}

// The texel that stands in for one just outside.
static inline int inside(int place, int size, bool tiled) {
    return place < 0 ? (tiled ? size - 1 : 0) : place == size ? (tiled ? 0 : size - 1) : place;
}

static void pad(const Mip *mip, bool tiled) {
    for (int y = 0; y < mip->height; y++)
        mip_row(mip, y)[mip->width] = mip_row(mip, y)[inside(mip->width, mip->width, tiled)];
    memcpy(mip_row(mip, mip->height), mip_row(mip, inside(mip->height, mip->height, tiled)),
           sizeof(uint32_t) * (size_t)mip->stride);
}

static Mip halved(const Mip *fine) {
    assert(fine->width % 2 == 0 && fine->height % 2 == 0);
    Mip coarse = mip_create(fine->width / 2, fine->height / 2);
    for (int y = 0; y < coarse.height; y++) {
        const uint32_t *low = mip_row(fine, 2 * y), *high = mip_row(fine, 2 * y + 1);
        for (int x = 0; x < coarse.width; x++, low += 2, high += 2)
            mip_row(&coarse, y)[x] =
                mean_of(spread(low[0]) + spread(low[1]) + spread(high[0]) + spread(high[1]), 2);
    }
    return coarse;
}

// Fills the mips between the first of these and the level after it. Each fine texel takes 3/4 of
// the nearer coarse one, each way.
static void blend_toward_next(Mip *mips, bool tiled) {
    const Mip *fine = &mips[0], *coarse = &mips[MIP_BLENDS];
    for (int i = 1; i < MIP_BLENDS; i++) mips[i] = mip_create(fine->width, fine->height);
    for (int y = 0; y < fine->height; y++) {
        const uint32_t *near = mip_row(coarse, y / 2);
        const uint32_t *far =
            mip_row(coarse, inside(y / 2 + (y % 2 ? 1 : -1), coarse->height, tiled));
        for (int x = 0; x < fine->width; x++) {
            int beside = inside(x / 2 + (x % 2 ? 1 : -1), coarse->width, tiled);
            uint64_t wide = 9 * spread(near[x / 2]) + spread(far[beside]) +
                            3 * (spread(near[beside]) + spread(far[x / 2]));
            uint64_t own = 16 * spread(mip_row(fine, y)[x]);
            for (uint64_t i = 1; i < MIP_BLENDS; i++)
                mip_row(&mips[i], y)[x] =
                    mean_of(own * (MIP_BLENDS - i) + wide * i, 4 + MIP_BLEND_BITS);
        }
    }
}

void cpu_texture_make(CpuTexture *texture, const SceneryTexture *from) {
    cpu_texture_release(texture);
    texture->count = from->last_level * MIP_BLENDS + 1;
    assert(texture->count <= MIP_LIMIT);
    Mip *mips = texture->mips;
    mips[0] = mip_create(from->width, from->height);
    const uint8_t *rgba = from->rgba;
    for (int y = 0; y < from->height; y++)
        for (int x = 0; x < from->width; x++, rgba += 4)
            mip_row(mips, y)[x] = (uint32_t)rgba[0] | (uint32_t)rgba[1] << 8 |
                                  (uint32_t)rgba[2] << 16 | (uint32_t)rgba[3] << 24;
    for (int i = 0; i + MIP_BLENDS < texture->count; i += MIP_BLENDS) {
        mips[i + MIP_BLENDS] = halved(&mips[i]);
        blend_toward_next(&mips[i], from->tiled);
    }
    for (int i = 0; i < texture->count; i++) pad(&mips[i], from->tiled);
}

void cpu_texture_release(CpuTexture *texture) {
    for (int i = 0; i < texture->count; i++) free(texture->mips[i].texels);
    texture->count = 0;
}
