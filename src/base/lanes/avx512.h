// Part of base/lanes.h: sixteen lanes of AVX-512.
#pragma once

LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
    return _mm512_min_ps(a, b);
}
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
    return _mm512_max_ps(a, b);
}
LANES_INLINE Lanes lanes_sqrt(Lanes x) {
    return _mm512_sqrt_ps(x);
}
LANES_INLINE Lanes lanes_floor(Lanes x) {
    return _mm512_floor_ps(x);
}
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return (Lanes)((which & (Ints)yes) | (~which & (Ints)no));
}
LANES_INLINE unsigned lanes_mask(Ints which) {
    return _mm512_movepi32_mask((__m512i)which);
}
LANES_INLINE Ints lanes_packing(unsigned mask) {
    __m512i numbers = (__m512i)lanes_numbers();
    return (Ints)_mm512_mask_compress_epi32(numbers, (__mmask16)mask, numbers);
}
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order) {
    return _mm512_permutexvar_ps((__m512i)order, x);
}
LANES_INLINE void lanes_load_channels(const float *pixels, Lanes channels[4]) {
    const __m512i low = (__m512i)(Ints){0, 4, 8, 12, 16, 20, 24, 28, 1, 5, 9, 13, 17, 21, 25, 29};
    const __m512i high = (__m512i)((Ints)low + 2);
    Lanes a = lanes_load(pixels), b = lanes_load(pixels + 16);
    Lanes c = lanes_load(pixels + 32), d = lanes_load(pixels + 48);
    Lanes low_ab = _mm512_permutex2var_ps(a, low, b), high_ab = _mm512_permutex2var_ps(a, high, b);
    Lanes low_cd = _mm512_permutex2var_ps(c, low, d), high_cd = _mm512_permutex2var_ps(c, high, d);
    channels[0] = _mm512_shuffle_f32x4(low_ab, low_cd, 0x44);
    channels[1] = _mm512_shuffle_f32x4(low_ab, low_cd, 0xee);
    channels[2] = _mm512_shuffle_f32x4(high_ab, high_cd, 0x44);
    channels[3] = _mm512_shuffle_f32x4(high_ab, high_cd, 0xee);
}
LANES_INLINE float lanes_least(Lanes x) {
    return _mm512_reduce_min_ps(x);
}
