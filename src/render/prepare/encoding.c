#include "render/prepare/encoding.h"

#include "base/maths.h"
#include "world/vehicle/contrast.h"

enum { TOP_CODE = DISPLAY_CURVE_POINTS - 1 };

DisplayCurves display_curves_srgb(void) {
    const Color primaries[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    DisplayCurves curves = {.from_srgb = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int channel = 0; channel < 3; channel++)
        for (int code = 0; code <= TOP_CODE; code++)
            curves.luminance[channel][code] = (float)(color_luminance(primaries[channel]) *
                                                      srgb_to_linear((double)code / TOP_CODE));
    return curves;
}

static bool curves_match(const DisplayCurves *a, const DisplayCurves *b) {
    for (int i = 0; i < 9; i++)
        if (fabsf(a->from_srgb[i / 3][i % 3] - b->from_srgb[i / 3][i % 3]) > 1e-5F) return false;
    for (int channel = 0; channel < 3; channel++)
        for (int code = 0; code <= TOP_CODE; code++)
            if (fabsf(a->luminance[channel][code] - b->luminance[channel][code]) > 1e-5F)
                return false;
    return true;
}

static void invert_curve(const float *curve, float *codes) {
    int code = 0;
    for (int i = 0; i < CODE_TABLE_POINTS; i++) {
        double light = curve[TOP_CODE] * pow((double)i / (CODE_TABLE_POINTS - 1), 2);
        while (code < TOP_CODE - 1 && curve[code + 1] < light) code++;
        double share = (light - curve[code]) / fmax(curve[code + 1] - curve[code], 1e-12);
        codes[i] = (float)((code + clamp(share, 0, 1)) / TOP_CODE);
    }
}

void encoding_init(Encoding *encoding, const RendererDef *def) {
    encoding->curves = display_curves_srgb();
    encoding->is_srgb = !def->curves || curves_match(def->curves, &encoding->curves);
    if (!encoding->is_srgb) encoding->curves = *def->curves;
    for (int channel = 0; channel < 3; channel++) {
        const float *curve = encoding->curves.luminance[channel];
        if (!encoding->is_srgb) invert_curve(curve, encoding->codes[channel]);
        encoding->primaries.raw[channel] = curve[TOP_CODE];
    }
    encoding->black = (float)encoding_luminance(encoding, (const uint8_t[]){0, 0, 0});
    encoding->overlay = def->overlay;
    encoding->backdrop = def->overlay ? (float)def->veil : 1;
}

double encoding_luminance(const Encoding *encoding, const uint8_t *rgb) {
    const DisplayCurves *curves = &encoding->curves;
    return (double)curves->luminance[0][rgb[0]] + curves->luminance[1][rgb[1]] +
           curves->luminance[2][rgb[2]];
}

ToneCurve tone_curve_of(const Stage *stage) {
    double knee = contrast_knee(&stage->params);
    return (ToneCurve){(float)knee, (float)(0.25 / fmax(1 - knee, 1e-6))};
}
