// Several floats at once. Every operation here is exact or rounds as IEEE 754 says, lane by lane,
// so that the AVX2 build and the portable one give the same bits.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef SNOW_AVX2_KERNELS
#include <immintrin.h>
#define KERNEL(name) name##_avx2
enum { LANES = 8 };
#else
#define KERNEL(name) name##_portable
enum { LANES = 4 };
#endif

#define LANES_INLINE static inline __attribute__((always_inline))

typedef float Lanes __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES))); // a comparison gives 0 or -1
typedef uint32_t Bits __attribute__((vector_size(4 * LANES)));

typedef struct {
    Lanes x, y, z;
} Lanes3;

LANES_INLINE Lanes lanes_all(float x) {
    return x - (Lanes){0};
}
LANES_INLINE Lanes lanes_load(const float *from) {
    Lanes lanes;
    memcpy(&lanes, from, sizeof lanes);
    return lanes;
}
LANES_INLINE void lanes_store(float *to, Lanes lanes) {
    memcpy(to, &lanes, sizeof lanes);
}
LANES_INLINE Lanes3 lanes_load3(const float *x, const float *y, const float *z) {
    return (Lanes3){lanes_load(x), lanes_load(y), lanes_load(z)};
}
LANES_INLINE Lanes lanes_from_ints(Ints ints) {
    return __builtin_convertvector(ints, Lanes);
}
LANES_INLINE Ints lanes_truncate(Lanes x) {
    return __builtin_convertvector(x, Ints);
}
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return (Lanes)((which & (Ints)yes) | (~which & (Ints)no));
}
LANES_INLINE Lanes lanes_abs(Lanes x) {
    return (Lanes)((Bits)x & 0x7fffffffU);
}

#ifdef SNOW_AVX2_KERNELS
LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
    return _mm256_min_ps(a, b);
}
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
    return _mm256_max_ps(a, b);
}
// A bit for each lane that is true.
LANES_INLINE unsigned lanes_mask(Ints which) {
    return (unsigned)_mm256_movemask_ps((Lanes)which);
}
// The order that brings the lanes of `mask` to the front, for lanes_pack.
LANES_INLINE Ints lanes_packing(unsigned mask) {
    // For each four bits, the places of those that are set, a byte each.
    static const uint32_t places[16] = {0,     0,       1,       0x100,    2,     0x200,
                                        0x201, 0x20100, 3,       0x300,    0x301, 0x30100,
                                        0x302, 0x30200, 0x30201, 0x3020100};
    uint64_t high = places[mask >> 4] + 0x4040404U;
    uint64_t bytes = places[mask & 15] | high << 8 * __builtin_popcount(mask & 15);
    return (Ints)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)bytes));
}
LANES_INLINE Lanes lanes_pack(Lanes x, Ints order) {
    return _mm256_permutevar8x32_ps(x, (__m256i)order);
}
// For lanes that hold whole pixels: each one's fourth number, in all four of its places.
LANES_INLINE Lanes lanes_spread_alpha(Lanes pixels) {
    return _mm256_permute_ps(pixels, 0xff);
}
LANES_INLINE void lanes_store_shorts(uint16_t *to, Ints ints) {
    __m128i low = _mm256_castsi256_si128((__m256i)ints);
    _mm_storeu_si128((__m128i *)to,
                     _mm_packs_epi32(low, _mm256_extracti128_si256((__m256i)ints, 1)));
}
#else
LANES_INLINE Lanes lanes_min(Lanes a, Lanes b) {
    return lanes_choose(a < b, a, b);
}
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b) {
    return lanes_choose(a > b, a, b);
}
LANES_INLINE unsigned lanes_mask(Ints which) {
    return (unsigned)((which[0] & 1) | (which[1] & 2) | (which[2] & 4) | (which[3] & 8));
}
LANES_INLINE Ints lanes_packing(unsigned mask) {
    Ints order = {0};
    for (int lane = 0, count = 0; lane < LANES; lane++)
        if (mask >> lane & 1) order[count++] = lane;
    return order;
}
LANES_INLINE Lanes lanes_pack(Lanes x, Ints order) {
    return (Lanes){x[order[0]], x[order[1]], x[order[2]], x[order[3]]};
}
LANES_INLINE Lanes lanes_spread_alpha(Lanes pixels) {
    return lanes_all(pixels[3]);
}
LANES_INLINE void lanes_store_shorts(uint16_t *to, Ints ints) {
    typedef uint16_t Shorts __attribute__((vector_size(2 * LANES)));
    Shorts shorts = __builtin_convertvector(ints, Shorts);
    memcpy(to, &shorts, sizeof shorts);
}
#endif

LANES_INLINE Lanes lanes_clamp(Lanes x, float low, float high) {
    return lanes_min(lanes_max(x, lanes_all(low)), lanes_all(high));
}
LANES_INLINE Lanes lanes_dot(Lanes3 a, const float *b) {
    return a.x * b[0] + a.y * b[1] + a.z * b[2];
}
LANES_INLINE Lanes lanes_dot3(Lanes3 a, Lanes3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
// Within 0.07%: a guess from the exponent, and one tuned step of Newton's method.
LANES_INLINE Lanes lanes_inverse_sqrt(Lanes x) {
    Lanes y = (Lanes)(0x5f1ffff9U - ((Bits)x >> 1));
    return y * (1.68191391F - 0.703952253F * x * y * y);
}
// base^power within about 1%, for a base in (0, 1] and any power above 0.
LANES_INLINE Lanes lanes_power(Lanes base, float power) {
    // The mantissa is taken about 1, so that the logarithm stays exact where a narrow beam needs
    // it.
    Ints exponent = ((Ints)base - 0x3f3504f3) >> 23;
    Lanes m = (Lanes)((Bits)base - ((Bits)exponent << 23)) - 1;
    Lanes log2 = lanes_from_ints(exponent) + m * (1.4427F + m * (-0.7486F + m * 0.4539F));
    Lanes y = lanes_max(log2 * power, lanes_all(-40)) + 127;
    Ints whole = lanes_truncate(y);
    Lanes part = y - lanes_from_ints(whole);
    return (Lanes)(whole << 23) * (1 + part * (0.6565F + part * 0.3435F));
}
