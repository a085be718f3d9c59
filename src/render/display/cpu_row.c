// This follows shaders/display.frag step by step. A vector holds two pixels.
#include "render/display/cpu_row.h"

#ifdef RENDER_HAS_AVX2
#include <immintrin.h>

#include "base/memory.h"

#define VECTOR __attribute__((target("avx2,fma,f16c")))
#define INLINE_VECTOR VECTOR __attribute__((always_inline)) static inline

enum { ALPHA_LANES = 0x88, SPREAD_ALPHA = 0xff };
// Each step runs over a chunk before the next begins. As one loop, the processor would wait on its
// long chain of operations, and take twice the time.
enum { CHUNK_PX = 128 };

typedef struct {
    int x, count; // its first pixel, and an even number of vectors
    __m256 values[CHUNK_PX / 2], alphas[CHUNK_PX / 2];
} Chunk;

INLINE_VECTOR __m256 all(double value) {
    return _mm256_set1_ps((float)value);
}

INLINE_VECTOR __m256 load_halves(const uint16_t *halves) {
    return _mm256_cvtph_ps(_mm_loadu_si128((const __m128i *)halves));
}

INLINE_VECTOR void join_layers(Chunk *chunk, Row row, __m256 ground) {
    for (int i = 0, count = chunk->count, at = 4 * chunk->x; i < count; i++, at += 8) {
        __m256 light = row.scene ? load_halves(&row.scene[at]) : ground;
        if (row.flakes) {
            __m256 layer = load_halves(&row.flakes[at]);
            light = _mm256_fmadd_ps(light, all(1) - _mm256_permute_ps(layer, SPREAD_ALPHA), layer);
        }
        if (row.glow_low) {
            __m256 low = _mm256_loadu_ps(&row.glow_low[at]),
                   high = _mm256_loadu_ps(&row.glow_high[at]);
            light += _mm256_fmadd_ps(high - low, _mm256_set1_ps(row.glow_share), low);
        }
        chunk->values[i] = light;
    }
}

INLINE_VECTOR void divide_by_alpha(Chunk *chunk) {
    for (int i = 0, count = chunk->count; i < count; i++) {
        chunk->alphas[i] = _mm256_min_ps(_mm256_permute_ps(chunk->values[i], SPREAD_ALPHA), all(1));
        chunk->values[i] /= _mm256_max_ps(chunk->alphas[i], all(1e-6));
    }
}

INLINE_VECTOR void apply_tone_curve(Chunk *chunk, const Encoding *encoding) {
    __m256 exposure = all(encoding->exposure), knee = all(encoding->knee),
           bend = all(encoding->bend);
    for (int i = 0, count = chunk->count; i < count; i++) {
        __m256 light =
            _mm256_min_ps(_mm256_max_ps(chunk->values[i] * exposure, all(0)), all(2) - knee);
        __m256 over = _mm256_max_ps(light - knee, all(0));
        chunk->values[i] = _mm256_fnmadd_ps(over * over, bend, light);
    }
}

// From 0 to 255. The odd powers and the even ones are summed side by side.
INLINE_VECTOR void convert_to_codes(Chunk *chunk) {
    static const double TERMS[] = {SRGB_TERMS};
    for (int i = 0, count = chunk->count; i < count; i++) {
        __m256 light = chunk->values[i], even = all(255 * TERMS[0]), odd = all(0);
        for (size_t k = 1; k < COUNT_OF(TERMS); k += 2) {
            odd = _mm256_fmadd_ps(odd, light, all(255 * TERMS[k]));
            even = _mm256_fmadd_ps(even, light, all(255 * TERMS[k + 1]));
        }
        __m256 curve = _mm256_fmadd_ps(odd, _mm256_sqrt_ps(light), even);
        __m256 codes = _mm256_blendv_ps(curve, light * all(255 * 12.92), light - all(0.0031308));
        chunk->values[i] = _mm256_blend_ps(codes, all(255), ALPHA_LANES);
    }
}

INLINE_VECTOR void add_dither(Chunk *chunk, int y) {
    static const double STEPS[] = {DITHER_STEPS};
    __m256 centres = _mm256_set_m128(_mm_set1_ps(1.5F), _mm_set1_ps(0.5F)) + all(chunk->x);
    __m256 row_phase = all(STEPS[1] * (y + 0.5));
    for (int i = 0, count = chunk->count; i < count; i++, centres += all(2)) {
        __m256 phase = _mm256_fmadd_ps(centres, all(STEPS[0]), row_phase);
        chunk->values[i] += (phase - _mm256_floor_ps(phase) - all(0.5)) * all(DITHER_CODES);
    }
}

INLINE_VECTOR void multiply_by_alpha(Chunk *chunk) {
    for (int i = 0, count = chunk->count; i < count; i++) chunk->values[i] *= chunk->alphas[i];
}

INLINE_VECTOR void store_bytes(const Chunk *chunk, uint8_t *bgra) {
    // Packing leaves the pixels in the order 0, 2, 1, 3.
    __m128i order = _mm_setr_epi8(2, 1, 0, 3, 10, 9, 8, 11, 6, 5, 4, 7, 14, 13, 12, 15);
    for (int i = 0, count = chunk->count; i < count; i += 2) {
        __m256i words = _mm256_packs_epi32(_mm256_cvtps_epi32(chunk->values[i]),
                                           _mm256_cvtps_epi32(chunk->values[i + 1]));
        __m128i bytes =
            _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1));
        _mm_storeu_si128((__m128i *)&bgra[8 * i], _mm_shuffle_epi8(bytes, order));
    }
}

VECTOR static void encode_row(const Row *row, const Encoding *encoding) {
    Color horizon = encoding->horizon;
    __m128 opaque = _mm_setr_ps((float)horizon.r, (float)horizon.g, (float)horizon.b, 1);
    __m256 ground = _mm256_set_m128(opaque, opaque) * all(encoding->overlay ? encoding->veil : 1);
    Chunk chunk;
    for (chunk.x = 0; chunk.x < row->length; chunk.x += CHUNK_PX) {
        int left_px = row->length - chunk.x;
        chunk.count = (left_px < CHUNK_PX ? left_px : CHUNK_PX) / 2;
        join_layers(&chunk, *row, ground);
        if (encoding->overlay) divide_by_alpha(&chunk);
        apply_tone_curve(&chunk, encoding);
        convert_to_codes(&chunk);
        if (encoding->overlay)
            multiply_by_alpha(&chunk);
        else
            add_dither(&chunk, row->y);
        store_bytes(&chunk, &row->bgra[4 * chunk.x]);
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
