// This follows shaders/display.frag step by step. A vector holds two pixels.
#include "render/display/cpu_row.h"

#ifdef RENDER_HAS_AVX2
#include <immintrin.h>

#include "base/memory.h"

#define VECTOR __attribute__((target("avx2,fma,f16c")))
#define INLINE_VECTOR VECTOR __attribute__((always_inline)) static inline

enum { ALPHA_LANES = 0x88, SPREAD_ALPHA = 0xff };

typedef struct {
    __m256 ground, exposure, knee, top, bend;
} Curve;

INLINE_VECTOR __m256 all(double value) {
    return _mm256_set1_ps((float)value);
}

INLINE_VECTOR __m256 load_halves(const uint16_t *halves) {
    return _mm256_cvtph_ps(_mm_loadu_si128((const __m128i *)halves));
}

INLINE_VECTOR __m256 joined_light(const Row *row, const Curve *curve, int x) {
    __m256 light = row->scene ? load_halves(&row->scene[4 * x]) : curve->ground;
    if (row->flakes) {
        __m256 layer = load_halves(&row->flakes[4 * x]);
        light = _mm256_fmadd_ps(light, all(1) - _mm256_permute_ps(layer, SPREAD_ALPHA), layer);
    }
    if (!row->glow_low) return light;
    __m256 low = _mm256_loadu_ps(&row->glow_low[4 * x]);
    __m256 high = _mm256_loadu_ps(&row->glow_high[4 * x]);
    return light + _mm256_fmadd_ps(high - low, all(row->glow_share), low);
}

// From 0 to 255.
INLINE_VECTOR __m256 codes_for(const Curve *curve, __m256 light) {
    static const double TERMS[] = {SRGB_TERMS};
    light = _mm256_min_ps(_mm256_max_ps(light * curve->exposure, all(0)), curve->top);
    __m256 over = _mm256_max_ps(light - curve->knee, all(0));
    light = _mm256_fnmadd_ps(over * over, curve->bend, light);

    __m256 root = _mm256_sqrt_ps(light), codes = all(255 * TERMS[0]);
#pragma GCC unroll 8
    for (size_t i = 1; i < COUNT_OF(TERMS); i++)
        codes = _mm256_fmadd_ps(codes, root, all(255 * TERMS[i]));
    return _mm256_blendv_ps(codes, light * all(255 * 12.92), light - all(0.0031308));
}

INLINE_VECTOR __m256 opaque_pixels(const Curve *curve, __m256 light, __m256 dither_phase) {
    __m256 dither = dither_phase - _mm256_floor_ps(dither_phase) - all(0.5);
    __m256 codes = _mm256_fmadd_ps(dither, all(DITHER_CODES), codes_for(curve, light));
    return _mm256_blend_ps(codes, all(255), ALPHA_LANES);
}

INLINE_VECTOR __m256 overlay_pixels(const Curve *curve, __m256 light) {
    __m256 alpha = _mm256_min_ps(_mm256_permute_ps(light, SPREAD_ALPHA), all(1));
    __m256 codes = codes_for(curve, light / _mm256_max_ps(alpha, all(1e-6)));
    return _mm256_blend_ps(codes, all(255), ALPHA_LANES) * alpha;
}

INLINE_VECTOR void store_batch(uint8_t *bgra, __m256 first, __m256 second) {
    __m256i words = _mm256_packs_epi32(_mm256_cvtps_epi32(first), _mm256_cvtps_epi32(second));
    __m128i bytes =
        _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1));
    // Packing has left the pixels in the order 0, 2, 1, 3.
    __m128i order = _mm_setr_epi8(2, 1, 0, 3, 10, 9, 8, 11, 6, 5, 4, 7, 14, 13, 12, 15);
    _mm_storeu_si128((__m128i *)bgra, _mm_shuffle_epi8(bytes, order));
}

VECTOR static void encode_row(const Row *shared_row, const Encoding *encoding) {
    static const double STEPS[] = {DITHER_STEPS};
    const Row row = *shared_row; // a copy, which no store to the pixels can change
    Color horizon = encoding->horizon;
    __m128 ground = _mm_setr_ps((float)horizon.r, (float)horizon.g, (float)horizon.b, 1);
    const Curve curve = {
        _mm256_set_m128(ground, ground) * all(encoding->overlay ? encoding->veil : 1),
        all(encoding->exposure), all(encoding->knee), all(2 - encoding->knee), all(encoding->bend)};
    if (encoding->overlay) {
        for (int x = 0; x < row.width; x += ROW_BATCH_PX)
            store_batch(&row.bgra[4 * x], overlay_pixels(&curve, joined_light(&row, &curve, x)),
                        overlay_pixels(&curve, joined_light(&row, &curve, x + 2)));
        return;
    }
    __m256 centres = _mm256_set_m128(_mm_set1_ps(1.5F), _mm_set1_ps(0.5F));
    __m256 row_phase = all(STEPS[1] * (row.y + 0.5));
    for (int x = 0; x < row.width; x += ROW_BATCH_PX, centres += all(ROW_BATCH_PX)) {
        __m256 phase = _mm256_fmadd_ps(centres, all(STEPS[0]), row_phase);
        store_batch(
            &row.bgra[4 * x], opaque_pixels(&curve, joined_light(&row, &curve, x), phase),
            opaque_pixels(&curve, joined_light(&row, &curve, x + 2), phase + all(2 * STEPS[0])));
    }
}

// Every processor with these two also has F16C.
RowEncoder cpu_row_encoder(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? encode_row : NULL;
}
#else
RowEncoder cpu_row_encoder(void) {
    return NULL;
}
#endif
