// Part of base/lanes.h: eight lanes of AVX2.
#pragma once

LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
    return _mm256_min_ps(a, b);
}
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
    return _mm256_max_ps(a, b);
}
LANES_INLINE unsigned lanes_mask(Ints which) {
    return (unsigned)_mm256_movemask_ps((Lanes)which);
}
LANES_INLINE Ints lanes_packing(unsigned mask) {
    // For each four bits, the places of those that are set, a byte each.
    static const uint32_t places[16] = {0,     0,       1,       0x100,    2,     0x200,
                                        0x201, 0x20100, 3,       0x300,    0x301, 0x30100,
                                        0x302, 0x30200, 0x30201, 0x3020100};
    uint64_t high = places[mask >> 4] + 0x4040404U;
    uint64_t bytes = places[mask & 15] | high << 8 * __builtin_popcount(mask & 15);
    return (Ints)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)bytes));
}
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order) {
    return _mm256_permutevar8x32_ps(x, (__m256i)order);
}
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return _mm256_blendv_ps(no, yes, (Lanes)which);
}
LANES_INLINE Lanes lanes_sqrt(Lanes x) {
    return _mm256_sqrt_ps(x);
}
LANES_INLINE Lanes lanes_floor(Lanes x) {
    return _mm256_floor_ps(x);
}
LANES_INLINE void lanes_load_channels(const float *pixels, Lanes channels[4]) {
    Lanes a = _mm256_loadu2_m128(pixels + 16, pixels),
          b = _mm256_loadu2_m128(pixels + 20, pixels + 4);
    Lanes c = _mm256_loadu2_m128(pixels + 24, pixels + 8),
          d = _mm256_loadu2_m128(pixels + 28, pixels + 12);
    Lanes low_ab = _mm256_unpacklo_ps(a, b), high_ab = _mm256_unpackhi_ps(a, b);
    Lanes low_cd = _mm256_unpacklo_ps(c, d), high_cd = _mm256_unpackhi_ps(c, d);
    channels[0] = _mm256_shuffle_ps(low_ab, low_cd, 0x44);
    channels[1] = _mm256_shuffle_ps(low_ab, low_cd, 0xee);
    channels[2] = _mm256_shuffle_ps(high_ab, high_cd, 0x44);
    channels[3] = _mm256_shuffle_ps(high_ab, high_cd, 0xee);
}
LANES_INLINE float lanes_least(Lanes x) {
    __m128 half = _mm_min_ps(_mm256_castps256_ps128(x), _mm256_extractf128_ps(x, 1));
    half = _mm_min_ps(half, _mm_movehl_ps(half, half));
    return _mm_min_ss(half, _mm_movehdup_ps(half))[0];
}
