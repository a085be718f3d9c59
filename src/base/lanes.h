// Several floats at once. A kernel is written once over these types, and cmake/Kernels.cmake
// compiles it for AVX2 and for any processor. Every operation here is exact or rounds as IEEE 754
// says, lane by lane, so that a kernel built without fused multiply-adds gives the same bits on
// both.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef LANES_AVX2
#include <immintrin.h>
#define KERNEL(name) name##_avx2
enum { LANES = 8 };
#else
#define KERNEL(name) name##_portable
enum { LANES = 4 };
#endif

enum { WIDEST_LANES = 8 };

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
LANES_INLINE Ints lanes_load_ints(const int32_t *from) {
    Ints ints;
    memcpy(&ints, from, sizeof ints);
    return ints;
}
LANES_INLINE void lanes_store_ints(int32_t *to, Ints ints) {
    memcpy(to, &ints, sizeof ints);
}
// 0, 1, 2 and so on.
LANES_INLINE Ints lanes_numbers(void) {
    static const int32_t NUMBERS[WIDEST_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return lanes_load_ints(NUMBERS);
}
LANES_INLINE Lanes lanes_abs(Lanes x) {
    return (Lanes)((Bits)x & 0x7fffffffU);
}

#ifdef LANES_AVX2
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
// The order that brings the lanes of `mask` to the front, for lanes_pick.
LANES_INLINE Ints lanes_packing(unsigned mask) {
    // For each four bits, the places of those that are set, a byte each.
    static const uint32_t places[16] = {0,     0,       1,       0x100,    2,     0x200,
                                        0x201, 0x20100, 3,       0x300,    0x301, 0x30100,
                                        0x302, 0x30200, 0x30201, 0x3020100};
    uint64_t high = places[mask >> 4] + 0x4040404U;
    uint64_t bytes = places[mask & 15] | high << 8 * __builtin_popcount(mask & 15);
    return (Ints)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)bytes));
}
// Each lane takes the one that `order` names.
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order) {
    return _mm256_permutevar8x32_ps(x, (__m256i)order);
}
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return _mm256_blendv_ps(no, yes, (Lanes)which);
}
LANES_INLINE Lanes lanes_sqrt(Lanes x) {
    return _mm256_sqrt_ps(x);
}
// For numbers that an int holds.
LANES_INLINE Lanes lanes_floor(Lanes x) {
    return _mm256_floor_ps(x);
}
// The four channels of LANES pixels that each hold all four.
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
#else
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no) {
    return (Lanes)((which & (Ints)yes) | (~which & (Ints)no));
}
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
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order) {
    return (Lanes){x[order[0]], x[order[1]], x[order[2]], x[order[3]]};
}
LANES_INLINE Lanes lanes_sqrt(Lanes x) {
    return (Lanes){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
}
LANES_INLINE Lanes lanes_floor(Lanes x) {
    Ints whole = lanes_truncate(x);
    return lanes_from_ints((Ints)((Bits)whole + (Bits)(lanes_from_ints(whole) > x)));
}
LANES_INLINE void lanes_load_channels(const float *pixels, Lanes channels[4]) {
    for (int i = 0; i < 4; i++)
        channels[i] = (Lanes){pixels[i], pixels[4 + i], pixels[8 + i], pixels[12 + i]};
}
LANES_INLINE float lanes_least(Lanes x) {
    x = lanes_min(x, (Lanes){x[2], x[3], x[0], x[1]});
    return x[0] < x[1] ? x[0] : x[1];
}
#endif

LANES_INLINE Lanes lanes_clamp(Lanes x, float low, float high) {
    return lanes_min(lanes_max(x, lanes_all(low)), lanes_all(high));
}
LANES_INLINE Lanes lanes_share(Lanes x) {
    return lanes_clamp(x, 0, 1);
}
LANES_INLINE Lanes lanes_mix(Lanes from, Lanes to, Lanes share) {
    return from + (to - from) * share;
}
// From 0 to 1 as x goes from 0 to 1.
LANES_INLINE Lanes lanes_smoothstep(Lanes x) {
    x = lanes_share(x);
    return x * x * (3 - 2 * x);
}
// x where `which` is true, and 0 elsewhere.
LANES_INLINE Lanes lanes_only(Ints which, Lanes x) {
    return (Lanes)((Ints)x & which);
}
LANES_INLINE Lanes lanes_peak(Lanes3 a) {
    return lanes_max(a.x, lanes_max(a.y, a.z));
}
LANES_INLINE Lanes3 lanes3_all(const float *a) {
    return (Lanes3){lanes_all(a[0]), lanes_all(a[1]), lanes_all(a[2])};
}
LANES_INLINE Lanes3 lanes3_scale(Lanes3 a, Lanes k) {
    return (Lanes3){a.x * k, a.y * k, a.z * k};
}
LANES_INLINE Lanes3 lanes3_times(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x * b.x, a.y * b.y, a.z * b.z};
}
LANES_INLINE Lanes3 lanes3_add(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x + b.x, a.y + b.y, a.z + b.z};
}
LANES_INLINE Lanes3 lanes3_sub(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x - b.x, a.y - b.y, a.z - b.z};
}
LANES_INLINE Lanes3 lanes3_step(Lanes3 from, Lanes3 along, Lanes k) {
    return lanes3_add(from, lanes3_scale(along, k));
}
LANES_INLINE Lanes3 lanes3_mix(Lanes3 from, Lanes3 to, Lanes share) {
    return lanes3_step(from, lanes3_sub(to, from), share);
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
// e^x within 0.02%, for x up to 80. It is no less than e^-60, so that its products stay normal.
LANES_INLINE Lanes lanes_exp(Lanes x) {
    Lanes y = lanes_max(x, lanes_all(-60)) * 1.44269504F + 127;
    Ints whole = lanes_truncate(y);
    Lanes part = y - lanes_from_ints(whole);
    return (Lanes)((Bits)whole << 23) *
           (1 + part * (0.6951786F + part * (0.2261586F + part * 0.0786628F)));
}
// The natural logarithm of a positive number, within 0.003% of it even next to 1.
LANES_INLINE Lanes lanes_log(Lanes x) {
    Ints exponent = (Ints)((Bits)x - 0x3f3504f3U) >> 23;
    Lanes m = (Lanes)((Bits)x - ((Bits)exponent << 23)), z = (m - 1) / (m + 1);
    return lanes_from_ints(exponent) * 0.69314718F + z * (2 + z * z * (2.0F / 3 + z * z * 0.4F));
}

// Whether this build and this processor have the AVX2 kernels.
static inline bool lanes_have_avx2(void) {
#ifdef PLOWLAB_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}
