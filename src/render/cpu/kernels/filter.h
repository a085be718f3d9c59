// Bilinear filtering, to a 64th of a texel.
#pragma once

#include "base/lanes.h"
#include "render/cpu/texture.h"

enum { FILTER_BITS = 6, FILTER_STEPS = 1 << FILTER_BITS };

// For each channel, the bytes of the four texels about each lane: the lower pair, then the upper.
typedef struct {
    Bits channels[4];
} TexelSquares;

#if defined(LANES_AVX512) || defined(LANES_AVX2)
#ifdef LANES_AVX512
#define WIDE(operation) _mm512_##operation
typedef __m512i Wide;
#else
#define WIDE(operation) _mm256_##operation
typedef __m256i Wide;
#endif

// Plain loads are quicker than gathers, since each fetches two texels.
LANES_INLINE __m128 square_at(const Mip *mip, int32_t at) {
    const uint32_t *under = mip->texels, *over = under + mip->stride;
    return _mm_loadh_pi((__m128)_mm_loadu_si64(under + at), (const __m64 *)(over + at));
}
// Those of every fourth lane, with their bytes sorted by channel.
LANES_INLINE Wide fourth_squares(const Mip *mip, const int32_t *at) {
    __m256 low = _mm256_set_m128(square_at(mip, at[4]), square_at(mip, at[0]));
#ifdef LANES_AVX512
    __m256 high = _mm256_set_m128(square_at(mip, at[12]), square_at(mip, at[8]));
    Wide squares = (Wide)_mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
#else
    Wide squares = (Wide)low;
#endif
    return WIDE(shuffle_epi8)(squares, (Wide)(0x0c080400 + (lanes_numbers() & 3) * 0x01010101));
}
LANES_INLINE TexelSquares squares_at(const Mip *mip, const int32_t *at) {
    Wide a = fourth_squares(mip, at), b = fourth_squares(mip, at + 1);
    Wide c = fourth_squares(mip, at + 2), d = fourth_squares(mip, at + 3);
    Wide low_ab = WIDE(unpacklo_epi32)(a, b), high_ab = WIDE(unpackhi_epi32)(a, b);
    Wide low_cd = WIDE(unpacklo_epi32)(c, d), high_cd = WIDE(unpackhi_epi32)(c, d);
    return (TexelSquares){{(Bits)WIDE(unpacklo_epi64)(low_ab, low_cd),
                           (Bits)WIDE(unpackhi_epi64)(low_ab, low_cd),
                           (Bits)WIDE(unpacklo_epi64)(high_ab, high_cd),
                           (Bits)WIDE(unpackhi_epi64)(high_ab, high_cd)}};
}
// The sum of the products of each lane's two halves.
LANES_INLINE Ints halves_dot(Bits a, Bits b) {
    return (Ints)WIDE(madd_epi16)((Wide)a, (Wide)b);
}
// In each half of a lane, the mix of its two bytes, times FILTER_STEPS.
LANES_INLINE Bits bytes_mix(Bits bytes, Bits share) {
    Bits twice = share | share << 16, weights = (twice << 8) - twice + 0x10001U * FILTER_STEPS;
    return (Bits)WIDE(maddubs_epi16)((Wide)bytes, (Wide)weights);
}
#else
typedef uint16_t Halves __attribute__((vector_size(4 * LANES)));

LANES_INLINE Bits texels_at(const uint32_t *texels, const int32_t *at) {
    return (Bits){texels[at[0]], texels[at[1]], texels[at[2]], texels[at[3]]};
}
LANES_INLINE TexelSquares squares_at(const Mip *mip, const int32_t *at) {
    const uint32_t *under = mip->texels, *over = under + mip->stride, ODD = 0xff00ff00U;
    Bits a = texels_at(under, at), b = texels_at(under + 1, at);
    Bits c = texels_at(over, at), d = texels_at(over + 1, at);
    Bits even_under = (a & ~ODD) | (b << 8 & ODD), odd_under = (a >> 8 & ~ODD) | (b & ODD);
    Bits even_over = (c & ~ODD) | (d << 8 & ODD), odd_over = (c >> 8 & ~ODD) | (d & ODD);
    return (TexelSquares){
        {(even_under & 0xffff) | even_over << 16, (odd_under & 0xffff) | odd_over << 16,
         even_under >> 16 | (even_over & 0xffff0000U), odd_under >> 16 | (odd_over & 0xffff0000U)}};
}
LANES_INLINE Ints halves_dot(Bits a, Bits b) {
    return (Ints)((a & 0xffff) * (b & 0xffff) + (a >> 16) * (b >> 16));
}
LANES_INLINE Bits bytes_mix(Bits bytes, Bits share) {
    Halves twice = (Halves)(share | share << 16), pairs = (Halves)bytes;
    return (Bits)((pairs & 0xff) * (FILTER_STEPS - twice) + (pairs >> 8) * twice);
}
#endif

// Where lanes read a mip: the lower left texel, and the shares of the way right and up from it.
typedef struct {
    int32_t at[LANES];
    Bits across, upward;
} TexelPlaces;

// Any numbers at all give places inside the mip.
LANES_INLINE void texel_places(TexelPlaces *places, const Mip *mip, bool tiled, Lanes u, Lanes v) {
    float width = (float)(mip->width * FILTER_STEPS), height = (float)(mip->height * FILTER_STEPS);
    Lanes x = u * width - 0.5F * FILTER_STEPS, y = v * height - 0.5F * FILTER_STEPS;
    Bits column, row;
    if (tiled) {
        column = (Bits)lanes_truncate(x) & (uint32_t)(mip->width * FILTER_STEPS - 1);
        row = (Bits)lanes_truncate(y) & (uint32_t)(mip->height * FILTER_STEPS - 1);
    } else {
        column = (Bits)lanes_truncate(lanes_clamp(x, 0, width - FILTER_STEPS));
        row = (Bits)lanes_truncate(lanes_clamp(y, 0, height - FILTER_STEPS));
    }
    Bits both = column >> FILTER_BITS | row >> FILTER_BITS << 16;
    lanes_store_ints(places->at, halves_dot(both, (Bits){0} + ((uint32_t)mip->stride << 16 | 1)));
    places->across = column & (FILTER_STEPS - 1);
    places->upward = row & (FILTER_STEPS - 1);
}

// Asks for the two rows of texels before these, which the next row of an upright picture reads.
LANES_INLINE void texels_prefetch(const Mip *mip, const TexelPlaces *places) {
    for (int row = 1; row <= 2; row++)
#pragma GCC unroll 3
        for (int lane = 0; lane < LANES; lane += 7) {
            int at = places->at[lane] - row * mip->stride;
            __builtin_prefetch(mip->texels + (at > 0 ? at : 0), 0, 2);
        }
}

// Each from 0 to 1.
typedef struct {
    Lanes r, g, b, a;
} Texels;

LANES_INLINE Texels texels_filtered(const Mip *mip, const TexelPlaces *places) {
    TexelSquares squares = squares_at(mip, places->at);
    Bits weights = (places->upward << 16) - places->upward + FILTER_STEPS;
    Lanes channels[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        channels[i] =
            lanes_from_ints(halves_dot(bytes_mix(squares.channels[i], places->across), weights)) *
            (1.0F / (255 * FILTER_STEPS * FILTER_STEPS));
    return (Texels){channels[0], channels[1], channels[2], channels[3]};
}
