// Several floats at once. A kernel is written once over these types, and cmake/Kernels.cmake
// compiles it for AVX-512, for AVX2 and for any processor. Every operation here is exact or rounds
// as IEEE 754 says, lane by lane, so that a kernel built without fused multiply-adds gives the same
// bits on all three.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(LANES_AVX512)
#include <immintrin.h>
#define KERNEL(name) name##_avx512
enum { LANES = 16 };
#elif defined(LANES_AVX2)
#include <immintrin.h>
#define KERNEL(name) name##_avx2
enum { LANES = 8 };
#else
#define KERNEL(name) name##_portable
enum { LANES = 4 };
#endif

enum { PORTABLE_LANES = 4, WIDEST_LANES = 16 };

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
    static const int32_t NUMBERS[WIDEST_LANES] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                  8, 9, 10, 11, 12, 13, 14, 15};
    return lanes_load_ints(NUMBERS);
}
LANES_INLINE Lanes lanes_abs(Lanes x) {
    return (Lanes)((Bits)x & 0x7fffffffU);
}

// What each instruction set does in its own way.
LANES_INLINE Lanes lanes_min(Lanes a, Lanes b);
LANES_INLINE Lanes lanes_max(Lanes a, Lanes b);
LANES_INLINE Lanes lanes_sqrt(Lanes x);
LANES_INLINE Lanes lanes_floor(Lanes x); // for numbers that an int holds
LANES_INLINE Lanes lanes_choose(Ints which, Lanes yes, Lanes no);
LANES_INLINE unsigned lanes_mask(Ints which); // a bit for each lane that is true
// The order that brings the lanes of `mask` to the front, for lanes_pick.
LANES_INLINE Ints lanes_packing(unsigned mask);
LANES_INLINE Lanes lanes_pick(Lanes x, Ints order); // each lane takes the one that `order` names
// The four channels of LANES pixels that each hold all four.
LANES_INLINE void lanes_load_channels(const float *pixels, Lanes channels[4]);
LANES_INLINE float lanes_least(Lanes x);

#if defined(LANES_AVX512)
#include "base/lanes/avx512.h"
#elif defined(LANES_AVX2)
#include "base/lanes/avx2.h"
#else
#include "base/lanes/portable.h"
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

// The most lanes that this build and this processor have, up to `limit` unless that is 0.
static inline int lanes_usable(__attribute__((unused)) int limit) {
#ifdef PLOWLAB_WIDE_LANES
    if (!limit) limit = WIDEST_LANES;
    if (limit >= 16 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl"))
        return 16;
    if (limit >= 8 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 8;
#endif
    return PORTABLE_LANES;
}

// Every build of a kernel, to declare them, and the widest one that may be used.
#define KERNEL_BUILDS(name) name##_portable, name##_avx2, name##_avx512
#ifdef PLOWLAB_WIDE_LANES
#define KERNEL_WIDEST(name, limit)                                                                 \
    (lanes_usable(limit) == 16  ? &name##_avx512                                                   \
     : lanes_usable(limit) == 8 ? &name##_avx2                                                     \
                                : &name##_portable)
#else
#define KERNEL_WIDEST(name, limit) ((void)(limit), &name##_portable)
#endif
