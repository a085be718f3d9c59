#include "world/vehicle/contrast.h"

#include "base/maths.h"
#include "world/motion/motion.h"
#include "world/weather/air.h"

#define STANDARD_REFLECTANCE 0.29 // that of highway orange
#define STAGED_ROUNDING 1e-4      // of a contrast that was taken from the paint

double contrast_of_paint(const RearView *view, Color paint) {
    return fmax(color_luminance(rear_view_mean_color(view, paint)), DARKEST_REFLECTANCE) - 1;
}

double contrast_knee(const Params *params) {
    return fmax(0.9, (1 + params->exposure) / 2);
}

// The most luminance that the display shows faithfully, in units of the horizon's.
static double ceiling(const Params *params) {
    return contrast_knee(params) / params->exposure;
}

static double through_air(const Params *params, double time_s) {
    return air_transmittance(fmax(motion_gap_m(params, time_s), 0), params->visibility_m);
}

// The share of the plow's own contrast that is left where the request applies.
static double share_requested(const Params *params, double time_s) {
    if (params->contrast_at == CONTRAST_AT_PLOW) return 1;
    double when_s = params->contrast_at == CONTRAST_AT_EYE ? 0 : time_s;
    return fmax(through_air(params, when_s) * (1 - params->plume), 1e-30);
}

double contrast_at_plow(const Params *params, double time_s) {
    double size = fmin(params->contrast / share_requested(params, time_s), 1);
    return params->polarity == POLARITY_DARKER && size > 0 ? -size : size;
}

double contrast_at_eye(const Params *params, double time_s) {
    return contrast_at_plow(params, time_s) * through_air(params, time_s) * (1 - params->plume);
}

// The gap only ever shrinks or only ever grows, so the trial's two ends are its extremes.
static double limit_of_vehicle(const Params *params) {
    return fmin(share_requested(params, 0), share_requested(params, params->timeout_s));
}

// The plume comes and goes, so it makes no room under the ceiling.
static double limit_of_display(const Params *params) {
    if (params->polarity == POLARITY_DARKER) return INFINITY;
    double end_s = params->timeout_s;
    return (ceiling(params) - 1) *
           fmin(share_requested(params, 0) / through_air(params, 0),
                share_requested(params, end_s) / through_air(params, end_s));
}

bool contrast_check(const Params *params, Error *error) {
    double vehicle = limit_of_vehicle(params), display = limit_of_display(params);
    double limit = fmin(vehicle, display);
    if (params->contrast <= limit + 1e-9) return true;
    double shown = floor(limit * 1000 + 1e-6) / 1000; // rounded down, so that it is accepted
    if (display < vehicle)
        return FAIL(error, ERROR_INPUT,
                    "contrast %g lighter is more than the display can show at exposure %g: the "
                    "possible range is 0 to %g. Lower contrast or exposure.",
                    params->contrast, params->exposure, shown);
    bool held = params->contrast_at == CONTRAST_AT_EYE_HELD;
    double gap_m = fmax(params->gap_m, held ? motion_gap_m(params, params->timeout_s) : 0);
    return FAIL(error, ERROR_INPUT,
                "contrast %g cannot reach the eye from %.3g m at visibility_m %g%s: the possible "
                "range is 0 to %g. Lower contrast or gap_m, or raise visibility_m.",
                params->contrast, gap_m, params->visibility_m,
                params->plume > 0 ? " through the plume" : "", shown);
}

Color contrast_paint(const RearView *view, const Params *params) {
    Color paint = params_paint(params);
    if (fabs(contrast_at_plow(params, 0) - contrast_of_paint(view, paint)) < STAGED_ROUNDING)
        return paint;
    if (color_peak(paint) == 0) paint = (Color){1, 1, 1};
    return color_scale(paint,
                       fmin(STANDARD_REFLECTANCE / color_luminance(paint), 1 / color_peak(paint)));
}

Shading contrast_shading(const RearView *view, const Params *params, double time_s) {
    double own = contrast_of_paint(view, contrast_paint(view, params));
    double luminance = 1 + contrast_at_plow(params, time_s);
    // Differences within the vehicle shrink in step with its contrast, as they would in fog...
    double fade = fmin(fabs(luminance - 1) / fmax(fabs(own), 0.1), 1);
    // ...and further if its brightest parts would pass the ceiling.
    double room = fmax(ceiling(params) - luminance, 0) / fmax(view->brightest - (1 + own), 1e-3);
    double pattern = fmin(fade, room) * (1 + own) / fmax(luminance, 1e-6);
    return (Shading){luminance, fmin(pattern, 1), fade};
}

static bool paint_passes_ceiling(const RearView *view, const Params *params, double time_s) {
    Color paint = contrast_paint(view, params);
    Shading shading = contrast_shading(view, params, time_s);
    Sky sky = rear_view_overcast_sky(params);
    double upright_light = color_luminance(color_mix(sky.ambient_down, sky.ambient_up, 0.5));
    double reflectance = fmax(color_luminance(paint), DARKEST_REFLECTANCE);
    double w = upright_light * reflectance / (1 + contrast_of_paint(view, paint));
    double luminance = shading.luminance * (1 + shading.pattern * (w - 1));
    double strongest = luminance * color_peak(paint) / reflectance;
    return lerp(1, strongest, through_air(params, time_s)) > ceiling(params);
}

bool contrast_desaturates(const RearView *view, const Params *params) {
    return color_luminance(view->painted) > 0 &&
           (paint_passes_ceiling(view, params, 0) ||
            paint_passes_ceiling(view, params, params->timeout_s));
}
