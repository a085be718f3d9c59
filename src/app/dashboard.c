#include "app/dashboard.h"

#include <stdio.h>

#include "base/maths.h"

// All by eye, as shares of the picture's height. The bonnet hides only the road that is nearer than
// about 7 m, in a 40 degree view.
static const float BONNET_RISE = 0.115F, DIAL_RADIUS = 0.085F, DIAL_LIFT = 0.035F;
static const float PROBE_SIDE = 0.035F, PROBE_TOP = 0.3F,
                   PROBE_LEFT = 0.25F; // the last, of the width
static const double DIAL_SWEEP_DEG = 200;

typedef struct {
    Canvas *canvas;
    const DisplayCurves *curves;
    float width, height;
    Color horizon; // as a share of the display's white
} Painter;

// The code whose light is nearest to this share of the primary's full light.
static uint8_t code_for(const float curve[DISPLAY_CURVE_POINTS], double share) {
    int low = 0, high = DISPLAY_CURVE_POINTS - 1;
    double light = share * curve[high];
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(curve[middle] < light ? &low : &high) = middle;
    }
    return (uint8_t)(light - curve[low] < curve[high] - light ? low : high);
}

// A canvas takes codes, so the display's calibration is applied here.
static Ink ink_of(const Painter *painter, Color light, double opacity) {
    const DisplayCurves *curves = painter->curves;
    uint8_t codes[3];
    for (int i = 0; i < 3; i++) {
        const float *mix = curves->from_srgb[i];
        codes[i] =
            code_for(curves->luminance[i], mix[0] * light.r + mix[1] * light.g + mix[2] * light.b);
    }
    return (Ink){codes[0], codes[1], codes[2], (uint8_t)lround(255 * opacity)};
}

// A low dome from the bottom edge, which mirrors `sheen` of the sky.
static void draw_dome(const Painter *painter, float rise, float reach, double sheen) {
    enum { STEPS = 24 };
    const Color SLATE = {0.7, 0.85, 1.15};
    CanvasPoint corners[STEPS + 1];
    for (int i = 0; i <= STEPS; i++) {
        float across = -cosf((float)M_PI * (float)i / STEPS);
        float up = (1 - 0.25F * across * across) * sqrtf(1 - powf(across, 6));
        corners[i] = (CanvasPoint){painter->width * (1 + reach * across) / 2,
                                   painter->height * (1 - rise * up)};
    }
    Color sky = color_scale(painter->horizon, sheen);
    canvas_polygon(painter->canvas, corners, STEPS + 1,
                   ink_of(painter, (Color){sky.r * SLATE.r, sky.g * SLATE.g, sky.b * SLATE.b}, 1));
}

static void draw_bonnet(const Painter *painter) {
    draw_dome(painter, BONNET_RISE, 1.02F, 0.2);
    draw_dome(painter, 0.93F * BONNET_RISE, 1, 0.11);
    draw_dome(painter, 0.5F * BONNET_RISE, 1.3F, 0.025); // the top of the dashboard
}

static CanvasPoint on_dial(CanvasPoint hub, float radius_px, double share) {
    double angle_rad = radians(DIAL_SWEEP_DEG * (clamp(share, 0, 1) - 0.5));
    return (CanvasPoint){hub.x + radius_px * (float)sin(angle_rad),
                         hub.y - radius_px * (float)cos(angle_rad)};
}

// Its light follows the scene's, so that it does not dazzle at night.
static void draw_speedometer(const Painter *painter, const Dashboard *dashboard) {
    Canvas *canvas = painter->canvas;
    double speed =
        dashboard->in_kmh ? dashboard->speed_mps * 3.6 : dashboard->speed_mps / MPS_PER_MPH;
    int full_scale = dashboard->in_kmh ? 160 : 100;
    double glow = clamp(1.2 * color_luminance(painter->horizon), 0.12, 0.7);
    Ink marks = ink_of(painter, (Color){glow, glow, glow}, 1),
        needle = ink_of(painter, (Color){glow, 0.45 * glow, 0.05 * glow}, 1);
    float radius = DIAL_RADIUS * painter->height, stroke = fmaxf(1, radius / 30);
    CanvasPoint hub = {painter->width / 2 - 2.5F * radius, (1 - DIAL_LIFT) * painter->height};
    canvas_rounded(canvas, (CanvasBox){hub.x - radius, hub.y - radius, 2 * radius, 2 * radius},
                   radius, ink_of(painter, color_scale(painter->horizon, 0.012), 1));
    for (int mark = 0; mark <= full_scale; mark += 10) {
        double share = (double)mark / full_scale;
        canvas_line(canvas, on_dial(hub, (mark % 20 ? 0.83F : 0.76F) * radius, share),
                    on_dial(hub, 0.9F * radius, share), stroke, marks);
    }
    canvas_line(canvas, on_dial(hub, 0.52F * radius, speed / full_scale),
                on_dial(hub, 0.92F * radius, speed / full_scale), 2 * stroke, needle);
    char digits[8];
    snprintf(digits, sizeof digits, "%d", (int)lround(clamp(speed, 0, 999)));
    canvas_text(canvas, hub.x, hub.y - 0.48F * radius,
                (TextStyle){0.44F * radius, marks, ALIGN_CENTRE, .bold = true}, digits);
    canvas_text(canvas, hub.x, hub.y + 0.06F * radius,
                (TextStyle){0.22F * radius, marks, .align = ALIGN_CENTRE},
                dashboard->in_kmh ? "km/h" : "mph");
}

void dashboard_draw(Canvas *canvas, const Renderer *renderer, const Dashboard *dashboard,
                    const Stage *stage) {
    const RendererDef *def = renderer_def(renderer);
    Painter painter = {canvas, renderer_curves(renderer), (float)def->width, (float)def->height,
                       color_scale(stage->sky.horizon, stage->params.exposure)};
    if (dashboard->bonnet) draw_bonnet(&painter);
    if (dashboard->speedometer) draw_speedometer(&painter, dashboard);
    if (dashboard->probe_lit) {
        float side = fmaxf(3, roundf(PROBE_SIDE * painter.height));
        canvas_rect(canvas, roundf(PROBE_LEFT * painter.width), roundf(PROBE_TOP * painter.height),
                    side, side, (Ink){255, 0, 0, 255});
    }
    if (dashboard->faded > 0)
        canvas_rect(canvas, 0, 0, painter.width, painter.height,
                    ink_of(&painter, painter.horizon, dashboard->faded));
}
